namespace Replan.Scheduling.Fleet;

/// <summary>
/// Lives through one year under one policy, a day at a time. It tells a scenario of completions and
/// breakdowns as an operator would, so that every policy has its due days from the same rules.
/// </summary>
internal sealed class YearRun
{
    private const int Never = int.MaxValue;

    private readonly YearSetting _setting;
    private readonly IYearPolicy _policy;
    private readonly Resolution _resolution;
    private readonly YearLedger _ledger;

    /// <summary>
    /// By part: its own stream, so that its n-th life is the same under every policy.
    /// </summary>
    private readonly Rng[] _draws;

    /// <summary>By part.</summary>
    private readonly int[] _failureDays;

    private readonly List<Visit> _underWay = [];

    /// <summary>
    /// By vehicle: the tick since which it has stood broken down, with no repair under way.
    /// </summary>
    private readonly Dictionary<string, int> _brokenSince = [];

    private Scenario _scenario;

    public YearRun(YearSetting setting, IYearPolicy policy, int seed)
    {
        _setting = setting;
        _policy = policy;
        _resolution = setting.Resolution;
        _ledger = new YearLedger(setting);
        _scenario = setting.Start;
        var parts = setting.Lives.Parts;
        _draws = [.. parts.Select(part => new Rng(seed, part.Index))];
        _failureDays =
        [
            .. parts.Select(part => DrawFailureDay(part, setting.FirstDay, isFirst: true)),
        ];
        var start = _resolution.StartOf(setting.FirstDay);
        foreach (var vehicle in Problem.Vehicles) NoteIfBroken(vehicle.Id, start);
    }

    private FleetProblem Problem => (FleetProblem)_scenario.Problem;

    public YearTotals Live(CancellationToken cancel)
    {
        for (var today = _setting.FirstDay; today < _setting.EndDay; today++)
        {
            cancel.ThrowIfCancellationRequested();
            CompleteVisitsBy(_resolution.StartOf(today));
            var needsClock = _setting.BeginsWeek(today) && today > Problem.Today;
            if (needsClock) Report(ReportType.Clock, today, task: null);
            var failed = PartsFailedBy(today);
            foreach (var part in failed) Fail(part, today);
            var visits = _policy.VisitsOn(today, _scenario, hasNewFailure: failed.Count > 0);
            foreach (var visit in visits) Begin(visit);
        }

        CompleteVisitsBy(int.MaxValue);
        foreach (var (id, since) in _brokenSince)
        {
            _ledger.AddStandstill(Problem.FindVehicle(id), since);
        }

        return _ledger.Close(Problem);
    }

    /// <summary>
    /// A part fails only on the road. One whose day comes while its vehicle is away fails when that
    /// is back.
    /// </summary>
    private List<Part> PartsFailedBy(int today)
    {
        var failed = new List<Part>();
        foreach (var part in _setting.Lives.Parts)
        {
            if (_failureDays[part.Index] >= today) continue;
            var isAway = _brokenSince.ContainsKey(part.Vehicle)
                || _underWay.Exists(visit => visit.Vehicle.Id == part.Vehicle)
                || _policy.IsWaiting(part.Vehicle, today);
            var vehicle = Problem.FindVehicle(part.Vehicle);
            var isInFleet = vehicle is not null
                && !(vehicle.From >= today) && !(vehicle.Until <= today);
            if (isInFleet && !isAway) failed.Add(part);
        }

        return failed;
    }

    private void Fail(Part part, int today)
    {
        _failureDays[part.Index] = Never;
        if (NextTaskOf(part) is not { } task) return;
        Report(ReportType.Breakdown, today, task.Id);
        _brokenSince.TryAdd(part.Vehicle, _resolution.StartOf(today));
        _ledger.AddFailure();
    }

    private void Begin(Visit visit)
    {
        var wasBroken = _brokenSince.Remove(visit.Vehicle.Id, out var since);
        _ledger.AddVisit(wasBroken ? visit with { Arrive = Math.Min(since, visit.Arrive) } : visit);
        _underWay.Add(visit);
    }

    private void CompleteVisitsBy(int tick)
    {
        var ended = _underWay.FindAll(visit => visit.End <= tick);
        foreach (var visit in ended.OrderBy(visit => visit.End))
        {
            _underWay.Remove(visit);
            foreach (var task in visit.Tasks) Complete(task, visit.End);
            NoteIfBroken(visit.Vehicle.Id, visit.End);
        }
    }

    private void Complete(FleetTask task, int end)
    {
        var known = Problem.Tasks.Find(task.Id);
        if (known is null or { State: TaskState.Done }) return;
        Report(ReportType.Completed, _resolution.ToDays(end), task.Id);
        var renewed = Forecast.IncludedBy(task.Vehicle, task.Component).Append(task.Component.Id);
        foreach (var service in renewed)
        {
            if (_setting.Lives.Find(task.Vehicle.Id, service) is not { } part) continue;
            _failureDays[part.Index] = DrawFailureDay(part, _resolution.DayOf(end), isFirst: false);
        }
    }

    private void NoteIfBroken(string id, int since)
    {
        var isBroken = Problem.FindVehicle(id)?.Components.Any(service => service.Broken) == true;
        var isInVisit = _underWay.Exists(visit => visit.Vehicle.Id == id);
        if (isBroken && !isInVisit) _brokenSince.TryAdd(id, since);
    }

    private int DrawFailureDay(Part part, int today, bool isFirst)
    {
        var quantile = _draws[part.Index].NextDouble();
        if (part.Source == LifeSource.None) return Never;
        if (NextTaskOf(part) is not { IsBrokenDown: false } next) return Never;
        var inFleetFrom = Math.Max(today, next.Vehicle.From ?? today);
        return PartLives.FailureDay(next, inFleetFrom, isFirst, quantile);
    }

    private FleetTask? NextTaskOf(Part part)
    {
        if (Problem.FindVehicle(part.Vehicle) is not { } vehicle) return null;
        return Problem.TasksOf(vehicle)
            .FirstOrDefault(
                task => task.Component.Id == part.Service && task.State != TaskState.Done);
    }

    private void Report(string type, double at, string? task)
    {
        var id = $"year-{_scenario.ReportCount + 1}";
        var report = new { Id = id, Type = type, At = at, Task = task };
        _scenario = _scenario.Apply(Json.ToElement(report));
    }
}
