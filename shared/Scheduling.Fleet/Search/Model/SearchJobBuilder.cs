namespace Replan.Scheduling.Fleet;

/// <summary>Turns open tasks into jobs, with their pins and published places.</summary>
internal sealed class SearchJobBuilder
{
    /// <summary>
    /// Arriving more than this long after the due day is not tried, however wide the window.
    /// </summary>
    private const int LatestTried = 1_000;

    /// <summary>
    /// The days that overdue work may wait in a backlog and still share a visit with what falls due
    /// meanwhile.
    /// </summary>
    private const int BacklogDays = 10;

    private readonly FleetProblem _problem;
    private readonly Workshop[] _workshops;
    private readonly FleetCommitments _commitments;
    private readonly FleetChangeCost _changeCost;
    private readonly Resolution _resolution;
    private readonly int _origin;
    private readonly int _originTick;
    private readonly OpeningHours[] _hours;
    private readonly WorkTable _usualSetup;
    private readonly Dictionary<string, int> _workshopIndex;
    private readonly Dictionary<string, Assignment> _published;

    /// <summary>By service, with the time, hours and cost that a vehicle gives it.</summary>
    private readonly Dictionary<(string, int?, double?, double?), WorkTable> _usualRepairs = [];

    /// <param name="origin">The plan's day of the model's day 0.</param>
    public SearchJobBuilder(
        Brief<FleetProblem> brief, Workshop[] workshops, int origin, bool keepsPublished)
    {
        _problem = brief.Problem;
        _workshops = workshops;
        _commitments = FleetCommitments.Of(brief);
        _changeCost = new FleetChangeCost(brief);
        _resolution = _commitments.Resolution;
        _origin = origin;
        _originTick = _resolution.StartOf(origin);
        _hours = Array.ConvertAll(workshops, workshop => OpeningHours.Of(workshop, _resolution));
        _usualSetup = TableOf(new Vehicle("").SetupAt);
        _workshopIndex = workshops.Index()
            .ToDictionary(entry => entry.Item.Id, entry => entry.Index);
        var rows = keepsPublished ? brief.Published?.Assignments ?? [] : [];
        _published = rows.DistinctBy(row => row.Task).ToDictionary(row => row.Task);
    }

    /// <summary>What the jobs charge for an expected failure.</summary>
    public required double FailurePrice { get; init; }

    public (int Workshop, int Team)? FindTeam(string? resource)
    {
        if (_commitments.Teams.Find(resource) is not var (workshop, _, team)) return null;
        return team < workshop.Teams ? (_workshopIndex[workshop.Id], team) : null;
    }

    public List<SearchJob> JobsOf(Vehicle vehicle)
    {
        var setup = vehicle.Setups is null ? _usualSetup : TableOf(vehicle.SetupAt);
        var jobs = new List<SearchJob>();
        foreach (var task in _problem.TasksOf(vehicle))
        {
            if (_commitments.Open.TryGetValue(task.Id, out var open)) jobs.Add(JobOf(open, setup));
        }

        return jobs;
    }

    private SearchJob JobOf(OpenTask open, WorkTable setup)
    {
        var task = open.Task;
        var rates = _commitments.Rates;
        var pin = _commitments.Pins.GetValueOrDefault(task.Id);
        var repair = RepairOf(task);
        var team = -1;
        if (ResourceOf(pin) is var (workshop, pinnedTeam) && repair.Time[workshop] >= 0)
        {
            repair = repair.OnlyAt(workshop);
            team = pinnedTeam;
        }

        var row = _published.GetValueOrDefault(task.Id);
        var place = PlaceOf(row);
        var margin = _problem.DeadlineMargin > 0 ? _problem.DeadlineMargin : null;
        var daysWorthSharing = open.KeepsDriving ? DaysWorthSharing(task, repair, setup) : 0;
        var terms = TermsOf(open, pin, team, daysWorthSharing);
        return new SearchJob(task, task.Due - _origin, terms, repair, setup, place)
        {
            Risk = task.Failure is { } failure
                ? new FailureCurve(failure, _origin, terms.First)
                : null,
            FailurePrice = FailurePrice,
            LateAfter = task.LateAfter - _origin,
            LateFactor = rates.LateFactorOf(task),
            Urgency = task.Deadline is null ? 0 : rates.Urgent,
            MarginAfter = task.Deadline - margin - _origin ?? VisitTerms.Never,
            MarginRate = rates.MarginOf(task),
            MoveWeight = row is null || place is null ? 0 : _changeCost.WeightOf(task, row),
            Delay = _changeCost.DelayWeightOf(task, _commitments.Today, _origin),
        };
    }

