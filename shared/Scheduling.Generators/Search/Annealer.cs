namespace Replan.Scheduling.Generators;

/// <summary>The best plan of one grid, and the rounds of cooling on every thread that better it.</summary>
internal sealed class Annealer
{
    private readonly Tuning _tuning;
    private readonly Board _board;
    private readonly Population[] _populations;
    private readonly double _hot;
    private readonly double _cold;
    private readonly int _seed;
    private bool _wasLost;

    /// <summary>Builds the first plan.</summary>
    public Annealer(Grid grid, Tuning tuning, int seed, int threads, Budget budget)
    {
        Grid = grid;
        _tuning = tuning;
        _board = new Board(grid);
        _seed = seed;
        var dent = grid.Brief.Problem.TypicalDent;
        var changeCost = grid.Blocks.Select(block => block.ChangeCost).DefaultIfEmpty().Max();
        _hot = tuning.Hot * Math.Max(dent, changeCost);
        _cold = tuning.Hot * tuning.Cold * dent;
        var partners = Partners.Of(grid.Blocks);
        _populations = [.. Enumerable.Range(0, threads).Select(i => new Population(grid, new Rng(seed, i), tuning, partners))];
        Best = Construction.Build(_board, budget);
        Construction.Settle(_board, Best, budget.Part(0.1));
    }

    public Grid Grid { get; }

    public Candidate Best { get; }

    /// <summary>Whether a plan without harm keeps every rule, so that the budget may be told of it.</summary>
    public bool CanBeValid { get; init; }

    /// <summary>No plan costs less than this.</summary>
    public double Bound { get; set; } = double.NegativeInfinity;

    public bool IsOptimal => Reaches(Best);

    /// <summary>
    /// Lowers the cost. Plans may pass through breaches, at a price. Where the last round never found its way back to a
    /// valid plan, half of this one allows no breach.
    /// </summary>
    public void Improve(Budget budget)
    {
        if (_wasLost) Polish(budget.Part(0.5));
        Round(new Cooling(_hot, _cold, HarmPrice: 8 * _hot, IsPriceSteered: true), budget, Reaches);
        _wasLost = _populations.All(population => population.ValidShare == 0);
    }

    /// <summary>Anneals the harm, with the cost as a tie-break, until there is none.</summary>
    public void Repair(Budget budget)
    {
        var price = Construction.HardPrice(Grid) / 1000;
        Round(new Cooling(0.1 * price, 0.015 * price, price, IsPriceSteered: false), budget, plan => plan.IsHarmless);
    }

    /// <summary>Lowers the cost without adding any harm.</summary>
    public void Polish(Budget budget) =>
        Round(new Cooling(_hot, _cold, Construction.HardPrice(Grid), IsPriceSteered: false), budget, Reaches);

    /// <summary>
    /// Brings each waiting repair forward, by bisection on its deadline. Annealing alone would not: every other outage in
    /// the way must move before anything is gained.
    /// </summary>
    public void Hasten(double workPerTry, Budget budget)
    {
        foreach (var (index, block) in Grid.Blocks.Index().Where(entry => entry.Item.WaitCost > 0))
        {
            for (var earliest = block.First; earliest < Best.Starts[index] && !budget.IsOver;)
            {
                var deadline = (earliest + Best.Starts[index] - 1) / 2;
                var slice = budget.Next(workPerTry);
                var trial = new Annealer(
                    Grid.WithStarts(index, block.First, deadline), _tuning, _seed, _populations.Length, slice);
                trial.Repair(slice);
                if (trial.Best.IsHarmless) trial.Polish(budget.Next(workPerTry / 4));
                Offer(trial.Best.Starts);
                if (Best.Starts[index] > deadline) earliest = deadline + 1;
            }
        }
    }

    public void Offer(int[] starts)
    {
        _board.Load(starts);
        Best.Offer(_board);
    }

    private bool Reaches(Candidate plan) => plan.IsHarmless && plan.Cost <= Bound + 1e-4;

    private void Round(Cooling cooling, Budget budget, Func<Candidate, bool> isEnough)
    {
        if (Grid.Blocks.Length == 0 || isEnough(Best) || budget.IsOver) return;
        budget.Part(0.98)
            .InParallel(_populations.Length, (thread, own) => _populations[thread].Cool(Best, cooling, own, AfterStep));
        foreach (var population in _populations) Best.Offer(population.Best);
        Construction.Settle(_board, Best, budget);
        if (CanBeValid) Best.Announce(Grid, budget);

        void AfterStep(Candidate plan, Budget own)
        {
            if (CanBeValid) plan.Announce(Grid, own);
            if (isEnough(plan)) own.Finish();
        }
    }
}
