namespace Replan.Scheduling.Generators;

/// <summary>What some rows leave of the supply and take of the crew, period by period, by plain counting.</summary>
internal sealed class PlanLoad
{
    private readonly Brief<GeneratorsProblem> _brief;
    private readonly Dictionary<string, Unit> _units;
    private readonly Dictionary<string, Assignment> _rows;

    /// <param name="rows">Any rows: those of unknown units are passed over, and of two for one unit the first counts.</param>
    public PlanLoad(Brief<GeneratorsProblem> brief, IEnumerable<Assignment> rows)
    {
        var problem = brief.Problem;
        _brief = brief;
        _units = problem.Units.ToDictionary(unit => unit.Id);
        _rows = rows.Where(row => brief.Outline.Tasks.Contains(row.Task)).DistinctBy(row => row.Task)
            .ToDictionary(row => row.Task);
        Supply = new double[problem.Periods];
        Crew = new double[problem.Periods];
        CrewAvailable = problem.Crew.NetOfOutages(brief, GeneratorsProblem.CrewName, problem.Periods);
        foreach (var unit in problem.Units.OrderBy(unit => unit.Id, StringComparer.Ordinal))
        {
            var capacity = unit.Capacity.NetOfOutages(brief, unit.Id, problem.Periods);
            var (row, (from, until)) = (_rows.GetValueOrDefault(unit.Id), OffSpan(unit));
            for (var period = 0; period < problem.Periods; period++)
            {
                if (period < from || period >= until) Supply[period] += capacity[period];
                else Crew[period] += CrewOf(unit, row, period);
            }
        }
    }

    public double[] Supply { get; }

    public double[] Crew { get; }

    public double[] CrewAvailable { get; }

    public IEnumerable<double> Reserve => Supply.Zip(_brief.Problem.Demand, (supply, demand) => supply - demand);

    public IEnumerable<(Unit Unit, Assignment Row)> Outages => _rows.Values.Select(row => (_units[row.Task], row));

    public double Needed(int period) => _brief.Problem.Demand[period] * (1 + _brief.Problem.SafetyMargin);

    public IEnumerable<Assignment> RowsOf(Exclusion set) => set.Units.Select(_rows.GetValueOrDefault).OfType<Assignment>();

    public IEnumerable<string> CrewUsers(int period) =>
        Outages.Where(outage => CrewOf(outage.Unit, outage.Row, period) > 0).Select(outage => Label(outage.Unit.Id));

    public IEnumerable<string> InMaintenance(Exclusion set, int period) =>
        RowsOf(set).Where(row => Covers(row, period)).Select(row => Label(row.Task));

    /// <summary>The units that supply less than their capacity: in maintenance, failed, or reported down.</summary>
    public IEnumerable<string> Off(int period)
    {
        foreach (var unit in _units.Values.OrderBy(unit => unit.Id, IdOrder.Instance))
        {
            var (from, until) = OffSpan(unit);
            if (from <= period && period < until)
            {
                yield return Label(unit.Id);
            }
            else if (_brief.OutagesOf(unit.Id).FirstOrDefault(outage => outage.Overlaps(period, period + 1)) is { } down)
            {
                yield return $"{unit.Id} (down, report {down.Report})";
            }
        }
    }

    private static bool Covers(Assignment row, int period) => row.Start <= period && period < row.End;

    private static double CrewOf(Unit unit, Assignment? row, int period) =>
        row is not null && Covers(row, period) ? unit.CrewAfter((int)Math.Min(period - row.Start, unit.Length)) : 0;

    /// <summary>A failed unit without a row is off for at least as long as a repair that starts at once.</summary>
    private (double From, double Until) OffSpan(Unit unit) => (_rows.GetValueOrDefault(unit.Id), unit.FailedAt) switch
    {
        ({ } row, var failed) => (Math.Min(row.Start, failed ?? row.Start), row.End),
        (null, { } failed) => (failed, Math.Max(failed, _brief.Now) + unit.Length),
        _ => (0, 0),
    };

    /// <summary>The unit's id, with the reason why it cannot simply be moved.</summary>
    private string Label(string id) =>
        _brief.Situation.Pins.TryGetValue(id, out var pin) ? $"{id} (pinned, report {pin.Report})"
        : _units[id].FailedAt is not null ? $"{id} (failed)"
        : GeneratorsWork.RowOf(_brief, _units[id]) is not null ? $"{id} (begun)"
        : id;
}
