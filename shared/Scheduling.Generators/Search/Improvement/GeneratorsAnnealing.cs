namespace Replan.Scheduling.Generators;

/// <summary>The best plan of one model, and the coolings on every thread that better it.</summary>
internal sealed class GeneratorsAnnealing
{
    /// <summary>The price of harm at which an improving round begins, in temperatures.</summary>
    private const double FirstHarmPrice = 8;

    // A repair's price of harm is the hard one over this, and its temperatures are shares of that.
    private const double RepairDiscount = 1000;
    private const double RepairHot = 0.1;
    private const double RepairCold = 0.015;

    // Shares of a budget. The rest of a round is for the descent that ends it.
    private const double FirstDescentShare = 0.1;
    private const double CoolingShare = 0.98;

    private readonly GeneratorsSearchSettings _settings;
    private readonly GeneratorsSolution _solution;
    private readonly PopulationAnnealing[] _populations;
    private readonly double _hot;
    private readonly double _cold;
    private readonly int _seed;

    /// <summary>The last round never found its way back to a valid plan.</summary>
    private bool _endedBroken;

    /// <summary>Builds the first plan.</summary>
    public GeneratorsAnnealing(
        GeneratorsSearchModel model,
        GeneratorsSearchSettings settings,
        int seed,
        int threads,
        Budget budget)
    {
        Model = model;
        _settings = settings;
        _seed = seed;
        _solution = new GeneratorsSolution(model);
        var typical = model.Brief.Problem.TypicalOutageCost;
        var changeCost = model.Outages.Select(outage => outage.ChangeCost).DefaultIfEmpty().Max();
        _hot = settings.Hot * Math.Max(typical, changeCost);
        _cold = settings.Hot * settings.Cold * typical;
        var pairs = SwapPairs.Of(model.Outages);
        _populations =
        [
            .. from thread in Enumerable.Range(0, threads)
               select new PopulationAnnealing(model, new Rng(seed, thread), settings, pairs),
        ];
        Best = GeneratorsConstruction.Build(_solution, budget);
        Descent.Improve(Best, _solution, budget.Part(FirstDescentShare));
    }

    public GeneratorsSearchModel Model { get; }

    public Candidate Best { get; }

    /// <summary>Whether a harmless plan keeps every rule, so the budget may hear of it.</summary>
    public bool CanBeValid { get; init; }

    /// <summary>No plan costs less than this.</summary>
    public double Bound { get; set; } = double.NegativeInfinity;

    public bool IsOptimal => ReachesBound(Best);

    public static GeneratorsAnnealing OnOneThread(
        GeneratorsSearchModel model, int seed, Budget budget) =>
        new(model, GeneratorsSearchSettings.Default, seed, threads: 1, budget);

    /// <summary>
    /// Lowers the cost. Plans may pass through breaches, at a price. Where the last round ended
    /// with every plan broken, half of this one allows no breach.
    /// </summary>
    public void Improve(Budget budget)
    {
        if (_endedBroken) Polish(budget.Part(0.5));
        var cooling = new Cooling(_hot, _cold, FirstHarmPrice * _hot, IsPriceSteered: true);
        Round(cooling, budget, ReachesBound);
        _endedBroken = _populations.All(population => population.ValidShare == 0);
    }

    /// <summary>Anneals the harm, with the cost as a tie-break, until there is none.</summary>
    public void Repair(Budget budget)
    {
        var price = Model.HardPrice() / RepairDiscount;
        var hot = RepairHot * price;
        var cold = RepairCold * price;
        var cooling = new Cooling(hot, cold, price, IsPriceSteered: false);
        Round(cooling, budget, plan => plan.IsHarmless);
    }

    /// <summary>Lowers the cost without adding any harm.</summary>
    public void Polish(Budget budget)
    {
        var cooling = new Cooling(_hot, _cold, Model.HardPrice(), IsPriceSteered: false);
        Round(cooling, budget, ReachesBound);
    }

    /// <summary>
    /// Starts each waiting repair sooner, by bisection on its deadline. Annealing alone would not:
    /// every other outage in the way must move before anything is gained.
    /// </summary>
    public void BringRepairsForward(double workPerTry, Budget budget)
    {
        foreach (var (index, outage) in Model.Outages.Index())
        {
            var earliest = outage.First;
            while (outage.WaitCost > 0 && earliest < Best.Starts[index] && !budget.IsOver)
            {
                var deadline = (earliest + Best.Starts[index] - 1) / 2;
                var model = Model.WithStarts(index, outage.First, deadline);
                var slice = budget.Next(workPerTry);
                var threads = _populations.Length;
                var trial = new GeneratorsAnnealing(model, _settings, _seed, threads, slice);
                trial.Repair(slice);
                if (trial.Best.IsHarmless) trial.Polish(budget.Next(workPerTry / 4));
                Offer(trial.Best.Starts);
                if (Best.Starts[index] > deadline) earliest = deadline + 1;
            }
        }
    }

    public void Offer(int[] starts)
    {
        _solution.Load(starts);
        Best.Offer(_solution);
    }

    private bool ReachesBound(Candidate plan) =>
        plan.IsHarmless && plan.Cost <= Bound + Tolerances.Rule;

    private void Round(Cooling cooling, Budget budget, Func<Candidate, bool> isEnough)
    {
        if (Model.Outages.Length == 0 || isEnough(Best) || budget.IsOver) return;
        budget.Part(CoolingShare).InParallel(
            _populations.Length,
            (thread, own) => _populations[thread].Cool(Best, cooling, own, AfterStep));
        foreach (var population in _populations) Best.Offer(population.Best);
        Descent.Improve(Best, _solution, budget);
        if (CanBeValid) Best.Announce(Model, budget);

        void AfterStep(Candidate plan, Budget own)
        {
            if (CanBeValid) plan.Announce(Model, own);
            if (isEnough(plan)) own.Finish();
        }
    }
}
