namespace Replan.Scheduling.Shop;

/// <summary>
/// The tuned default. It gives each part of the budget to the search that suits the objectives and the situation.
/// </summary>
internal sealed class ShopSearch
{
    /// <summary>Loading CP-SAT takes about a third of this.</summary>
    private const double LeastWorkForProof = 500;

    /// <summary>With a clash proved, a planner wants to hear of it soon.</summary>
    private const double WorkAfterClash = 250;

    /// <summary>Milliseconds kept back for the checker, which in a large shop needs more than the budget itself keeps.</summary>
    private const double CheckingPerStep = 0.015;

    /// <summary>What one try of annealing needs.</summary>
    private const double WorkPerPairOfSteps = 0.005;

    private readonly SearchSettings _settings;
    private readonly Findings _findings;
    private readonly Floor _floor;
    private readonly Tuning _tuning;
    private int _searches;

    private ShopSearch(Brief<ShopProblem> brief, SearchSettings settings)
    {
        _settings = settings;
        _findings = new Findings(brief, settings);
        _tuning = new Tuning(settings);
        _floor = _findings.Floor;
    }

    public static Method Method { get; } = Method.Of<ShopProblem>(
        Method.DefaultName,
        "Critical-path tabu search with path relinking; annealing for tardiness and re-plans; CP-SAT on small shops.",
        (brief, settings) => new ShopSearch(brief, settings).Solve(),
        Tuning.Parameters);

    /// <summary>The work in which local search usually finds the optimum of a small shop.</summary>
    private double FirstLook => 1 + (0.1 * _floor.Steps.Length * _floor.Steps.Length);

    private Outcome Solve()
    {
        var whole = _settings.Budget;
        var goal = _findings.Goal();
        var starts = FirstSchedules(whole);
        var checking = whole.IsRepeatable ? 0 : Math.Min(0.3 * whole.Left, CheckingPerStep * _floor.Steps.Length);
        var budget = whole.Next(Math.Min(whole.Left - checking, _findings.Clashes.Count > 0 ? WorkAfterClash : whole.Left));
        var best = goal.Best(starts);
        if (_floor.Steps.All(step => step is { Pin: >= 0, Options.Length: 1 })) return Settled(best);
        if (_findings.Measures.Length == 1 || _findings.Clashes.Count > 0)
        {
            return _findings.Conclude([Single(best, goal, budget)]);
        }

        var front = new FrontSearch(_findings, _tuning, _settings);
        if (!_findings.IsSteady)
        {
            return _findings.Conclude(front.Explore([.. starts, .. Corners(starts, budget)], IsSmall(budget)));
        }

        // The plan that is worth its moves is the one to recommend, so no plan that would push it off the front is offered.
        var steady = Improve(best, goal, budget.Part(0.6), _settings.Threads);
        if (steady.Score is { Moves: 0, PinMiss: 0 }) return _findings.Conclude([steady]);
        var point = steady.Score.Point(_findings.Measures);
        var others = front.Explore([steady, .. starts], false)
            .Where(other => !Pareto.Covers(other.Score.Point(_findings.Measures), point));
        return _findings.Conclude([steady, .. others], steady);
    }

    /// <summary>The best in each objective alone, for a front to grow from.</summary>
    private List<Schedule> Corners(List<Schedule> starts, Budget budget) =>
    [
        .. from measure in _findings.Measures
           let goal = _findings.GoalOf(measure)
           let work = Math.Min((measure == Measure.CriticalWorkload ? 0.03 : 0.15) * budget.Left, FirstLook)
           select Improve(goal.Best(starts), goal, budget.Next(work), _settings.Threads),
    ];

    private Outcome Settled(Schedule only)
    {
        _findings.IsComplete = true;
        return _findings.Conclude([only]);
    }

    private List<Schedule> FirstSchedules(Budget budget)
    {
        var builder = new Builder(_floor);
        List<Schedule> starts = [];
        List<Func<Schedule>> rules = _floor.Brief.Published is null
            ? []
            : [() => builder.Mended(), () => builder.PushedLater(starts[0])];
        rules.Add(() => builder.MostWorkFirst(1));
        if (_floor.HasDueDates) rules.AddRange(() => builder.LeastSlackFirst(1), () => builder.WeightiestFirst(1));
        if (_floor.IsFlexible) rules.AddRange(() => builder.MostWorkFirst(Builder.FastestOnly), () => builder.MostWorkFirst(4));
        foreach (var rule in rules.TakeWhile(_ => starts.Count == 0 || !budget.IsInterrupted))
        {
            starts.Add(rule());
            budget.Spend(builder.Work);
        }

        _findings.Found(_findings.Goal().Best(starts));
        return starts;
    }

    private bool IsSmall(Budget budget) =>
        budget.Left >= LeastWorkForProof && _floor.Steps.Length <= (_floor.HasOpenJobs ? 2 : 1) * _tuning.ProofSize;

    private Schedule Single(Schedule best, Goal goal, Budget whole)
    {
        // Among plans that are as good, a planner prefers one that keeps due dates, or else one that ends sooner.
        var first = _findings.Measures[0];
        var second = _floor.HasDueDates && first != Measure.WeightedTardiness ? Measure.WeightedTardiness : Measure.Makespan;
        var tidying = second == first || _findings.IsSteady ? 0 : Math.Min(0.15 * whole.Left, 50 + _floor.Steps.Length);
        var budget = whole.Next(whole.Left - tidying);
        best = IsSmall(budget) ? ImproveAndProve(best, goal, budget) : Improve(best, goal, budget, _settings.Threads);
        if (tidying == 0 || best.Score.PinMiss > 0) return best;
        var tidy = new Goal().With(first, 1e3 * Scale(second) / Scale(first), best.Score[first])
            .With(second, 1, _findings.Least[second]);
        tidy = tidy with { Least = tidy.Cost(_findings.Least) };
        var tidied = Anneal([best], tidy, Scale(second), whole.Next(tidying), _settings.Threads);
        return tidied.Score[first] <= best.Score[first] ? tidied : best;
    }

