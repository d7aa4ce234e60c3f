namespace Replan.Scheduling.Fleet;

/// <summary>
/// Tells whether a fleet is congested, and if so runs <see cref="PenaltyAnnealing"/> on every
/// thread and turns what it finds into solutions that overbook nothing.
/// </summary>
/// <param name="planner">Its solution is used as scratch.</param>
internal sealed class CongestionSearch(
    FleetSearchModel model, VehiclePlanner planner, Prices prices, SearchSettings settings)
{
    /// <summary>
    /// The share of the budget for the ordinary search that tests for congestion.
    /// </summary>
    public const double ProbeShare = 0.06;

    /// <summary>
    /// The share for this search. The ordinary one polishes its result in the rest.
    /// </summary>
    public const double Share = 0.88;

    /// <summary>The price of a team's day, in the cost of such a day, that marks a queue.</summary>
    private const double QueuePrice = 0.25;

    /// <summary>The gap that the ordinary search leaves only in a congested fleet.</summary>
    private const double CongestedGap = 0.02;

    /// <summary>The streams of the threads count down from this one.</summary>
    private const int BookingStream = -10;

    private readonly Rng _rng = new(settings.Seed, BookingStream);

    /// <summary>
    /// Whether a solution is far from its bound while work queues for some team, and there is time.
    /// </summary>
    public bool IsCalledFor(in Score score, double bound, Budget budget)
    {
        if (model.Resolution.IsHours || model.HasUncertainJobs) return false;
        var isFar = score is not { Harm: 0, Shortfall: 0 }
            || planner.Weights.CostOf(score) > (1 + CongestedGap) * bound;
        var dearest = prices.Rows.Take(model.Workshops.Length).Max(row => row.Append(0).Max());
        var hasQueue = dearest >= QueuePrice * planner.Weights.Unit;
        return isFar && hasQueue && budget.Left >= PenaltyAnnealing.LeastWorkFor(model);
    }

    /// <param name="onFound">Shown the solution of each thread.</param>
    public void Run(Budget budget, Action<FleetSolution> onFound)
    {
        if (PlanEachAlone() is not { } start) return;
        var found = new List<Booking>[settings.Threads];
        budget.InParallel(found.Length, (worker, own) =>
        {
            var rng = new Rng(settings.Seed, BookingStream - 1 - worker);
            var annealing = new PenaltyAnnealing(model, planner.Weights, start, prices, rng);
            annealing.Run(own);
            found[worker] = annealing.Best;
        });
        foreach (var visits in found)
        {
            BookWhatFits(visits);
            var construction = new FleetConstruction(model, planner, _rng);
            if (construction.TryBookRest(budget)) onFound(planner.Solution);
        }
    }

    /// <summary>
    /// Every vehicle's visits as if it had the workshops to itself. Null if one must break a rule
    /// even so.
    /// </summary>
    private List<Booking>? PlanEachAlone()
    {
        planner.Solution.CopyFrom(FleetSolution.Empty(model));
        List<Booking> visits = [];
        for (var vehicle = 0; vehicle < model.Vehicles.Length; vehicle++)
        {
            var earlier = visits.Count;
            planner.Book(vehicle, visits, _rng);
            foreach (var visit in visits[earlier..]) planner.Solution.Remove(visit);
        }

        var jobsPlanned = visits.Where(visit => visit.Harm == 0)
            .Sum(visit => model.GroupOf(visit).Jobs.Length);
        return jobsPlanned == model.Jobs.Sum(jobs => jobs.Count) ? visits : null;
    }

    /// <summary>In order of start, any free team serves, unless one is blocked or pinned.</summary>
    private void BookWhatFits(List<Booking> visits)
    {
        planner.Solution.CopyFrom(FleetSolution.Empty(model));
        foreach (var visit in visits.OrderBy(visit => visit.Start))
        {
            planner.BookWhatFits(visit.Vehicle, [visit]);
        }
    }
}
