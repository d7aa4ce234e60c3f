namespace Replan.Scheduling.Ships;

/// <summary>
/// Re-plans within slack and modes. Where that cannot keep every rule, it looks for the least
/// harmful plan.
/// </summary>
internal sealed class ReplanSearch(
    Brief<ShipsProblem> brief, IReadOnlyList<CommittedShip> ships, SearchSettings settings)
{
    // Each phase's share of the budget that is left, and of the whole effort.
    private static readonly Phase FirstTry = new(0.3, 0.1);
    private static readonly Phase Main = new(0.6, 0.5);

    private const double LastEffort = 0.4;

    /// <summary>A proved clash skips the main phase, which leaves more for the last.</summary>
    private const double EffortAfterClash = 0.7;

    private int _nextStream;

    public bool HasValid { get; private set; }

    /// <param name="effort">
    /// The most work to spend. It is counted, not timed, so that a cold or busy machine searches as
    /// well.
    /// </param>
    public Outcome Run(Budget whole, double effort)
    {
        List<ShipCycle> cycles = [.. ships.Select(ship => ship.Cycle)];
        var objectives = new SearchObjectives(brief.Problem, cycles, settings.Objectives);
        var weights = ObjectiveWeights.Of(brief.Problem, settings);
        var strict = new ReplanModel(brief, ships, objectives, weights, isLenient: false);
        var checking = ShipsPlanWriter.TimeToCheck(strict.Model, plans: 2);
        var budget = whole.LeavingTimeToCheck(checking);
        var nominal = new ReplanSolution(strict);
        var best = nominal.Snapshot();
        if (best.Harm == 0)
        {
            budget.Found(objectives.FirstValue(nominal.Total().Score));
            var isUndisturbed = strict.MovePrice > 0 && strict.Ranges.All(IsAsPublished);
            if (isUndisturbed) return Conclude(strict, best, []);
        }

        best = Improve(strict, best, budget.Part(FirstTry.Budget), FirstTry.Effort * effort);
        var mayClash = best.Harm > 0 && !budget.IsInterrupted;
        var clashes = mayClash ? ShipsClashes.InReplan(brief, ships) : [];
        if (clashes.Count == 0)
        {
            best = Improve(strict, best, budget.Part(Main.Budget), Main.Effort * effort);
        }

        if (best.Harm == 0)
        {
            return Conclude(strict, Improve(strict, best, budget, LastEffort * effort), []);
        }

        if (budget.IsOver) return Conclude(strict, best, clashes);

        // Every strict timetable lies within the lenient ranges, so the best so far carries over.
        var lenient = new ReplanModel(brief, ships, objectives, weights, isLenient: true);
        var share = clashes.Count > 0 ? EffortAfterClash : LastEffort;
        return Conclude(lenient, Improve(lenient, best, budget, share * effort), clashes);
    }

    /// <summary>Whether no work ahead has had to move, and none is new or newly waiting.</summary>
    private bool IsAsPublished(StartRanges ranges)
    {
        return ranges.Ship.Open.Select(IsUnchanged).All(isUnchanged => isUnchanged);

        bool IsUnchanged(Docking docking, int index)
        {
            var start = ranges.Nominal.Starts[index];
            if (docking.Unmoved is not { } row)
            {
                return docking.IsOptional && start >= brief.Problem.Horizon;
            }

            // Any news may have made room for a ship that waits.
            var mayGoSooner = docking.WaitsSince is not null
                && brief.News.Any(report => report.Type != ReportType.Clock);
            var isSameMode = docking.Variants[ranges.Nominal.Modes[index]].IsDoneLike(row);
            return row.Start == start && isSameMode && !mayGoSooner;
        }
    }

    private Outcome Conclude(
        ReplanModel replan, ReplanCandidate best, IReadOnlyList<string> clashes)
    {
        HasValid = best.Harm == 0;
        return new Outcome([ShipsPlanWriter.Write(replan, best.Timetables)]) { Clashes = clashes };
    }

    private ReplanCandidate Improve(
        ReplanModel replan, ReplanCandidate best, Budget budget, double effort)
    {
        if (budget.IsOver) return best;
        var found = new ReplanCandidate[settings.Threads];
        var firstStream = _nextStream;
        _nextStream += settings.Threads;
        budget.InParallel(settings.Threads, (worker, own) =>
        {
            var rng = new Rng(settings.Seed, firstStream + worker);
            var search = new LargeNeighbourhoodSearch(replan, rng, best);
            search.Run(own, effort);
            found[worker] = search.Best;
        });
        return found.Aggregate(Better);

        static ReplanCandidate Better(ReplanCandidate kept, ReplanCandidate other) =>
            kept.IsBeatenBy(other.Harm, other.Price) ? other : kept;
    }

    private readonly record struct Phase(double Budget, double Effort);
}
