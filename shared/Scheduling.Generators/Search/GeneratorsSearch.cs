namespace Replan.Scheduling.Generators;

/// <summary>
/// The default method: find a valid plan or the reason why there is none, bound it, and anneal it in growing rounds.
/// </summary>
internal sealed class GeneratorsSearch(Brief<GeneratorsProblem> brief, SearchSettings settings)
{
    /// <summary>Each round is this many times the one before, so a good plan is at hand early and little is lost to it.</summary>
    private const double Growth = 8;

    private readonly Budget _budget = settings.Budget;
    private readonly Tuning _tuning = new(settings.Number);

    public static Method Method { get; } = Method.Of<GeneratorsProblem>(
        Method.DefaultName,
        "Population annealing on every core, with a proved bound",
        (brief, settings) => new GeneratorsSearch(brief, settings).Run(),
        Tuning.Parameters);

    /// <summary>The work of a short round, which grows with the problem.</summary>
    private double ShortRound => 10 + (brief.Outline.Tasks.Count * Math.Max(1, brief.Problem.Periods / 100.0) / 10);

    private Outcome Run()
    {
        var grid = GridBuilder.Build(brief);
        var clashes = Clashes.Find(grid, _budget);
        if (clashes.Count > 0) return LeastHarmful(clashes, null);

        var annealer = Start(grid, canBeValid: true);
        RepairInRounds(annealer, _budget.Part(0.4).Next(8 * ShortRound));
        if (!annealer.Best.IsHarmless) clashes = ClashCore.Decide(annealer, _budget.Part(0.4), settings.Seed, settings.Threads);
        if (clashes.Count == 0) RepairInRounds(annealer, _budget.Part(0.7));
        return annealer.Best.IsHarmless ? Optimise(annealer) : LeastHarmful(clashes, annealer);
    }

    private Annealer Start(Grid grid, bool canBeValid)
    {
        var annealer = new Annealer(grid, _tuning, settings.Seed, settings.Threads, _budget) { CanBeValid = canBeValid };
        if (canBeValid) annealer.Best.Announce(grid, _budget);
        return annealer;
    }

    private void RepairInRounds(Annealer annealer, Budget budget)
    {
        for (var work = ShortRound / 4; !annealer.Best.IsHarmless && !budget.IsOver; work *= 3)
        {
            annealer.Repair(budget.Next(work));
        }
    }

    private Outcome Optimise(Annealer annealer)
    {
        var grid = annealer.Grid;
        annealer.Best.Announce(grid, _budget);
        var level = new LevelBound(grid);
        var bound = Prove(annealer, level.Raise(_budget.Part(0.02).Next(5 * ShortRound)));
        annealer.Hasten(2 * ShortRound, _budget.Part(0.4));
        annealer.Improve(_budget.Part(0.03).Next(ShortRound));
        if (!annealer.IsOptimal && ExactSearch.Finish(grid, annealer.Best, _budget.Part(0.05).Next(30 * ShortRound)))
        {
            annealer.Bound = annealer.Best.Cost;
            annealer.Best.Announce(grid, _budget);
            if (!grid.HasTolls) bound = Prove(annealer, annealer.Best.Cost);
        }

        if (brief.Published is not null && brief.ChangeCost > 0)
        {
            UntilSettled(annealer, annealer.Improve);
        }
        else if (!annealer.IsOptimal)
        {
            var squares = annealer.Best.Cost - grid.TollOf(annealer.Best.Starts);
            bound = Prove(annealer, Math.Max(bound, LumpBound.Raise(grid, level.Prices, squares, _budget.Part(0.04))));
            var rounds = (int)Math.Log(Math.Max(1, _budget.Left / ShortRound / Growth), Growth);
            for (var left = rounds; left >= 0; left--) annealer.Improve(_budget.Part(Math.Pow(Growth, -left)));
        }

        return new Outcome([grid.PlanOf(annealer.Best.Starts)])
        {
            Bounds = new Dictionary<string, double> { [GeneratorsProblem.SquaredReserve] = bound },
            IsProvedOptimal = annealer.IsOptimal,
        };
    }

    /// <summary>Tolls are never negative, so a bound on the squared reserve is one on the cost too.</summary>
    private double Prove(Annealer annealer, double bound)
    {
        if (annealer.Grid.IsWhole) bound = Math.Ceiling(bound);
        annealer.Bound = Math.Max(annealer.Bound, bound);
        _budget.Proved(bound);
        return bound;
    }

    /// <summary>Someone waits for a re-plan, so it ends when a round gains next to nothing, or when patience runs out.</summary>
    private void UntilSettled(Annealer annealer, Action<Budget> round)
    {
        var worthwhile = 0.05 * Math.Max(brief.ChangeCost, brief.Problem.TypicalDent);
        var used = _budget.IsRepeatable ? _budget.Spent : 1000 * _budget.Elapsed;
        var allowance = _budget.Next(Math.Max(4 * ShortRound, (_tuning.Patience * (400 + (10 * ShortRound))) - used));
        while (!annealer.IsOptimal && !allowance.IsOver)
        {
            var cost = annealer.Best.Cost;
            var harm = annealer.Best.Harm;
            round(allowance.Next(_tuning.Patience * 8 * ShortRound));
            if (annealer.Best.Harm > harm - Board.Harmless && annealer.Best.Cost > cost - worthwhile) return;
        }
    }

    /// <summary>Lets outages leave their windows too, as a late outage does less harm than one without crew or reserve.</summary>
    private Outcome LeastHarmful(IReadOnlyList<string> clashes, Annealer? strict)
    {
        if (strict is not null && _budget.IsOver)
        {
            return new Outcome([strict.Grid.PlanOf(strict.Best.Starts)]) { Clashes = clashes };
        }

        var annealer = Start(GridBuilder.Build(brief, widening: GeneratorsReader.MostPeriods), canBeValid: clashes.Count == 0);
        if (strict is not null) annealer.Offer(strict.Best.Starts);
        RepairInRounds(annealer, clashes.Count == 0 ? _budget.Part(0.8) : _budget.Part(0.5).Next(6 * ShortRound));
        UntilSettled(annealer, annealer.Best.IsHarmless ? annealer.Improve : annealer.Polish);
        return new Outcome([annealer.Grid.PlanOf(annealer.Best.Starts)]) { Clashes = clashes };
    }
}
