namespace Replan.Scheduling.Generators;

/// <summary>From which temperature to which, and the price of harm to begin with.</summary>
/// <param name="IsPriceSteered">Whether the price follows how often plans do harm. If not, moves aim at the harm instead.</param>
internal sealed record Cooling(double Hot, double Cold, double HarmPrice, bool IsPriceSteered);

/// <summary>
/// Population annealing (Hukushima and Iba) on one thread: many plans cool side by side, and at each step the better
/// ones multiply at the cost of the worse. At first they compete only within tribes, because the layout of the large
/// outages that looks best while all is hot often ends worse. A large problem affords one plan, which is plain annealing.
/// </summary>
internal sealed class Population
{
    private const int Steps = 100;
    private const double WorkPerBatch = 0.005;
    private const int MostStartsKept = 4_000_000;

    private readonly Board _board;
    private readonly Rng _rng;
    private readonly Tuning _tuning;
    private readonly Walk _walk;
    private readonly double _hardPrice;

    public Population(Grid grid, Rng rng, Tuning tuning, (int, int)[] partners)
    {
        _board = new Board(grid);
        _rng = rng;
        _tuning = tuning;
        Best = new Candidate(grid.Blocks.Length);
        _walk = new Walk(_board, rng, Best, tuning, partners);
        _hardPrice = Construction.HardPrice(grid);
    }

    public Candidate Best { get; }

    /// <summary>The share of the last step in which plans did no harm.</summary>
    public double ValidShare { get; private set; }

    /// <summary>Cools copies of a plan over the whole of the budget.</summary>
    /// <param name="afterStep">Sees the best plan so far.</param>
    public void Cool(Candidate from, Cooling cooling, Budget budget, Action<Candidate, Budget> afterStep)
    {
        Best.Offer(from);
        var blocks = from.Starts.Length;
        var affordable = budget.Left / Steps / (cooling.IsPriceSteered ? WorkPerBatch : 8 * WorkPerBatch);
        var batches = (int)Math.Clamp(Math.Min(_tuning.Sweeps * blocks / Steps, affordable), 1, 1e6);
        var size = (int)Math.Clamp(affordable / batches, 1, MostStartsKept / (blocks + 16));
        var plans = Copies(from, size);
        var next = Copies(from, size);
        var weights = new double[size];
        _walk.Temperature = cooling.Hot;
        _walk.HarmPrice = cooling.HarmPrice;
        while (Step(plans, batches, !cooling.IsPriceSteered, budget) is { } validShare)
        {
            ValidShare = validShare;
            afterStep(Best, budget);
            var temperature = Annealing.Temperature(cooling.Hot, cooling.Cold, budget.Fraction);
            if (cooling.IsPriceSteered) Steer(validShare);
            var cooledBy = _tuning.Selection * ((1 / temperature) - (1 / _walk.Temperature));
            var tribes = budget.Fraction < _tuning.Apart ? (int)Math.Sqrt(size) : 1;
            for (var tribe = 0; tribe < tribes; tribe++)
            {
                var members = (tribe * size / tribes)..((tribe + 1) * size / tribes);
                Resample(plans.AsSpan(members), next.AsSpan(members), weights, cooledBy);
            }

            (plans, next, _walk.Temperature) = (next, plans, temperature);
        }

        afterStep(Best, budget);
    }

    private static Candidate[] Copies(Candidate from, int count)
    {
        var copies = new Candidate[count];
        for (var i = 0; i < count; i++) (copies[i] = new Candidate(from.Starts.Length)).Copy(from);
        return copies;
    }

    /// <summary>Walks every plan. Gives the share of the time that they did no harm, or null when the budget is over.</summary>
    private double? Step(Candidate[] plans, int batches, bool mends, Budget budget)
    {
        var harmless = 0L;
        foreach (var plan in plans)
        {
            _board.Load(plan.Starts);
            for (var batch = 0; batch < batches; batch++)
            {
                _walk.Batch();
                if (mends) _walk.Mend();
                if (_board.Harm < Board.Harmless) harmless++;
                if (!_board.Charge(budget)) return null;
            }

            plan.Copy(_board);
        }

        return (double)harmless / batches / plans.Length;
    }

    private void Steer(double validShare) => _walk.HarmPrice =
        Math.Clamp(_walk.HarmPrice * Math.Exp(0.6 * (_tuning.ValidShare - validShare)), _walk.Temperature, _hardPrice);

    /// <summary>Systematic resampling by Boltzmann weight, which keeps every plan when they weigh the same.</summary>
    private void Resample(Span<Candidate> plans, Span<Candidate> next, double[] weights, double cooledBy)
    {
        var least = double.PositiveInfinity;
        var total = 0.0;
        for (var i = 0; i < plans.Length; i++)
        {
            least = Math.Min(least, weights[i] = plans[i].Cost + (_walk.HarmPrice * plans[i].Harm));
        }

        for (var i = 0; i < plans.Length; i++) weights[i] = total += Math.Exp(-cooledBy * (weights[i] - least));
        var offset = _rng.NextDouble();
        var parent = 0;
        for (var i = 0; i < next.Length; i++)
        {
            while (parent < plans.Length - 1 && weights[parent] < total * (i + offset) / next.Length) parent++;
            next[i].Copy(plans[parent]);
        }
    }
}