    /// <summary>
    /// Local search alone finds most small optima at once. CP-SAT then takes one thread, to prove it or do better.
    /// </summary>
    private Schedule ImproveAndProve(Schedule best, Goal goal, Budget budget)
    {
        var threads = _settings.Threads;
        best = Improve(best, goal, budget.Next(Math.Min(0.3 * budget.Left, FirstLook)), threads);
        if (goal.IsMet(best) || budget.IsOver) return best;
        var found = new[] { best, best };
        var isProved = false;
        var seed = NextSeed();
        budget.Part(threads == 1 ? 0.5 : _floor.HasOpenJobs ? 1 : 0.7).InParallel(Math.Min(2, threads), (index, own) =>
        {
            if (index == 0) (found[0], isProved) = Prover.Improve(_findings, best, goal, own, seed);
            else found[1] = Improve(best, goal, own, threads - 1);
            if (index == 0 ? isProved : goal.IsMet(found[1])) own.Finish();
        });
        return isProved ? found[0] : Improve(goal.Best(found), goal, budget, threads);
    }

    private Schedule Improve(Schedule best, Goal goal, Budget budget, int threads)
    {
        if (goal.IsMet(best) || budget.IsOver) return best;
        var measure = goal.Main;
        var isSteady = _findings.IsSteady;
        var scale = Math.Max(Scale(measure), 10 * goal.ChangeCost);
        if (measure == Measure.CriticalWorkload && !isSteady) best = Balance(best, goal, budget.Part(0.7), threads);
        if (!isSteady && (measure == Measure.WeightedTardiness || (measure == Measure.Makespan && _floor.IsPlain)))
        {
            return Relink(best, measure, budget, threads);
        }

        if (measure != Measure.Makespan) return Anneal([best], goal, scale, budget, threads);

        // Tabu search moves nearly everything, which must be able to pay.
        best = Anneal([best], goal, scale, budget.Part(0.2), threads);
        if (goal.IsMet(best)) return best;
        var couldPay = goal.Cost(best.Score) > _findings.Least.Makespan + (0.8 * goal.ChangeCost * _floor.Steps.Length);
        var afresh = couldPay ? Relink(best, measure, budget.Part(0.5), threads) : best;
        return Anneal([goal.Best(best, afresh), afresh], goal, scale, budget, threads);
    }

    private Schedule Relink(Schedule start, Measure measure, Budget budget, int threads) =>
        new Relinking(_floor, _tuning, _findings.GoalOf(measure), _tuning.Heat * Scale(measure), NextSeed())
            .Improve(start, budget, threads, _findings.Found);

    /// <summary>Tries again and again to bring every machine below the best critical workload so far.</summary>
    private Schedule Balance(Schedule best, Goal goal, Budget budget, int threads)
    {
        var stint = Math.Max(0.05, budget.Left / 30);
        var results = new Schedule[threads];
        while (!goal.IsMet(best) && !budget.IsOver)
        {
            var seed = NextSeed();
            var cap = best.Score.CriticalWorkload;
            budget.Next(stint).InParallel(threads, (index, own) =>
            {
                var rng = new Rng(seed, index);
                var aim =
                    new Aim(0.1 * rng.NextDouble(), cap - 1 - (long)(Math.Pow(rng.NextDouble(), 3) * (cap - goal.Least)), 1);
                results[index] =
                    new Decoder(_floor).Decode(new Balancer(_floor, rng).Improve(best, aim, 0.3 * rng.NextDouble(), own));
                own.Spend(0.05);
            });
            _findings.Found(best = goal.Best([best, .. results]));
        }

        return best;
    }

    /// <summary>
    /// As many tries as the shop's size leaves time for, at several temperatures, and then a cooler round from the best of them.
    /// </summary>
    private Schedule Anneal(Schedule[] starts, Goal goal, double scale, Budget budget, int threads)
    {
        var best = goal.Best(starts);
        var results = new Schedule[threads];
        var trying = budget.Part(0.7);
        var tries = (int)Math.Clamp(trying.Left / (0.1 + (WorkPerPairOfSteps * Math.Pow(_floor.Steps.Length, 2))), 1, 100);
        for (var done = 0; done < tries; done++)
        {
            var heat = _tuning.Heat * (1 << (done % 3));
            Round(index => starts[(index + done) % starts.Length], heat, trying.Part(1.0 / (tries - done)));
        }

        Round(_ => best, _tuning.Heat / 4, budget.Part(1));
        return best;

        void Round(Func<int, Schedule> startOf, double heat, Budget round)
        {
            if (goal.IsMet(best) || budget.IsOver) return;
            var seed = NextSeed();
            round.InParallel(threads, (index, own) =>
            {
                var annealer = new Annealer(_floor, new Rng(seed, index));
                results[index] = annealer.Improve(
                    startOf(index), goal, heat * scale, own, _findings.IsSteady ? null : _findings.Found);
                if (goal.IsMet(results[index])) own.Finish();
            });
            _findings.Found(best = goal.Best([best, .. results]));
        }
    }

    /// <summary>About how much one move changes a measure.</summary>
    private double Scale(Measure measure) => measure == Measure.WeightedTardiness && _floor.HasDueDates
        ? 4 * _floor.MeanTime * _floor.Jobs.Where(job => job.Weight > 0).Average(job => job.Weight)
        : _floor.MeanTime * 0.2;

    private int NextSeed() => (int)new Rng(_settings.Seed, _searches++).NextBits();
}
