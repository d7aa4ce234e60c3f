namespace Replan.Scheduling.Routes;

/// <summary>Builds the search's jobs, with all that begun work has fixed about them.</summary>
internal sealed class SearchJobBuilder
{
    /// <summary>
    /// A day's wait for an urgent job counts for this many typical drives, moves and call-outs.
    /// </summary>
    private const double UrgencyFactor = 1000;

    private readonly TeamContext _context;
    private readonly Brief<RoutesProblem> _brief;
    private readonly Eligibility _eligibility;
    private readonly Dictionary<string, Pin> _pins;
    private readonly Dictionary<string, Assignment> _begun;

    /// <summary>By job: those that follow it, and whose teams are on their way to them.</summary>
    private readonly ILookup<string, Assignment> _begunSuccessors;

    private readonly HarmScale _harm;
    private readonly Horizon _horizon;
    private readonly SearchTeam[] _distant;
    private readonly int _firstDay;
    private readonly double _urgencyPerDay;

    public SearchJobBuilder(
        TeamContext context,
        RoutesCommitments commitments,
        SearchTeam[] teams,
        List<Job> jobs,
        Horizon horizon)
    {
        _context = context;
        _brief = context.Brief;
        _eligibility = new Eligibility(teams);
        _pins = _brief.Pins.ToDictionary(pin => pin.Task);
        _begun = commitments.Rows.DistinctBy(row => row.Task).ToDictionary(row => row.Task);
        _begunSuccessors = _begun.Values
            .Where(row => row.Start > _brief.Now + RoutesSearchModel.Tolerance)
            .SelectMany(row => context.Links.Find(row.Task)?.After ?? [], (row, id) => (row, id))
            .ToLookup(link => link.id, link => link.row);
        _harm = new HarmScale(jobs, _pins);
        _horizon = horizon;
        _distant = Array.FindAll(teams, team => horizon.IsDistant(team.Shift));
        _firstDay = teams.Min(team => team.Day);
        if (!context.Features.HasShifts) return;
        var typical = RoutesChangeCost.Of(_brief.Problem)
            + _brief.ChangeCost
            + teams.Max(team => team.FixedCost);
        _urgencyPerDay = UrgencyFactor * typical;
    }

    public SearchJob Build(Job job, PublishedPlace? published, double movePrice)
    {
        var pin = _pins.GetValueOrDefault(job.Id);
        var site = _context.Travel[job.Location];
        var pickup = _context.Links.Find(job.Delivers);
        var collected = pickup is null ? null : _begun.GetValueOrDefault(pickup.Id);
        var awaited = BegunPartnersToMeet(job);
        var eligible = _eligibility.Of(job, site, pin?.Resource, collected?.Resource);
        foreach (var row in awaited) _eligibility.Exclude(eligible, row.Resource);
        if (!MayHaveToWait(job))
        {
            Eligibility.Exclude(eligible, _distant.Where(team => team.Index != published?.Team));
        }

        var isFree = published is null || movePrice == 0;
        var limits = FixedLimitsOf(job, pin, awaited);
        return new SearchJob(job, _context.Travel.IndexOf(site.Id), site, eligible, pin, limits)
        {
            Load = Amounts.At(job.AllLoads, 0),
            Loads = _context.InDimensions(job.AllLoads),
            Collected = _context.InDimensions(collected is null ? [] : pickup?.Pickup),
            Pickup = _context.InDimensions(
                _context.Links.DeliveryOf(job) is null ? job.Pickup : []),
            Transfer = TransferOf(job, pickup),
            PublishedTeam = isFree ? -1 : published?.Team ?? -1,
            PublishedStart = published?.Start ?? 0,
            MovePrice = isFree ? 0 : movePrice,
            SkipCost = (job.SkipCost ?? 0) + (isFree ? 0 : movePrice),
            Harm = _harm.Of(job),
            DueDay = job.Due is { } due ? _context.Days.DayOf(due) : int.MaxValue,
            LateCostPerDay = _brief.Problem.LateCostOf(job),
            FirstDay = _firstDay,
            UrgencyPerDay = job is { Urgent: true, SkipCost: null } ? _urgencyPerDay : 0,
        };
    }

    /// <summary>For its own window or pin, or for those of a job that it is linked to.</summary>
    private bool MayHaveToWait(Job job) =>
        _horizon.MayHaveToWait(job)
        || _pins.GetValueOrDefault(job.Id)?.Start is not null
        || job.IsLinked
        || _context.Links.DeliveryOf(job) is not null
        || _context.Links.PartnersOf(job).Any();

    /// <summary>Once a partner's start has come, nothing can start together with it.</summary>
    private List<Assignment> BegunPartnersToMeet(Job job) => _context.Links.PartnersOf(job)
        .Select(partner => _begun.GetValueOrDefault(partner.Id))
        .OfType<Assignment>()
        .Where(row => row.Start > _brief.Now + RoutesSearchModel.Tolerance)
        .ToList();

    private StartLimits FixedLimitsOf(Job job, Pin? pin, List<Assignment> awaited)
    {
        var limits = pin?.Start is { } start ? StartLimits.Exactly(start) : StartLimits.None;
        if (job.LatestEnd is { } end) limits = limits with { EndBy = end };
        foreach (var row in awaited) limits = limits.And(StartLimits.Exactly(row.Start));
        foreach (var earlier in _context.Links.PredecessorsOf(job))
        {
            if (!_begun.TryGetValue(earlier.Id, out var row)) continue;
            limits = limits.And(StartLimits.None with { From = row.End });
        }

        foreach (var later in _begunSuccessors[job.Id])
        {
            limits = limits.And(StartLimits.None with { EndBy = later.Start });
        }

        return limits;
    }

    /// <param name="pickup">The job that picks up for this one, if any does.</param>
    private double[] TransferOf(Job job, Job? pickup)
    {
        if (pickup is not null)
        {
            return Array.ConvertAll(_context.InDimensions(pickup.Pickup), amount => -amount);
        }

        var isCarriedOn = _context.Links.DeliveryOf(job) is { } delivery
            && !_begun.ContainsKey(delivery.Id);
        return _context.InDimensions(isCarriedOn ? job.Pickup : []);
    }
}
