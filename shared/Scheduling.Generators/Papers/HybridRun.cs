namespace Replan.Scheduling.Generators;

/// <summary>One thread of <see cref="HybridAnnealing"/>.</summary>
internal sealed class HybridRun
{
    // The paper's constants.
    private const int RandomStarts = 2;
    private const int WalkLength = 100;
    private const int AttemptsPerUnit = 100;
    private const int AcceptancesPerUnit = 12;
    private const int FrozenAfter = 100;
    private const double LeastTemperature = 1;

    /// <summary>What the price of harm is multiplied by after a run that ends broken.</summary>
    private const double HarmPriceGrowth = 4;

    /// <summary>The rounding of the running sums, as a share of the cost.</summary>
    private const double RelativeRounding = 1e-12;

    private readonly GeneratorsSearchModel _model;
    private readonly Rng _rng;
    private readonly Budget _budget;
    private readonly GeneratorsSolution _current;
    private readonly GeneratorsSolution _incumbent;
    private readonly EjectionChain _chain;
    private double _harmPrice;
    private double _incumbentValue;

    public HybridRun(GeneratorsSearchModel model, Rng rng, Budget budget)
    {
        _model = model;
        _rng = rng;
        _budget = budget;
        _current = new GeneratorsSolution(model);
        _incumbent = new GeneratorsSolution(model);
        _chain = new EjectionChain(_current, rng);
        _harmPrice = model.Brief.Problem.TypicalOutageCost;
        Best = new Candidate(model.Outages.Length);
    }

    /// <summary>The least harmful plan met, which the penalised incumbent need not be.</summary>
    public Candidate Best { get; }

    /// <param name="cool">The next temperature, from this one and the values' spread at it.</param>
    public void Anneal(double acceptance, Func<double, double, double> cool)
    {
        StartFromLocalOptimum();
        var temperature = FirstTemperature(acceptance);
        var frozen = 0;
        while (temperature > LeastTemperature && frozen < FrozenAfter && !_budget.IsOver)
        {
            var (accepted, spread) = SampleAt(temperature);
            frozen = accepted > 0 ? 0 : frozen + 1;
            temperature = cool(temperature, spread);
            Best.Announce(_model, _budget);
        }

        // The paper's weights come from test runs on each system. Here a run that ends on a breach
        // is that test.
        if (_incumbent.IsHarmless) return;
        _harmPrice = Math.Min(HarmPriceGrowth * _harmPrice, _model.HardPrice());
    }

    private double ValueOf(GeneratorsSolution solution) =>
        solution.Cost + (_harmPrice * solution.Harm);

    private void StartFromLocalOptimum()
    {
        var least = double.PositiveInfinity;
        for (var i = 0; i < RandomStarts; i++)
        {
            Descend([.. _model.Outages.Select(outage => _rng.Between(outage.First, outage.Last))]);
            if (_incumbentValue >= least) continue;
            least = _incumbentValue;
            _current.Load(_incumbent.Starts);
        }

        _incumbentValue = least;
    }

    /// <summary>The temperature at which a random walk's mean rise is taken that often.</summary>
    private double FirstTemperature(double acceptance)
    {
        var origin = _current.Starts.ToArray();
        var rises = 0;
        var total = 0.0;
        for (var step = 0; step < WalkLength; step++)
        {
            var before = ValueOf(_current);
            _chain.Apply();
            if (ValueOf(_current) <= before) continue;
            rises++;
            total = total + ValueOf(_current) - before;
        }

        _current.Load(origin);
        _current.Spend(_budget);
        return rises == 0 ? 0 : -total / rises / Math.Log(acceptance);
    }

    /// <returns>How many moves were taken, and the standard deviation of the values met.</returns>
    private (int Accepted, double Spread) SampleAt(double temperature)
    {
        _current.Load(_current.Starts);
        var mostAttempts = AttemptsPerUnit * _model.Outages.Length;
        var mostAccepted = AcceptancesPerUnit * _model.Outages.Length;
        var origin = ValueOf(_current);
        var attempts = 0;
        var accepted = 0;
        var sum = 0.0;
        var squares = 0.0;
        while (attempts < mostAttempts && accepted < mostAccepted && _current.Spend(_budget))
        {
            var before = ValueOf(_current);
            _chain.Apply();
            var after = ValueOf(_current);
            if (Annealing.Accepts(after - before, temperature, _rng))
            {
                accepted++;
                Best.Offer(_current);
                if (after < _incumbentValue - Tolerances.Search) Descend(_current.Starts);
            }
            else
            {
                _chain.Undo();
            }

            var offset = ValueOf(_current) - origin;
            attempts++;
            sum += offset;
            squares += offset * offset;
        }

        var variance = (squares / attempts) - Math.Pow(sum / attempts, 2);
        return (accepted, Math.Sqrt(Math.Max(0, variance)));
    }

    /// <summary>Steepest descent over every single move. The result is the incumbent.</summary>
    private void Descend(int[] starts)
    {
        _incumbent.Load(starts);
        Best.Offer(_incumbent);
        while (SteepestMove() is var (outage, start))
        {
            _incumbent.Move(outage, start);
            Best.Offer(_incumbent);
        }

        _incumbentValue = ValueOf(_incumbent);
    }

    private (int Outage, int Start)? SteepestMove()
    {
        (int, int)? best = null;
        var mostGain = Tolerances.Search + (RelativeRounding * Math.Abs(_incumbent.Cost));
        for (var index = 0; index < _model.Outages.Length && _incumbent.Spend(_budget); index++)
        {
            var outage = _model.Outages[index];
            var from = _incumbent.Starts[index];
            _incumbent.Remove(index);
            _incumbent.Scan(index);
            for (var to = outage.First; to <= outage.Last; to++)
            {
                var gain = Added(from) - Added(to);
                if (gain <= mostGain) continue;
                best = (index, to);
                mostGain = gain;
            }

            _incumbent.Place(index, from);
        }

        return best;

        double Added(int start) =>
            _incumbent.AddedCosts[start] + (_harmPrice * _incumbent.AddedHarms[start]);
    }
}
