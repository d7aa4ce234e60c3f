namespace Replan.Scheduling.Fleet;

/// <summary>Turns open tasks into jobs, with their pins and published positions.</summary>
internal sealed class JobReader
{
    /// <summary>Arriving more than this long after the due day is not tried, however wide the window.</summary>
    private const int LatestTried = 1_000;

    /// <summary>The days that overdue work may wait in a backlog and still share a visit with what falls due meanwhile.</summary>
    private const int BacklogDays = 10;

    private readonly Brief<FleetProblem> _brief;
    private readonly Workshop[] _workshops;
    private readonly Standing _standing;
    private readonly MovePrices _movePrices;
    private readonly Resolution _resolution;
    private readonly int _origin;
    private readonly int _originTick;
    private readonly OpeningHours[] _hours;
    private readonly Tariff _usualSetup;
    private readonly Dictionary<string, int> _shopOf;
    private readonly Dictionary<string, Pin> _pins;
    private readonly Dictionary<string, Assignment> _published;
    private readonly Dictionary<(string Service, int? Time, double? Hours, double? Cost), Tariff> _tariffs = [];

    /// <param name="origin">The plan's day of the model's day 0.</param>
    public JobReader(Brief<FleetProblem> brief, Workshop[] workshops, int origin, bool keepsPublished)
    {
        _brief = brief;
        _workshops = workshops;
        _standing = Standing.Of(brief);
        _movePrices = new MovePrices(brief);
        _resolution = _standing.Resolution;
        _origin = origin;
        _originTick = _resolution.StartOf(origin);
        _hours = Array.ConvertAll(workshops, workshop => OpeningHours.Of(workshop, _resolution));
        _usualSetup = TariffOf(new Vehicle("").SetupAt);
        _shopOf = workshops.Index().ToDictionary(entry => entry.Item.Id, entry => entry.Index);
        _pins = brief.Pins.ToDictionary(pin => pin.Task);
        var rows = keepsPublished ? brief.Published?.Assignments ?? [] : [];
        _published = rows.DistinctBy(row => row.Task).ToDictionary(row => row.Task);
    }

    public (int Shop, int Team)? Find(string? resource) =>
        _standing.Teams.Find(resource) is var (workshop, _, team) && team < workshop.Teams ? (_shopOf[workshop.Id], team) : null;

    public List<Job> JobsOf(Vehicle vehicle)
    {
        var setup = vehicle.Setups is null ? _usualSetup : TariffOf(vehicle.SetupAt);
        var jobs = new List<Job>();
        foreach (var task in Forecast.Of(_brief.Problem, vehicle))
        {
            if (_standing.Open.TryGetValue(task.Id, out var open)) jobs.Add(Read(open, setup));
        }

        return jobs;
    }

    private Job Read(OpenTask open, Tariff setup)
    {
        var task = open.Task;
        var rates = _standing.Rates;
        var pin = _pins.GetValueOrDefault(task.Id);
        var tariff = TariffOf(task);
        var team = -1;
        if (PlaceOf(pin) is var (shop, number) && tariff.Time[shop] >= 0)
        {
            int[] onlyThere = [.. tariff.Time.Select((time, at) => at == shop ? time : -1)];
            tariff = new Tariff(onlyThere, tariff.Cost) { Worth = tariff.Worth };
            team = number;
        }

        var row = _published.GetValueOrDefault(task.Id);
        var position = PositionOf(row);
        var margin = _brief.Problem.DeadlineMargin is > 0 and var days ? days : (int?)null;
        var terms = TermsOf(open, pin, team, open.KeepsDriving ? DaysWorthSharing(task, tariff, setup) : 0);
        return new Job(task, task.Due - _origin, terms, tariff, setup, position)
        {
            LateFactor = rates.LateFactorOf(task.Component),
            Urgency = task.Deadline is null ? 0 : rates.Urgent,
            MarginAfter = task.Deadline - margin - _origin ?? Terms.Never,
            MarginRate = rates.MarginOf(task),
            MoveWeight = row is null || position is null ? 0 : _movePrices.WeightOf(task, row),
            Haste = _movePrices.HasteOf(task, _standing.Today, _origin),
        };
    }

