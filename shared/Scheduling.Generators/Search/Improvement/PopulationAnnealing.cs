namespace Replan.Scheduling.Generators;

/// <summary>From which temperature to which, and the price of harm to begin with.</summary>
/// <param name="IsPriceSteered">
/// Whether the price follows how often plans do harm. If not, moves aim at the harm instead.
/// </param>
internal sealed record Cooling(double Hot, double Cold, double HarmPrice, bool IsPriceSteered);

/// <summary>
/// Population annealing (Hukushima and Iba) on one thread: many plans cool side by side, and at
/// each step the better ones multiply at the cost of the worse. At first they compete only within
/// islands, because the places of the large outages that look best while all is hot often end
/// worse. A large problem affords one plan, which is plain annealing.
/// </summary>
internal sealed class PopulationAnnealing
{
    private const int Steps = 100;
    private const double WorkPerBatch = 0.005;
    private const double WorkPerMendingBatch = 8 * WorkPerBatch;
    private const double MostBatches = 1e6;

    // These bound a population's memory. Each plan takes as much again as so many starts.
    private const int MostStartsKept = 4_000_000;
    private const int OverheadInStarts = 16;

    /// <summary>How strongly the price of harm answers a valid share that is off target.</summary>
    private const double SteeringGain = 0.6;

    private readonly GeneratorsSolution _solution;
    private readonly Rng _rng;
    private readonly GeneratorsSearchSettings _settings;
    private readonly Neighbourhoods _moves;
    private readonly double _hardPrice;

    public PopulationAnnealing(
        GeneratorsSearchModel model, Rng rng, GeneratorsSearchSettings settings, (int, int)[] pairs)
    {
        _rng = rng;
        _settings = settings;
        _solution = new GeneratorsSolution(model);
        Best = new Candidate(model.Outages.Length);
        _moves = new Neighbourhoods(_solution, rng, Best, settings, pairs);
        _hardPrice = model.HardPrice();
    }

    public Candidate Best { get; }

    /// <summary>The share of the last whole step in which plans did no harm.</summary>
    public double ValidShare { get; private set; }

    /// <summary>Cools copies of a plan over the whole of the budget.</summary>
    /// <param name="afterStep">Sees the best plan so far.</param>
    public void Cool(
        Candidate from, Cooling cooling, Budget budget, Action<Candidate, Budget> afterStep)
    {
        Best.Offer(from);
        var (size, batches) = SizeFor(cooling, budget);
        var plans = Copies(from, size);
        var next = Copies(from, size);
        var weights = new double[size];
        _moves.Temperature = cooling.Hot;
        _moves.HarmPrice = cooling.HarmPrice;
        while (TryToStep(plans, batches, mends: !cooling.IsPriceSteered, budget))
        {
            afterStep(Best, budget);
            var temperature = Annealing.Temperature(cooling.Hot, cooling.Cold, budget.Fraction);
            if (cooling.IsPriceSteered) SteerHarmPrice();
            var cooledBy = _settings.Selection * ((1 / temperature) - (1 / _moves.Temperature));
            var islands = budget.Fraction < _settings.Apart ? (int)Math.Sqrt(size) : 1;
            for (var island = 0; island < islands; island++)
            {
                var members = (island * size / islands)..((island + 1) * size / islands);
                Resample(plans.AsSpan(members), next.AsSpan(members), weights, cooledBy);
            }

            (plans, next) = (next, plans);
            _moves.Temperature = temperature;
        }

        afterStep(Best, budget);
    }

    private static Candidate[] Copies(Candidate from, int count)
    {
        var copies = new Candidate[count];
        foreach (ref var copy in copies.AsSpan())
        {
            copy = new Candidate(from.Starts.Length);
            copy.CopyFrom(from);
        }

        return copies;
    }

    /// <summary>Each plan gets its sweeps first, and the rest buys more plans.</summary>
    private (int Plans, int BatchesPerStep) SizeFor(Cooling cooling, Budget budget)
    {
        var outages = Best.Starts.Length;
        var workPerBatch = cooling.IsPriceSteered ? WorkPerBatch : WorkPerMendingBatch;
        var affordable = budget.Left / Steps / workPerBatch;
        var wanted = _settings.Sweeps * outages / Steps;
        var batches = (int)Math.Clamp(Math.Min(wanted, affordable), 1, MostBatches);
        var mostPlans = MostStartsKept / (outages + OverheadInStarts);
        return ((int)Math.Clamp(affordable / batches, 1, mostPlans), batches);
    }

    /// <summary>Gives every plan its batches. It fails when the budget ends first.</summary>
    private bool TryToStep(Candidate[] plans, int batches, bool mends, Budget budget)
    {
        var harmless = 0L;
        foreach (var plan in plans)
        {
            _solution.Load(plan.Starts);
            for (var batch = 0; batch < batches; batch++)
            {
                _moves.Batch();
                if (mends) _moves.Mend();
                if (_solution.IsHarmless) harmless++;
                if (!_solution.Spend(budget)) return false;
            }

            plan.CopyFrom(_solution);
        }

        ValidShare = (double)harmless / batches / plans.Length;
        return true;
    }

    private void SteerHarmPrice()
    {
        var factor = Math.Exp(SteeringGain * (_settings.ValidShare - ValidShare));
        _moves.HarmPrice = Math.Clamp(_moves.HarmPrice * factor, _moves.Temperature, _hardPrice);
    }

    /// <summary>
    /// Systematic resampling by Boltzmann weight, which keeps every plan when they weigh the same.
    /// </summary>
    private void Resample(
        Span<Candidate> plans, Span<Candidate> next, double[] summedWeights, double cooledBy)
    {
        var least = double.PositiveInfinity;
        foreach (var plan in plans) least = Math.Min(least, EnergyOf(plan));

        var total = 0.0;
        for (var i = 0; i < plans.Length; i++)
        {
            total += Math.Exp(-cooledBy * (EnergyOf(plans[i]) - least));
            summedWeights[i] = total;
        }

        var offset = _rng.NextDouble();
        var parent = 0;
        for (var i = 0; i < next.Length; i++)
        {
            var drawn = total * (i + offset) / next.Length;
            while (parent < plans.Length - 1 && summedWeights[parent] < drawn) parent++;
            next[i].CopyFrom(plans[parent]);
        }
    }

    private double EnergyOf(Candidate plan) => plan.Cost + (_moves.HarmPrice * plan.Harm);
}
