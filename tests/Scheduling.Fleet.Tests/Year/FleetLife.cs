namespace Replan.Scheduling.Fleet.Tests;

/// <summary>What became of a fleet that lived by its plan.</summary>
/// <param name="WronglyDone">
/// Jobs that nobody did, and that the last plan neither holds nor flags.
/// </param>
/// <param name="Moved">Jobs that changed their day within a week of it.</param>
/// <param name="Alerts">The number open on an average morning.</param>
/// <param name="Cost">The mean total cost of the plan in force.</param>
internal sealed record FleetFigures(
    int Done, int Skipped, IReadOnlyList<string> WronglyDone, int DeadlinesMissed,
        int MissedUnwarned, IReadOnlyList<string> Refusals,
    int Moved, double Alerts, double Cost);

/// <summary>
/// Lives with a made-up fleet, day by day. The workshops follow the plan more or less, reports come
/// late or by mistake, and the planner answers each alert about work that did not happen. What
/// really happened is kept apart from the schedule.
/// </summary>
internal sealed class FleetLife
{
    private const int SafetyDays = 70;
    private const int GraceDays = 7;
    private const int WarningDays = 14;
    private static readonly string[] Teams = ["yard/1", "yard/2", "yard/3"];

    private readonly Rng _rng;
    private readonly LiveSchedule _schedule;
    private readonly string[] _vans;
    private readonly Dictionary<string, double> _km = [];
    private readonly Dictionary<string, int> _freeAt = [];
    private readonly Dictionary<string, int> _deadlines = [];
    private readonly Dictionary<string, int> _warnedOn = [];
    private readonly Dictionary<(string Task, double Start), Fate> _fates = [];
    private readonly HashSet<string> _begun = [];
    private readonly HashSet<string> _skipped = [];
    private readonly HashSet<string> _everSkipped = [];
    private readonly HashSet<string> _moved = [];
    private readonly List<(int Alerts, double Cost)> _mornings = [];
    private int _day;
    private int _missed;
    private int _missedUnwarned;

    /// <param name="nearTerm">Null takes the default.</param>
    public FleetLife(int seed, int vans, double work, double? nearTerm = null)
    {
        _rng = new Rng(seed);
        _vans = [.. Enumerable.Range(1, vans).Select(van => $"van-{van}")];
        _schedule = new LiveSchedule(ProblemOf(nearTerm), work);
    }

    private enum Fate
    {
        OnTime,
        Late,
        Overrun,
        ToldLate,
        Never,
    }

    private IEnumerable<Assignment> OpenRows =>
        _schedule.Plan.Assignments.Where(
            row => row.State != WorkState.Done && !_begun.Contains(row.Task));

    public FleetFigures Live(int days)
    {
        for (_day = 0; _day < days; _day++)
        {
            if (IsWorkingDay(_day))
            {
                TellTheMorningsNews();
                Send();
                WorkThePlan();
                Send();
            }

            CheckDeadlines();
        }

        var inView = _schedule.Plan.Assignments.Where(row => row.State != WorkState.Done)
            .Select(row => row.Task);
        return new FleetFigures(
            _begun.Count,
            _everSkipped.Count,
            [.. _skipped.Except(inView)],
            _missed,
                _missedUnwarned, _schedule.Refusals, _moved.Count,
            _mornings.Average(morning => morning.Alerts),
            _mornings.Average(morning => morning.Cost));
    }

    private static bool IsWorkingDay(int day) => day % 7 < 5;

    /// <summary>The morning after the last of so many working days.</summary>
    private static int After(int day, int workingDays)
    {
        for (; workingDays > 0; day++) workingDays -= IsWorkingDay(day) ? 1 : 0;
        return day;
    }

    private object ProblemOf(double? nearTerm) => new
    {
        kind = "fleet",
        calendar = new { start = "2027-01-04", unit = "day" },
        horizon = 120,
        downtimeCost = 100,
        confirmWithin = 10,
        deadlineMargin = GraceDays,
        nearTerm,
        workshops = Json.Parse("""
            [{"id": "yard", "teams": 3, "setupCost": 80,
              "workingDays": ["mon", "tue", "wed", "thu", "fri"],
              "repairs": {"safety": {"time": 1, "cost": 90}, "oil": {"time": 1, "cost": 110},
                          "brakes": {"time": 2, "cost": 420}}}]
            """),
        vehicles = _vans.Select(NewVan).ToList(),
    };

    private object NewVan(string id)
    {
        var lastSafety = -_rng.Between(1, SafetyDays - 10);
        _deadlines[id] = lastSafety + SafetyDays + GraceDays;
        _km[id] = 100_000;
        return new
        {
            id,
            odometer = new { reading = _km[id], perDay = 140 },
            components = new object[]
            {
                new
                {
                    id = "safety",
                    everyDays = SafetyDays,
                    graceDays = GraceDays,
                    lastRepair = lastSafety,
                },
                ByKm("oil", 15_000),
                ByKm("brakes", 30_000),
            },
        };

