namespace Replan.Scheduling.Fleet.Tests;

/// <summary>
/// The best plan of a tiny fleet, by trying every visit that the checker accepts on its own. In a
/// fleet in hours, visits start on the hour.
/// </summary>
internal sealed class BruteForce
{
    private const int LongestWait = 10;

    private readonly FleetProblem _problem;

    /// <summary>The steps in a day: 1, or 24 in a fleet in hours.</summary>
    private readonly int _steps;
    private readonly List<string> _tasks;
    private readonly List<(Assignment[] Rows, double Cost)> _visits = [];
    private readonly List<Assignment[]> _taken = [];

    public BruteForce(Scenario scenario)
    {
        _problem = scenario.Fleet();
        _steps = _problem.Workshops[0].Opens is null ? 1 : 24;
        _tasks = [.. scenario.Outline.Tasks.Order()];
        var brief = scenario.Kind.Prepare(scenario);
        foreach (var rows in _problem.Vehicles.SelectMany(Candidates))
        {
            var verdict = scenario.Kind.Check(brief, new Plan(rows));
            if (verdict.Violations.All(violation => violation.Rule == "each-task-once"))
            {
                _visits.Add((rows, verdict.Objectives["totalCost"]));
            }
        }

        _visits.Sort((a, b) => a.Cost.CompareTo(b.Cost));
        Search(0);
    }

    public (double Shortfall, double Cost) Best { get; private set; } =
        (double.PositiveInfinity, double.PositiveInfinity);

    private static bool Clash(Assignment a, Assignment b) =>
        (a.Resource == b.Resource && a.Start < b.End && b.Start < a.End)
            || (a.Asset == b.Asset && a.Arrive < b.End && b.Arrive < a.End);

    private static int HourOf(string? time) => int.Parse(time.AsSpan(0, 2));

    private IEnumerable<Assignment[]> Candidates(Vehicle vehicle) =>
        from subset in Enumerable.Range(1, (1 << vehicle.Components.Count) - 1)
        let parts = vehicle.Components.Where((_, index) => ((subset >> index) & 1) == 1).ToList()
        from workshop in _problem.Workshops
        where parts.All(part => workshop.Repairs.ContainsKey(part.Id))
        let length = SetupOf(vehicle, workshop)
            + parts.Sum(part => StepsOf(workshop.Repairs[part.Id]))
        let lastArrival = parts.Min(part => part.Due ?? 0) + 3
        from start in OpenSteps(workshop, 0)
            .TakeWhile(step => step / _steps <= lastArrival + LongestWait)
        let end = OpenSteps(workshop, start).ElementAt(length - 1) + 1
        from arrive in Arrivals(workshop, start, lastArrival)
        select parts
            .Select(part => new Assignment(
                $"{vehicle.Id}/{part.Id}", $"{workshop.Id}/1", TimeOf(start), TimeOf(end))
            {
                Arrive = TimeOf(arrive),
                Asset = vehicle.Id,
            }).ToArray();

    private static int StepsOf(Repair repair) => repair.Time + (int)(repair.Hours ?? 0);

    private static int SetupOf(Vehicle vehicle, Workshop workshop) =>
        vehicle.Setups?.GetValueOrDefault(workshop.Id) is { } own
            ? (own.Time ?? 0) + (int)(own.Hours ?? 0)
            : workshop.SetupTime + (int)(workshop.SetupHours ?? 0);

    /// <summary>
    /// For the start, or to wait for it: on an earlier day, and in hours at closing time.
    /// </summary>
    private IEnumerable<int> Arrivals(Workshop workshop, int start, int lastDay) =>
        Enumerable.Range(
            0, _problem.Waiting == Waiting.OnRoad ? 0 : Math.Clamp(lastDay + 1, 0, start / _steps))
            .Select(day => (day * _steps) + (_steps == 1 ? 0 : HourOf(workshop.Closes)))
            .Append(start);

    private IEnumerable<int> OpenSteps(Workshop workshop, int first) =>
        from step in Enumerable.Range(first, 100 * _steps)
        where workshop.WorkingDays is null || step / _steps % 7 < 5
        where _steps == 1
            || (step % _steps >= HourOf(workshop.Opens) && step % _steps < HourOf(workshop.Closes))
        select step;

    private double TimeOf(int step) => (double)step / _steps;

    private void Search(double cost)
    {
        var shortfall = Shortfall();
        if ((shortfall, cost).CompareTo(Best) >= 0) return;
        var done = _taken.SelectMany(rows => rows).Select(row => row.Task).ToHashSet();
        if (_tasks.Find(task => !done.Contains(task)) is not { } next)
        {
            Best = (shortfall, cost);
            return;
        }

        foreach (var (rows, price) in _visits)
        {
            if ((shortfall, cost + price).CompareTo(Best) >= 0) return;
            if (rows[0].Task != next || rows.Any(row => done.Contains(row.Task))) continue;
            if (_taken.Exists(other => Clash(other[0], rows[0]))) continue;
            _taken.Add(rows);
            Search(cost + price);
            _taken.RemoveAt(_taken.Count - 1);
        }
    }

    private double Shortfall()
    {
        var demand = _problem.Demands[0];
        var counted = _problem.Vehicles
            .Where(vehicle => (demand.Class ?? vehicle.Class) == vehicle.Class)
            .ToList();
        var missed = 0;
        for (var step = demand.From * _steps; step < demand.To * _steps; step++)
        {
            var onRoad = counted.Count;
            foreach (var rows in _taken)
            {
                var isAway = rows[0].Arrive <= TimeOf(step) && TimeOf(step) < rows[0].End;
                if (isAway && counted.Exists(vehicle => vehicle.Id == rows[0].Asset)) onRoad--;
            }

            missed += Math.Max(0, demand.Vehicles - onRoad);
        }

        return TimeOf(missed);
    }
}
