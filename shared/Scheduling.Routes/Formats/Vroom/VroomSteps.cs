namespace Replan.Scheduling.Routes.Formats;

/// <summary>
/// Walks a route and writes its steps. As in VROOM, a vehicle drives on as soon as it is free and
/// waits on arrival, so each arrival is the one before plus waiting, setup, service and travel.
/// </summary>
internal sealed class VroomSteps
{
    private readonly PlannedRoute _route;
    private readonly VroomTerms _terms;
    private readonly Queue<Assignment> _breaks;
    private readonly List<VroomStep> _steps = [];

    // The moment from which the vehicle is free, and how far it has come by then.
    private long _free;
    private long _secondsDriven;
    private double _kmDriven;
    private double[] _onBoard = [];

    private VroomSteps(PlannedRoute route, VroomTerms terms)
    {
        _route = route;
        _terms = terms;
        _breaks = new Queue<Assignment>(route.Breaks);
    }

    public static List<VroomStep> Of(PlannedRoute route, VroomTerms terms)
    {
        var walk = new VroomSteps(route, terms);
        walk.AddAll();
        return walk._steps;
    }

    private void AddAll()
    {
        var onBoard = new RouteLoads(_route).OnBoard;
        var setsOff = _route.Breaks.Select(rest => rest.Start).Append(_route.Departure).Min();
        _onBoard = onBoard[0];
        _free = _terms.Moment(setsOff);
        if (_route.Team.Origin is { } origin) Add(_terms.At("start", origin));
        foreach (var (index, visit) in _route.Visits.Index())
        {
            Travel(visit.Leg.OrNothing, until: visit.Begins);
            _onBoard = onBoard[index + 1];
            AddVisit(visit);
        }

        Travel(_route.WayHome.OrNothing, until: null);
        if (_route.Team.Destination is { } destination) Add(_terms.At("end", destination));
    }

    /// <summary>
    /// Drives a leg, and stops on it for each break that ends by <paramref name="until"/>.
    /// </summary>
    private void Travel(Drive leg, double? until)
    {
        var seconds = _terms.Seconds(leg.Time);
        var left = seconds;
        var kmBefore = _kmDriven;
        while (_breaks.TryPeek(out var rest) && !(rest.End > until + Tolerances.Rule))
        {
            _breaks.Dequeue();
            var starts = _terms.Moment(rest.Start);
            var part = Math.Clamp(starts - _free, 0, left);
            left -= part;
            DriveFor(part);
            if (seconds > 0) _kmDriven += leg.Km * part / seconds;
            var subject = VroomTerms.SubjectOf(_route.Team, _route.BreakRuleOf(rest)?.Rule);
            Add(subject, starts, setup: 0, service: _terms.Seconds(rest.End - rest.Start));
        }

        // Rounding to seconds must not make a vehicle late or early that was just in time.
        var early = until is { } due ? _terms.Moment(due) - (_free + left) : 0;
        var isRounded = Math.Abs(leg.Time - _terms.Periods(seconds)) > Tolerances.Search;
        DriveFor(isRounded && left > 0 && Math.Abs(early) == 1 ? left + early : left);
        _kmDriven = kmBefore + leg.Km;
    }

    private void DriveFor(long seconds)
    {
        _free += seconds;
        _secondsDriven += seconds;
    }

    private void AddVisit(Visit visit)
    {
        var subject = visit.Job is { } job
            ? _terms.SubjectOf(job)
            : _terms.At("reload", visit.Site);
        var service = _terms.Seconds(visit.Row.End - visit.Row.Start);
        Add(subject, _terms.Moment(visit.Begins), _terms.Seconds(visit.Setup), service);
        _steps[^1] = _steps[^1] with
        {
            Violations = [.. _steps[^1].Violations, .. BreachesOf(visit)],
        };
    }

    private void Add(VroomSubject subject) => Add(subject, _free, setup: 0, service: 0);

    private void Add(VroomSubject subject, long begins, long setup, long service)
    {
        var waiting = Math.Max(0, begins - _free);
        var isOverloaded = _route.Team.AllCapacities.Index()
            .Any(most => Amounts.At(_onBoard, most.Index) > most.Item + Tolerances.Rule);
        _steps.Add(new VroomStep(subject)
        {
            Arrival = _free,
            WaitingTime = waiting,
            Setup = setup,
            Service = service,
            Duration = _secondsDriven,
            Distance = _terms.Metres(_kmDriven),
            Load = _terms.Load([_onBoard]),
            Violations = isOverloaded ? [new VroomViolation("load")] : [],
        });
        _free += waiting + setup + service;
    }

    private IEnumerable<VroomViolation> BreachesOf(Visit visit)
    {
        if (visit.Job is not { } job) yield break;
        if (job.Skills?.Except(_route.Team.Skills).Any() == true) yield return new("skills");
        if (job.MayStartAt(visit.Begins, Tolerances.Rule)) yield break;
        var missed = job.AllWindows.LastOrDefault(window => window[1] < visit.Begins);
        yield return missed is null
            ? new("lead_time", _terms.Seconds(job.AllWindows[0][0] - visit.Begins))
            : new("delay", _terms.Seconds(visit.Begins - missed[1]));
    }
}
