namespace Replan.Scheduling.Fleet;

/// <summary>
/// The pictures of a fleet plan: vehicles against demand, each workshop's load, and where the money
/// goes.
/// </summary>
internal sealed class FleetCharts
{
    private const int MostOfAKind = 12;

    private readonly Resolution _resolution;
    private readonly int _firstDay;
    private readonly int _endDay;

    private FleetCharts(FleetProblem problem, List<Visit> visits)
    {
        _resolution = problem.Resolution;
        var visitEnds = visits.Select(visit => _resolution.DayOf(visit.End - 1) + 1);
        var ends = visitEnds.Concat(problem.Demands.Select(demand => demand.To));
        var arrivals = visits.Select(visit => _resolution.DayOf(visit.Arrive));
        var firstArrival = arrivals.DefaultIfEmpty().Min();
        _endDay = Math.Clamp(ends.DefaultIfEmpty().Max(), 1, 2 * Limits.LatestDay);
        _firstDay = Math.Clamp(Math.Min(problem.RememberedFrom, firstArrival), 0, _endDay - 1);
    }

    public static IReadOnlyList<Chart> Of(Brief<FleetProblem> brief, Plan plan)
    {
        var problem = brief.Problem;
        var commitments = FleetCommitments.Of(brief);
        var visits = commitments.VisitsIn(plan.Assignments);
        var charts = new FleetCharts(problem, visits);
        var absences = visits.ConvertAll(visit => visit.Absence);
        var selections = problem.Demands.Select(Selection.Of)
            .Prepend(default)
            .Distinct()
            .Take(MostOfAKind);
        var supplies = selections.Select(
            selection => Supply.Of(problem, selection, absences, charts._firstDay, charts._endDay));
        var byWorkshop = visits.ToLookup(
            visit => commitments.Teams.Find(visit.Resource)?.Workshop.Id);
        var busiest = problem.Workshops
            .OrderByDescending(workshop => byWorkshop[workshop.Id].Count())
            .Take(MostOfAKind);
        return
        [
            .. supplies.Select(charts.OnRoad),
            .. busiest.Select(workshop => charts.Load(workshop, byWorkshop[workshop.Id])),
            Costs(new FleetCosts(brief, visits).Breakdown),
        ];
    }

    private static Chart Costs(CostBreakdown breakdown)
    {
        var bars = breakdown.ByRule
            .Select((rule, index) => new ChartPoint(index, Math.Round(rule.Value, 2), rule.Key));
        var series = new ChartSeries("Cost", [.. bars]);
        return new Chart("Cost by rule", ChartType.Bars, "cost", [series]);
    }

    private Chart OnRoad(Supply supply)
    {
        var levels = supply.Levels;
        var onRoad = Steps("On the road", levels.Select(level => (level.From, level.OnRoad)));
        var needed = Steps("Needed", levels.Select(level => (level.From, level.Needed)));
        var title = $"{supply.Selection} on the road";
        var limit = needed with { IsLimit = true };
        return new Chart(title, ChartType.Steps, "vehicles", [onRoad, limit]);
    }

    private Chart Load(Workshop workshop, IEnumerable<Visit> visits)
    {
        var from = _resolution.StartOf(_firstDay);
        var steps = new SortedDictionary<int, long> { [from] = 0 };
        foreach (var visit in visits.Where(visit => visit.End > Math.Max(from, visit.Start)))
        {
            var start = Math.Max(from, visit.Start);
            steps[start] = steps.GetValueOrDefault(start) + 1;
            steps[visit.End] = steps.GetValueOrDefault(visit.End) - 1;
        }

        var levels = new List<(int Tick, long Busy)>();
        var level = 0L;
        foreach (var (tick, step) in steps)
        {
            level += step;
            levels.Add((tick, level));
        }

        var busy = Steps("With a vehicle", levels);
        var teams = Steps("Teams", [(from, workshop.Teams)]) with { IsLimit = true };
        return new Chart($"Load of {workshop.Id}", ChartType.Steps, "teams", [busy, teams]);
    }

    /// <summary>A point wherever the value changes, and one at the end of the last day.</summary>
    private ChartSeries Steps(string name, IEnumerable<(int Tick, long Value)> levels)
    {
        var points = new List<ChartPoint>();
        var end = _resolution.StartOf(_endDay);
        foreach (var (tick, value) in levels.Where(level => level.Tick < end))
        {
            if (points.Count > 0 && points[^1].Y == value) continue;
            points.Add(new ChartPoint(_resolution.ToDays(tick), value));
        }

        points.Add(new ChartPoint(_endDay, points[^1].Y));
        return new ChartSeries(name, points);
    }
}
