namespace Replan.Scheduling.Ships;

/// <summary>Re-plans within slack and modes; where that cannot keep every rule, it looks for the least harmful plan.</summary>
internal sealed class Replanner(Brief<ShipsProblem> brief, IReadOnlyList<Standing> ships, SearchSettings settings)
{
    private int _streams;

    public bool HasValid { get; private set; }

    /// <param name="effort">
    /// The most work to spend. It is counted, not timed, so that a cold or busy machine searches as well.
    /// </param>
    public Outcome Run(Budget whole, double effort)
    {
        var goals = new Goals(brief.Problem, [.. ships.Select(ship => ship.Rota)], settings.Objectives);
        var weights = Preference.Of(brief.Problem, settings);
        var voyage = new Voyage(brief, ships, goals, weights, isLenient: false);
        var budget = Harvest.LeavingTimeToCheck(whole, voyage.Yard, plans: 2);
        var nominal = new Convoy(voyage, new Rng(settings.Seed));
        var best = nominal.Propose();
        if (best.Harm == 0) budget.Found(goals.FirstValue(nominal.Total().Tally));
        if (best.Harm == 0 && voyage.MovePrice > 0 && IsAsPublished(voyage)) return Conclude(voyage, best, []);

        best = Improve(voyage, best, budget.Part(0.3), 0.1 * effort);
        var clashes = best.Harm == 0 || budget.IsInterrupted ? [] : Clashes.InReplan(brief, ships);
        if (clashes.Count == 0) best = Improve(voyage, best, budget.Part(0.6), 0.5 * effort);
        if (best.Harm == 0) return Conclude(voyage, Improve(voyage, best, budget, 0.4 * effort), []);
        if (budget.IsOver) return Conclude(voyage, best, clashes);

        // Every strict course lies within the lenient corridors, so the best so far carries over.
        var lenient = new Voyage(brief, ships, goals, weights, isLenient: true);
        return Conclude(lenient, Improve(lenient, best, budget, (clashes.Count > 0 ? 0.7 : 0.4) * effort), clashes);
    }

    /// <summary>Whether no work ahead has had to move, and none is new or waiting for its place.</summary>
    private bool IsAsPublished(Voyage voyage) => voyage.Corridors.All(corridor => corridor.Ship.Open.Index().All(open =>
        open.Item.Unmoved is { } row
            ? row.Start == corridor.Nominal.Starts[open.Index] && (row.Mode ?? 0) == corridor.Nominal.Modes[open.Index]
                && (open.Item.WaitsSince is null || brief.News.All(report => report.Type == ReportType.Clock))
            : open.Item.IsOptional && corridor.Nominal.Starts[open.Index] >= brief.Problem.Horizon));

    private Outcome Conclude(Voyage voyage, Proposal best, IReadOnlyList<string> clashes)
    {
        HasValid = best.Harm == 0;
        return new Outcome([voyage.ToPlan(best.Courses)]) { Clashes = clashes };
    }

    private Proposal Improve(Voyage voyage, Proposal best, Budget budget, double effort)
    {
        if (budget.IsOver) return best;
        var found = new Proposal[settings.Threads];
        var firstStream = _streams;
        _streams += settings.Threads;
        budget.InParallel(settings.Threads, (worker, own) =>
        {
            var negotiation = new Negotiation(voyage, new Rng(settings.Seed, firstStream + worker), best);
            negotiation.Run(own, effort);
            found[worker] = negotiation.Best;
        });
        return found.Aggregate((kept, other) => kept.IsBeatenBy(other.Harm, other.Price) ? other : kept);
    }
}
