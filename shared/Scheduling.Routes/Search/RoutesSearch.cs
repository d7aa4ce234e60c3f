namespace Replan.Scheduling.Routes;

/// <summary>
/// The default method: a greedy plan, then ruin and recreate on every core, in rounds. On a large plan the threads take a region
/// each; on a small one they race, and now and then all go on from the best.
/// </summary>
internal sealed class RoutesSearch(Day day, SearchSettings settings)
{
    /// <summary>A re-plan is wanted soon, and this much work for each disturbed visit settles it.</summary>
    private const double WorkPerDisturbedVisit = 40;

    /// <summary>
    /// What the proof of a small plan may take, in partial routes and in steps of sharing them out: about 0.1 s.
    /// </summary>
    private const int QuickLabels = 300_000;
    private const double QuickSteps = 3e7;

    /// <summary>The share of the search in which finding room for required jobs comes before cost.</summary>
    private const double PackingShare = 0.6;

    /// <summary>At this much work for each visit, the first temperature is as its parameter says.</summary>
    private const double UsualWorkPerVisit = 4;

    private const double GraceSeconds = 0.05;
    private const int FewestForClusters = 150;

    private const int Rounds = 64;
    private const int RoundsPerRace = 16;

    private readonly Neighbours _neighbours = new(day);
    private readonly Tuning _tuning = new(settings);
    private readonly Budget _budget = settings.Budget;

    public static Method Method { get; } = Method.Of<RoutesProblem>(
        Method.DefaultName,
        "Ruin and recreate with simulated annealing; proves small plans optimal",
        (brief, settings) => new RoutesSearch(new Day(brief), settings).Solve(),
        Tuning.Parameters);

    private Outcome Solve()
    {
        var solution = new Solution(day);
        solution.Load(day.PublishedTours);
        var isFilled = Construction.Fill(solution, () => _budget.IsInterrupted);
        var writer = new PlanWriter(day, _budget);
        var best = writer.Tell(solution.ToDraft());
        if (!isFilled) return writer.Conclude(best, isFilled: false);

        if (day.Brief.Published is null && day.Visits.Length > FewestForClusters) best = writer.Tell(Recluster(solution, best));
        var focus = Disturbance.Around(solution);
        int[] seeds = [.. (focus ?? Enumerable.Range(0, day.Visits.Length)).Where(
            visit => solution.CrewOf[visit] >= 0 || writer.Obstacles.WhyImpossible(visit) is null)];
        if (focus is not null && seeds.Length == 0 && !day.Crews.Any(crew => crew.IsStranded)) return writer.Conclude(best);
        if (day.Visits.Length <= _tuning.ExactUpTo && Exact.StepsFor(day) <= QuickSteps
            && Exact.Solve(day, QuickLabels, _budget) is { } proof)
        {
            return writer.Conclude(proof.Best.Score.Beats(best.Score) ? proof.Best : best, proof: proof);
        }

        if (seeds.Length == 0) return writer.Conclude(best);
        var isSettling = day.ChangeCost > 0 && !Array.Exists(seeds, solution.Missing.Has);
        var share = isSettling ? _budget.Next(WorkPerDisturbedVisit * (seeds.Length + 2)) : _budget;
        solution.Load(Improve(best, seeds, MeanLegCost(solution), share, writer).Tours);

        // The search looks only nearby, so a last look everywhere makes sure that no job that fits is left out.
        var grace = _budget.Elapsed + GraceSeconds;
        isFilled = Construction.Fill(solution, () => _budget.IsInterrupted && _budget.Elapsed > grace);
        return writer.Conclude(solution.ToDraft(), isFilled);
    }

    /// <summary>Leaves the better of the greedy plan and a clustered one in the solution.</summary>
    private Draft Recluster(Solution solution, Draft greedy)
    {
        solution.Load(day.PublishedTours);
        Construction.Cluster(solution, _neighbours, () => _budget.IsInterrupted);
        if (Construction.Fill(solution, () => _budget.IsInterrupted) && solution.Score.Beats(greedy.Score))
        {
            return solution.ToDraft();
        }

        solution.Load(greedy.Tours);
        return greedy;
    }

    private Draft Improve(Draft best, int[] seeds, double scale, Budget budget, PlanWriter writer)
    {
        var rng = new Rng(settings.Seed, -1);
        var threads = settings.Threads;
        var annealers = new Annealer?[threads];
        var lasts = Enumerable.Repeat(best, threads).ToArray();
        var bests = new Draft[threads];

        // With little work for each visit, there is no time to rebuild what a high temperature melts.
        var workPerVisit = budget.Left * Regions.CountFor(best.Tours, threads) / seeds.Length;
        var cold = _tuning.Cold * scale;
        var hot = Math.Max(cold, _tuning.Hot * scale * Math.Clamp(Math.Sqrt(workPerVisit / UsualWorkPerVisit), 0.1, 2));
        for (var round = 0; round < Rounds && !budget.IsOver; round++)
        {
            var heat = (Annealing.Temperature(hot, cold, (double)round / Rounds), Annealing.Temperature(
                hot, cold, (round + 1.0) / Rounds));
            var isPacking = round < PackingShare * Rounds;
            var leader = lasts.Aggregate((a, b) => b.Score.Beats(a.Score) ? b : a);
            if (round == Rounds - 2) leader = best;

            // Every few rounds the threads race even on a large plan, when a job that is left out may fit only in another region.
            var count = seeds.Length < day.Visits.Length / 2 || (leader.Score.Harm > 0 && round % 4 == 0)
                ? 1
                : Regions.CountFor(leader.Tours, threads);
            var regions = count > 1 ? Regions.Cut(day, leader.Tours, count, rng) : null;
            if (regions is not null || round % RoundsPerRace == 0 || round == Rounds - 2) Array.Fill(lasts, leader);
            budget.Part(1.0 / (Rounds - round)).InParallel(threads, (index, own) =>
            {
                var annealer = annealers[index] ??= new Annealer(day, _neighbours, _tuning, new Rng(settings.Seed, index));
                (lasts[index], bests[index]) = annealer.Run(
                    lasts[index].Tours, regions?[index % count], seeds, heat, isPacking, own);
            });
            var found = Combine(bests, regions);
            if (regions is not null) Array.Fill(lasts, Combine(lasts, regions));
            if (found.Score.Beats(best.Score)) best = writer.Tell(found);
        }

        return best;
    }

    /// <summary>The best result for each region, put together.</summary>
    private static Draft Combine(Draft[] results, Region[]? regions)
    {
        var winners = results[..(regions?.Length ?? 1)];
        for (var index = winners.Length; index < results.Length; index++)
        {
            if (results[index].Score.Beats(winners[index % winners.Length].Score))
            {
                winners[index % winners.Length] = results[index];
            }
        }

        return regions is null ? winners[0] : Regions.Join(regions, winners);
    }

    /// <summary>The unit of temperature.</summary>
    private double MeanLegCost(Solution solution)
    {
        var cost = 0.0;
        var legs = 0;
        foreach (var route in solution.Routes.Where(route => route.Count > 0))
        {
            for (var at = 1; at <= route.Count + 1; at++) cost += route.Crew.Price(route.Stops[at].In);
            legs += route.Count + 1;
        }

        return cost > 0 ? cost / legs : Math.Max(1e-3, 0.1 * solution.Score.Cost / day.Visits.Length);
    }
}
