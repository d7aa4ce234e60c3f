namespace Replan.Scheduling.Generators;

/// <summary>
/// The default method: find a valid plan or the reason why there is none, bound it, and anneal it
/// in growing rounds.
/// </summary>
internal sealed class GeneratorsSearch(Brief<GeneratorsProblem> brief, SearchSettings settings)
{
    /// <summary>
    /// Each round is this many times the one before, so a good plan is at hand early and little is
    /// lost to it.
    /// </summary>
    private const double Growth = 8;

    private const double RepairGrowth = 3;

    /// <summary>A round that gains less than this share of one move ends a re-plan.</summary>
    private const double WorthwhileGain = 0.05;

    // At the usual patience, a re-plan ends after this much work and so many short rounds more.
    private const double ReplanWork = 400;
    private const double ReplanShortRounds = 10;

    // In short rounds: the least that a re-plan gets, each of its rounds, and each try to bring a
    // repair forward.
    private const double LeastReplanShortRounds = 4;
    private const double ShortRoundsPerReplanRound = 8;
    private const double ShortRoundsPerDeadline = 2;

    // The phases, in the order in which they run.
    private static readonly Phase FirstRepair = new(0.4, ShortRounds: 8);
    private static readonly Phase Decision = new(0.4);
    private static readonly Phase LongRepair = new(0.7);
    private static readonly Phase Levelling = new(0.02, ShortRounds: 5);
    private static readonly Phase RepairsForward = new(0.4);
    private static readonly Phase FirstCooling = new(0.03, ShortRounds: 1);
    private static readonly Phase Branching = new(0.05, ShortRounds: 30);
    private static readonly Phase Decomposition = new(0.04);
    private static readonly Phase WidenedRepair = new(0.8);
    private static readonly Phase RepairAfterClash = new(0.5, ShortRounds: 6);

    private readonly Budget _budget = settings.Budget;
    private readonly GeneratorsSearchSettings _settings = new(settings.Number);

    /// <summary>The best that is proved of the squared reserve.</summary>
    private double _bound;

    public static Method Method { get; } = Method.Of<GeneratorsProblem>(
        Method.DefaultName,
        "Population annealing on every core, with a proved bound",
        (brief, settings) => new GeneratorsSearch(brief, settings).Run(),
        GeneratorsSearchSettings.Parameters);

    /// <summary>The work of a short round, which grows with the problem.</summary>
    private double ShortRound =>
        10 + (brief.Outline.Tasks.Count * Math.Max(1, brief.Problem.Periods / 100.0) / 10);

    private Outcome Run()
    {
        var model = GeneratorsSearchModelBuilder.Build(brief);
        var clashes = GeneratorsClashes.Find(model, _budget);
        if (clashes.Count > 0) return LeastHarmful(clashes, strict: null);

        var annealing = Start(model, canBeValid: true);
        RepairInRounds(annealing, BudgetFor(FirstRepair));
        if (!annealing.Best.IsHarmless)
        {
            var (starts, proof) =
                MinimalClash.Decide(model, BudgetFor(Decision), settings.Seed, settings.Threads);
            if (starts is not null) annealing.Offer(starts);
            clashes = proof;
        }

        if (clashes.Count == 0) RepairInRounds(annealing, BudgetFor(LongRepair));
        return annealing.Best.IsHarmless ? Optimise(annealing) : LeastHarmful(clashes, annealing);
    }

    private GeneratorsAnnealing Start(GeneratorsSearchModel model, bool canBeValid)
    {
        var annealing =
            new GeneratorsAnnealing(model, _settings, settings.Seed, settings.Threads, _budget)
            {
                CanBeValid = canBeValid,
            };
        if (canBeValid) annealing.Best.Announce(model, _budget);
        return annealing;
    }

    private void RepairInRounds(GeneratorsAnnealing annealing, Budget budget)
    {
        var work = ShortRound / 4;
        while (!annealing.Best.IsHarmless && !budget.IsOver)
        {
            annealing.Repair(budget.Next(work));
            work *= RepairGrowth;
        }
    }