    private VisitTerms TermsOf(OpenTask open, Pin? pin, int team, int daysWorthSharing)
    {
        const int Never = VisitTerms.Never;
        var task = open.Task;
        var pinned = _resolution.StartsOf(pin);
        var ready = Math.Max(_commitments.Now, _resolution.StartOf(task.PartsReady ?? 0));
        if (_resolution.IsHours) ready = Math.Max(ready, open.ArriveFrom);
        var minStart = Math.Max(ready, pinned?.First ?? ready) - _originTick;
        var maxEnd = _commitments.BindingDeadlineOf(task) is { } deadline
            ? _resolution.StartOf(deadline + 1) - _originTick
            : (int?)null;
        var maxStart = Math.Min(pinned?.Last - _originTick ?? Never, maxEnd - 1 ?? Never);

        var firstLateDay = Math.Max(Math.Max(task.LateAfter, open.First), task.PartsReady ?? 0);
        var windowEnd = Math.Min(open.Last, firstLateDay + LatestTried) - _origin;
        if (open.KeepsDriving)
        {
            windowEnd = Math.Max(windowEnd, _resolution.DayOf(minStart) + BacklogDays);
            windowEnd = Math.Max(windowEnd, task.LateAfter - _origin + daysWorthSharing);
        }

        var lastStart = _resolution.DayOf(maxStart);
        var lastShared = Math.Min(windowEnd, lastStart);
        var last = open.KeepsDriving ? lastStart : lastShared;
        return new VisitTerms(open.First - _origin, last, minStart, maxStart, maxEnd ?? Never, team)
        {
            LastShared = lastShared,
            ArriveFrom = open.ArriveFrom - _originTick,
            HasArrived = open.HasArrived,
            IsDrivable = open.KeepsDriving,
        };
    }

    /// <summary>
    /// The days late after which the penalty is twice the setup that sharing a visit would save.
    /// </summary>
    private int DaysWorthSharing(FleetTask task, WorkTable repair, WorkTable setup)
    {
        var downtime = _problem.CostPerDayAway * _resolution.ToDays(setup.Longest);
        var saved = setup.Cost.Max() + downtime;
        var lateFactor = _commitments.Rates.LateFactorOf(task);
        var perDay = lateFactor * repair.Worth.Min() / task.Life;
        var days = perDay > 0 ? Math.Ceiling(2 * saved / perDay) : task.Life;
        return (int)Math.Min(task.Life / 2, days);
    }

    /// <summary>The team is -1 where the pin names a whole workshop.</summary>
    private (int Workshop, int Team)? ResourceOf(Pin? pin)
    {
        if (pin?.Resource is not { } named) return null;
        return _workshopIndex.TryGetValue(named, out var index) ? (index, -1) : FindTeam(named);
    }

    private Place? PlaceOf(Assignment? row)
    {
        if (row is null || FindTeam(row.Resource) is not var (workshop, team)) return null;
        var arrive = _resolution.Nearest(row.Arrive ?? row.Start) - _originTick;
        return new Place(workshop, team, arrive, _resolution.Nearest(row.Start) - _originTick);
    }

    private WorkTable RepairOf(FleetTask task)
    {
        var service = task.Component;
        var key = (service.Id, service.Time, service.Hours, service.Cost);
        var isUsual = service is { Repairs: null, Broken: false, Fault: null };
        if (isUsual && _usualRepairs.TryGetValue(key, out var known)) return known;
        var listed = TableOf(workshop => _commitments.Repairs.At(task, workshop));
        var table = listed with
        {
            Worth = Array.ConvertAll(
                listed.Cost, cost => _commitments.Rates.WorthOf(service, cost)),
        };
        if (isUsual) _usualRepairs[key] = table;
        return table;
    }

    private WorkTable TableOf(Func<Workshop, Repair?> workAt)
    {
        var works = Array.ConvertAll(_workshops, workshop => workAt(workshop));
        return new WorkTable(
            [.. works.Select((work, index) => work is null ? -1 : _hours[index].TicksFor(work))],
            Array.ConvertAll(works, work => work?.Cost ?? 0));
    }
}