        object ByKm(string service, int everyKm)
        {
            var daysAgo = _rng.Between(1, (everyKm / 140) - 10);
            return new
            {
                id = service,
                everyKm,
                lastRepair = -daysAgo,
                lastKm = _km[id] - (140 * daysAgo),
            };
        }
    }

    private void TellTheMorningsNews()
    {
        var alerts = _schedule.Result.Alerts;
        _mornings.Add((alerts.Count, _schedule.Plan.Objectives["totalCost"]));
        _schedule.Tell(ReportType.Clock, _day);
        foreach (var alert in alerts.Where(alert =>
            alert.Type == AlertType.Unconfirmed && _skipped.Contains(alert.Task ?? "")))
        {
            _schedule.Tell(ReportType.Missed, _day, new { task = alert.Task });
        }

        foreach (var van in _vans.Where((_, index) => index % 5 == _day % 7))
        {
            _schedule.Tell("meter-read", _day, new { vehicle = van, km = _km[van] });
        }

        foreach (var van in _vans) _km[van] += _rng.Between(100, 290);
        var unlucky = _vans[_rng.Next(_vans.Length)];
        if (_rng.Chance(0.08) && _freeAt.GetValueOrDefault(unlucky) + 7 <= _day)
        {
            _schedule.Tell(ReportType.Breakdown, _day, new { task = $"{unlucky}/brakes" });
        }

        if (_rng.Chance(0.05) && OpenRows.FirstOrDefault(row => row.Start > _day + 7) is { } ahead)
        {
            var mistake = _schedule.Tell(ReportType.Completed, _day, new { task = ahead.Task });
            _schedule.Tell(ReportType.Retracted, _day + 1, new { report = mistake });
        }
    }

    private void WorkThePlan()
    {
        var visits = OpenRows.Where(row => row.Start <= _day)
            .GroupBy(row => row with { Task = "", Label = null }, row => row.Task);
        foreach (var visit in visits.ToList())
        {
            var row = visit.Key;
            var tasks = visit.ToList();
            var team = row.Resource ?? Teams[0];
            var van = row.Asset ?? "";
            if (!_fates.TryGetValue((tasks[0], row.Start), out var fate))
            {
                // Nobody works to a row that they first see when its day is past.
                fate = _fates[(tasks[0], row.Start)] = row.Start < _day ? Fate.Never : DrawFate();
            }

            if (fate == Fate.Never)
            {
                _skipped.UnionWith(tasks);
                _everSkipped.UnionWith(tasks);
            }
            else if (Math.Max(
                _freeAt.GetValueOrDefault(team), _freeAt.GetValueOrDefault(van)) <= _day
                && (fate != Fate.Late || _day >= After((int)row.Start, 2)))
            {
                Work(row, tasks, team, van, fate);
            }
        }
    }

    private Fate DrawFate() => _rng.Next(100) switch
    {
        < 7 => Fate.Late,
        < 13 => Fate.Overrun,
        < 21 => Fate.ToldLate,
        < 28 => Fate.Never,
        _ => Fate.OnTime,
    };

    private void Work(Assignment row, List<string> tasks, string team, string van, Fate fate)
    {
        var planned = Enumerable.Range((int)row.Start, (int)(row.End - row.Start))
            .Count(IsWorkingDay);
        var end = After(_day, Math.Max(1, planned) + (fate == Fate.Overrun ? 1 : 0));
        var lag = fate == Fate.ToldLate ? _rng.Between(2, 6) : 0;
        _freeAt[team] = _freeAt[van] = end;
        _begun.UnionWith(tasks);
        _skipped.ExceptWith(tasks);
        _schedule.Tell(
            ReportType.Started, _day, new { task = tasks[0], resource = team }, sentOn: _day + lag);
        foreach (var task in tasks)
        {
            _schedule.Tell(
                ReportType.Completed, end, new { task, resource = team }, sentOn: end + lag);
        }

        // A deadline that passes while its work is under way is missed too.
        if (!tasks.Exists(task => task.Contains("/safety"))) return;
        if (end > _deadlines[van] + 1 && _deadlines[van] >= _day - 1) NoteMissed(van);
        _deadlines[van] = end + SafetyDays + GraceDays;
    }

    private void Send()
    {
        if (!_schedule.Send(_day)) return;
        var warnings = _schedule.Result.Alerts
            .Where(alert => alert.Type is AlertType.Unconfirmed or AlertType.DeadlineAtRisk
                && alert.Task?.Contains("/safety") == true);
        foreach (var alert in warnings) _warnedOn[alert.Task?.Split('/')[0] ?? ""] = _day;
        foreach (var change in _schedule.Plan.Changes.Where(
            change => !_begun.Contains(change.Task)))
        {
            if (change is not { Before.Start: var was, After.Start: var now }) continue;
            if (was != now && was >= _day && was < _day + 7) _moved.Add(change.Task);
        }
    }

    private void CheckDeadlines()
    {
        foreach (var van in _vans.Where(van => _deadlines[van] == _day - 1)) NoteMissed(van);
    }

    private void NoteMissed(string van)
    {
        _missed++;
        if (_warnedOn.GetValueOrDefault(van, int.MinValue) < _day - WarningDays) _missedUnwarned++;
    }
}