    private Outcome Optimise(GeneratorsAnnealing annealing)
    {
        var model = annealing.Model;
        var best = annealing.Best;
        best.Announce(model, _budget);
        var lowerBound = new GeneratorsLowerBound(model);
        SetBound(annealing, lowerBound.ByLevelling(BudgetFor(Levelling)));
        var workPerTry = ShortRoundsPerDeadline * ShortRound;
        annealing.BringRepairsForward(workPerTry, BudgetFor(RepairsForward));
        annealing.Improve(BudgetFor(FirstCooling));
        if (!annealing.IsOptimal && BranchAndBound.TryToFinish(model, best, BudgetFor(Branching)))
        {
            annealing.Bound = best.Cost;
            best.Announce(model, _budget);
            if (!model.HasStartCosts) SetBound(annealing, best.Cost);
        }

        if (brief.Published is not null && brief.ChangeCost > 0)
        {
            RepeatUntilSettled(annealing, annealing.Improve);
        }
        else if (!annealing.IsOptimal)
        {
            var known = best.SquaredReserve(model);
            var decomposed = lowerBound.ByDecomposition(known, BudgetFor(Decomposition));
            SetBound(annealing, Math.Max(_bound, decomposed));
            ImproveInGrowingRounds(annealing);
        }

        return new Outcome([GeneratorsPlanWriter.Write(model, best.Starts)])
        {
            Bounds = new Dictionary<string, double> { [GeneratorsProblem.SquaredReserve] = _bound },
            IsProvedOptimal = annealing.IsOptimal,
        };
    }

    /// <summary>Start costs are never negative, so this bounds the whole cost too.</summary>
    private void SetBound(GeneratorsAnnealing annealing, double squaredReserve)
    {
        _bound = annealing.Model.IsWhole ? Math.Ceiling(squaredReserve) : squaredReserve;
        annealing.Bound = Math.Max(annealing.Bound, _bound);
        _budget.Proved(_bound);
    }

    private void ImproveInGrowingRounds(GeneratorsAnnealing annealing)
    {
        var rounds = (int)Math.Log(Math.Max(1, _budget.Left / ShortRound / Growth), Growth);
        for (var left = rounds; left >= 0; left--)
        {
            annealing.Improve(_budget.Part(Math.Pow(Growth, -left)));
        }
    }

    /// <summary>
    /// Someone waits for a re-plan, so it ends when a round gains next to nothing, or when patience
    /// runs out.
    /// </summary>
    private void RepeatUntilSettled(GeneratorsAnnealing annealing, Action<Budget> round)
    {
        var best = annealing.Best;
        var move = Math.Max(brief.ChangeCost, brief.Problem.TypicalOutageCost);
        var used = _budget.IsRepeatable ? _budget.Spent : 1000 * _budget.Elapsed;
        var allowed = _settings.Patience * (ReplanWork + (ReplanShortRounds * ShortRound));
        var budget = _budget.Next(Math.Max(LeastReplanShortRounds * ShortRound, allowed - used));
        while (!annealing.IsOptimal && !budget.IsOver)
        {
            var worthwhileCost = best.Cost - (WorthwhileGain * move);
            var worthwhileHarm = best.Harm - GeneratorsSolution.Harmless;
            round(budget.Next(_settings.Patience * ShortRoundsPerReplanRound * ShortRound));
            if (best.Harm > worthwhileHarm && best.Cost > worthwhileCost) return;
        }
    }

    /// <summary>
    /// Lets outages leave their windows too, as a late outage does less harm than one without crew
    /// or reserve.
    /// </summary>
    /// <param name="strict">The search within the windows, if there has been one.</param>
    private Outcome LeastHarmful(IReadOnlyList<string> clashes, GeneratorsAnnealing? strict)
    {
        if (strict is not null && _budget.IsOver) return OutcomeOf(strict);
        var isUndecided = clashes.Count == 0;
        var model = GeneratorsSearchModelBuilder.Build(brief, GeneratorsReader.MostPeriods);
        var annealing = Start(model, canBeValid: isUndecided);
        if (strict is not null) annealing.Offer(strict.Best.Starts);
        RepairInRounds(annealing, BudgetFor(isUndecided ? WidenedRepair : RepairAfterClash));
        Action<Budget> round = annealing.Best.IsHarmless ? annealing.Improve : annealing.Polish;
        RepeatUntilSettled(annealing, round);
        return OutcomeOf(annealing);

        Outcome OutcomeOf(GeneratorsAnnealing done) =>
            new([GeneratorsPlanWriter.Write(done.Model, done.Best.Starts)]) { Clashes = clashes };
    }

    private Budget BudgetFor(Phase phase)
    {
        var part = _budget.Part(phase.Share);
        return phase.ShortRounds is { } rounds ? part.Next(rounds * ShortRound) : part;
    }

    /// <param name="Share">Of the budget that is left.</param>
    /// <param name="ShortRounds">It gets no more work than so many short rounds.</param>
    private readonly record struct Phase(double Share, double? ShortRounds = null);
}
