namespace Replan.Scheduling.Generators;

/// <summary>Reads and validates a problem document.</summary>
internal static class GeneratorsReader
{
    public const int MostPeriods = 10_000;
    public const int MostUnits = 20_000;
    public const double MostMegawatts = 1e9;
    public const double MostCrew = 1e6;
    public const double MostMargin = 5;

    /// <summary>The search keeps a number for each period of each unit and exclusion set.</summary>
    private const long MostCells = 10_000_000;

    public static GeneratorsProblem Read(Fields document)
    {
        var demand = document["demand"].List(
            load => load.Number(0, MostMegawatts), min: 1, max: MostPeriods);
        int? periods = demand.Count > 0 ? demand.Count : null;
        var margin = document.Optional("safetyMargin")?.Number(0, MostMargin) ?? 0;
        var crew = PerPeriod.Read(document["crew"], periods, MostCrew);
        var units = document["units"].Entities(
            new UnitReader(periods).Read, min: 1, max: MostUnits);
        var ids = units.Select(unit => unit.Id).ToHashSet();
        var exclusions = document.Optional("exclusions")?.Entities(
            (id, set) => ReadExclusion(id, set, ids), max: MostUnits) ?? [];
        var problem = new GeneratorsProblem(demand, margin, crew, units, exclusions);
        CheckSize(problem, document["units"]);
        return problem;
    }

    public static void CheckSize(GeneratorsProblem problem, Field place)
    {
        var units = problem.Units.Count;
        var sets = problem.Exclusions.Count;
        if (units > MostUnits) place.Fault($"a problem can hold at most {MostUnits} units");
        if ((long)(units + sets) * problem.Periods <= MostCells) return;
        place.Fault(
            $"{units} units and {sets} exclusion sets over {problem.Periods} periods are too many: "
            + $"(units + sets) x periods must be at most {MostCells}; use longer periods");
    }

    private static Exclusion ReadExclusion(string id, Fields set, HashSet<string> units)
    {
        var members = set["units"].Ids(min: 1, max: MostUnits);
        if (units.Count > 0)
        {
            set["units"].List(member => member.Reference("unit", units), max: MostUnits);
        }

        return new Exclusion(id, members, set["max"].Whole(0, MostUnits));
    }
}