    private Terms TermsOf(OpenTask open, Pin? pin, int team, int daysWorthSharing)
    {
        var task = open.Task;
        var pinned = _resolution.StartsOf(pin);
        var partsReady = _resolution.StartOf(task.PartsReady ?? 0);
        var ready = Math.Max(_standing.Now, _resolution.IsHours ? Math.Max(partsReady, open.ArriveFrom) : partsReady);
        var minStart = Math.Max(ready, pinned?.First ?? ready) - _originTick;
        var maxEnd = _standing.BindingDeadlineOf(task) is { } deadline
            ? _resolution.StartOf(deadline + 1) - _originTick
            : (int?)null;
        var maxStart = Math.Min(pinned?.Last - _originTick ?? Terms.Never, maxEnd - 1 ?? Terms.Never);

        var latestTried = Math.Max(Math.Max(task.Due, open.First), task.PartsReady ?? 0) + LatestTried;
        var windowEnd = Math.Min(open.Last, latestTried) - _origin;
        if (open.KeepsDriving)
        {
            windowEnd = Math.Max(windowEnd, _resolution.DayOf(minStart) + BacklogDays);
            windowEnd = Math.Max(windowEnd, task.Due - _origin + daysWorthSharing);
        }

        var lastStart = _resolution.DayOf(maxStart);
        var lastShared = Math.Min(windowEnd, lastStart);
        var last = open.KeepsDriving ? lastStart : lastShared;
        return new Terms(open.First - _origin, last, minStart, maxStart, maxEnd ?? Terms.Never, team)
        {
            LastShared = lastShared,
            ArriveFrom = open.ArriveFrom - _originTick,
            HasArrived = open.HasArrived,
            IsDrivable = open.KeepsDriving,
        };
    }

    /// <summary>The days late after which the penalty is twice the setup that sharing a visit would save.</summary>
    private int DaysWorthSharing(FleetTask task, Tariff tariff, Tariff setup)
    {
        var saved = setup.Cost.Max() + (_brief.Problem.CostPerDayAway * _resolution.ToDays(setup.Longest));
        var perDay = _standing.Rates.LateFactorOf(task.Component) * tariff.Worth.Min() / task.Life;
        return (int)Math.Min(task.Life / 2, perDay > 0 ? Math.Ceiling(2 * saved / perDay) : task.Life);
    }

    /// <summary>The team is -1 where the pin names a whole workshop.</summary>
    private (int Shop, int Team)? PlaceOf(Pin? pin)
    {
        if (pin?.Resource is not { } named) return null;
        return _shopOf.TryGetValue(named, out var shop) ? (shop, -1) : Find(named);
    }

    private Position? PositionOf(Assignment? row)
    {
        if (row is null || Find(row.Resource) is not var (shop, team)) return null;
        var arrive = _resolution.Nearest(row.Arrive ?? row.Start) - _originTick;
        return new Position(shop, team, arrive, _resolution.Nearest(row.Start) - _originTick);
    }

    private Tariff TariffOf(FleetTask task)
    {
        var service = task.Component;
        var key = (service.Id, service.Time, service.Hours, service.Cost);
        var isUsual = service is { Repairs: null, Broken: false, Fault: null };
        if (isUsual && _tariffs.TryGetValue(key, out var known)) return known;
        var listed = TariffOf(workshop => _standing.Repairs.Of(task, workshop));
        var tariff = listed with { Worth = Array.ConvertAll(listed.Cost, cost => _standing.Rates.WorthOf(service, cost)) };
        if (isUsual) _tariffs[key] = tariff;
        return tariff;
    }

    private Tariff TariffOf(Func<Workshop, Repair?> workAt)
    {
        var works = Array.ConvertAll(_workshops, workshop => workAt(workshop));
        return new Tariff(
            [.. works.Select((work, shop) => work is null ? -1 : _hours[shop].TicksFor(work))],
            Array.ConvertAll(works, work => work?.Cost ?? 0));
    }
}
