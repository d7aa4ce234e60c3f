namespace Replan.Scheduling.Generators;

/// <summary>
/// What some rows leave of the supply and take of the crew, period by period, by plain counting.
/// </summary>
internal sealed class PlanLoad
{
    private readonly Brief<GeneratorsProblem> _brief;
    private readonly Dictionary<string, Unit> _units;
    private readonly Dictionary<string, Assignment> _rows;

    /// <param name="rows">
    /// Any rows: those of unknown units are passed over, and of two for one unit the first counts.
    /// </param>
    public PlanLoad(Brief<GeneratorsProblem> brief, IEnumerable<Assignment> rows)
    {
        var problem = brief.Problem;
        var periods = problem.Periods;
        _brief = brief;
        _units = problem.Units.ToDictionary(unit => unit.Id);
        _rows = rows.Where(row => brief.Outline.Tasks.Contains(row.Task))
            .DistinctBy(row => row.Task)
            .ToDictionary(row => row.Task);
        Supply = new double[periods];
        Crew = new double[periods];
        CrewAvailable = problem.Crew.NetOfOutages(brief, GeneratorsProblem.CrewName, periods);
        foreach (var unit in problem.Units.OrderBy(unit => unit.Id, StringComparer.Ordinal))
        {
            var capacity = unit.Capacity.NetOfOutages(brief, unit.Id, periods);
            var row = _rows.GetValueOrDefault(unit.Id);
            var (from, until) = OffSpan(unit);
            for (var period = 0; period < periods; period++)
            {
                if (period < from || period >= until) Supply[period] += capacity[period];
                else Crew[period] += CrewOf(unit, row, period);
            }
        }
    }

    public double[] Supply { get; }

    public double[] Crew { get; }

    public double[] CrewAvailable { get; }

    public IEnumerable<double> Reserve =>
        Supply.Zip(_brief.Problem.Demand, (supply, demand) => supply - demand);

    public IEnumerable<(Unit Unit, Assignment Row)> Outages =>
        _rows.Values.Select(row => (_units[row.Task], row));

    public double Needed(int period) =>
        _brief.Problem.Demand[period] * (1 + _brief.Problem.SafetyMargin);

    public IEnumerable<Assignment> RowsOf(Exclusion set) =>
        set.Units.Select(_rows.GetValueOrDefault).OfType<Assignment>();

    public IEnumerable<string> CrewUsers(int period) =>
        from outage in Outages
        where CrewOf(outage.Unit, outage.Row, period) > 0
        select Label(outage.Unit.Id);

    public IEnumerable<string> InMaintenance(Exclusion set, int period) =>
        RowsOf(set).Where(row => Covers(row, period)).Select(row => Label(row.Task));

    /// <summary>By period: how many of a set's units are in maintenance.</summary>
    public int[] CountInMaintenance(Exclusion set)
    {
        var counts = new int[_brief.Problem.Periods];
        foreach (var row in RowsOf(set))
        {
            var until = Math.Min(row.End, counts.Length);
            for (var period = Math.Max(0, Math.Ceiling(row.Start)); period < until; period++)
            {
                counts[(int)period]++;
            }
        }

        return counts;
    }

    /// <summary>The units that are in maintenance, have failed, or are reported down.</summary>
    public IEnumerable<string> Off(int period)
    {
        foreach (var unit in _units.Values.OrderBy(unit => unit.Id, IdOrder.Instance))
        {
            var (from, until) = OffSpan(unit);
            var down = _brief.OutagesOf(unit.Id)
                .FirstOrDefault(outage => outage.Overlaps(period, period + 1));
            if (from <= period && period < until) yield return Label(unit.Id);
            else if (down is not null) yield return $"{unit.Id} (down, report {down.Report})";
        }
    }

    private static bool Covers(Assignment row, int period) =>
        row.Start <= period && period < row.End;

    private static double CrewOf(Unit unit, Assignment? row, int period)
    {
        if (row is null || !Covers(row, period)) return 0;
        return unit.CrewAfter((int)Math.Min(period - row.Start, unit.Length));
    }

    private (double From, double Until) OffSpan(Unit unit)
    {
        if (_rows.TryGetValue(unit.Id, out var row))
        {
            return (Math.Min(row.Start, unit.FailedAt ?? row.Start), row.End);
        }

        // A failed unit without a row is off for at least as long as a repair that starts at once.
        if (unit.FailedAt is not { } failed) return (0, 0);
        return (failed, Math.Max(failed, _brief.Now) + unit.Length);
    }

    /// <summary>The unit's id, with the reason why it cannot simply be moved.</summary>
    private string Label(string id)
    {
        var pin = _brief.Situation.Pins.GetValueOrDefault(id);
        if (pin is not null) return $"{id} (pinned, report {pin.Report})";
        if (_units[id].FailedAt is not null) return $"{id} (failed)";
        return GeneratorsCommitments.BegunRow(_brief, id) is null ? id : $"{id} (begun)";
    }
}
