namespace Replan.Scheduling.Generators;

/// <summary>One thread of <see cref="HybridAnnealing"/>. The constants are the paper's.</summary>
internal sealed class HybridRun(Grid grid, Rng rng, Budget budget)
{
    private const int RandomStarts = 2;
    private const int WalkLength = 100;
    private const int AttemptsPerUnit = 100;
    private const int AcceptancesPerUnit = 12;
    private const int FrozenAfter = 100;
    private const double LeastTemperature = 1;

    private readonly Block[] _blocks = grid.Blocks;
    private readonly Board _current = new(grid);
    private readonly Board _incumbent = new(grid);
    private readonly List<(int Block, int From)> _chain = [];
    private readonly int[] _sharing = new int[grid.Blocks.Length];
    private readonly bool[] _isInChain = new bool[grid.Blocks.Length];
    private double _harmPrice = grid.Brief.Problem.TypicalDent;
    private double _incumbentValue;

    /// <summary>The least harmful plan met, which the penalised incumbent need not be.</summary>
    public Candidate Best { get; } = new(grid.Blocks.Length);

    /// <param name="cool">The next temperature, from this one and the spread of the values met at it.</param>
    public void Anneal(double acceptance, Func<double, double, double> cool)
    {
        StartWell();
        var temperature = FirstTemperature(acceptance);
        for (var frozen = 0; temperature > LeastTemperature && frozen < FrozenAfter && !budget.IsOver;)
        {
            var (accepted, spread) = Hold(temperature);
            frozen = accepted > 0 ? 0 : frozen + 1;
            temperature = cool(temperature, spread);
            Best.Announce(grid, budget);
        }

        // The paper's weights come from test runs on each system. Here a run that ends on a breach is that test.
        if (_incumbent.Harm >= Board.Harmless) _harmPrice = Math.Min(4 * _harmPrice, Construction.HardPrice(grid));
    }

    private double ValueOf(Board board) => board.Cost + (_harmPrice * board.Harm);

    private void StartWell()
    {
        var least = double.PositiveInfinity;
        for (var i = 0; i < RandomStarts; i++)
        {
            Descend([.. _blocks.Select(block => rng.Between(block.First, block.Last))]);
            if (_incumbentValue >= least) continue;
            least = _incumbentValue;
            _current.Load(_incumbent.Starts);
        }

        _incumbentValue = least;
    }

    /// <summary>The temperature at which the mean rise along a random walk is taken with that probability.</summary>
    private double FirstTemperature(double acceptance)
    {
        var origin = _current.Starts.ToArray();
        var rises = 0;
        var total = 0.0;
        for (var step = 0; step < WalkLength; step++)
        {
            var before = ValueOf(_current);
            Eject();
            if (ValueOf(_current) > before) (rises, total) = (rises + 1, total + ValueOf(_current) - before);
        }

        _current.Load(origin);
        _current.Charge(budget);
        return rises == 0 ? 0 : -total / rises / Math.Log(acceptance);
    }

    private (int Accepted, double Spread) Hold(double temperature)
    {
        _current.Load(_current.Starts);
        var origin = ValueOf(_current);
        var accepted = 0;
        var attempts = 0;
        var sum = 0.0;
        var squares = 0.0;
        while (attempts < AttemptsPerUnit * _blocks.Length && accepted < AcceptancesPerUnit * _blocks.Length
            && _current.Charge(budget))
        {
            var before = ValueOf(_current);
            Eject();
            if (Annealing.Accepts(ValueOf(_current) - before, temperature, rng))
            {
                accepted++;
                Best.Offer(_current);
                if (ValueOf(_current) < _incumbentValue - 1e-6) Descend(_current.Starts);
            }
            else
            {
                foreach (var (block, from) in _chain) Move(_current, block, from);
            }

            var offset = ValueOf(_current) - origin;
            attempts = attempts + 1;
            sum = sum + offset;
            squares = squares + (offset * offset);
        }

        return (accepted, Math.Sqrt(Math.Max(0, (squares / attempts) - Math.Pow(sum / attempts, 2))));
    }

    /// <summary>
    /// An ejection chain: a unit gets a random new start, then a unit that already starts there does, and so on until a
    /// start is free or is the one that the first unit left.
    /// </summary>
    private void Eject()
    {
        _chain.Clear();
        var index = rng.Next(_blocks.Length);
        var vacated = _current.Starts[index];
        while (true)
        {
            var block = _blocks[index];
            var from = _current.Starts[index];
            var to = block.First + ((from - block.First + 1 + rng.Next(block.Choices - 1)) % block.Choices);
            _chain.Add((index, from));
            _isInChain[index] = true;
            Move(_current, index, to);
            var count = 0;
            for (var other = 0; other < _blocks.Length; other++)
            {
                if (_current.Starts[other] == to && !_isInChain[other]) _sharing[count++] = other;
            }

            _current.Count(6 + (_blocks.Length / 4));
            if (count == 0 || to == vacated) break;
            index = _sharing[rng.Next(count)];
        }

        foreach (var link in _chain) _isInChain[link.Block] = false;
    }

    /// <summary>Steepest descent over every single move, on a copy, which becomes the incumbent.</summary>
    private void Descend(int[] starts)
    {
        _incumbent.Load(starts);
        Best.Offer(_incumbent);
        while (SteepestMove() is var (block, start))
        {
            Move(_incumbent, block, start);
            Best.Offer(_incumbent);
        }

        _incumbentValue = ValueOf(_incumbent);
    }

    private (int Block, int Start)? SteepestMove()
    {
        (int, int)? best = null;
        var most = 1e-6 + (1e-12 * Math.Abs(_incumbent.Cost));
        for (var i = 0; i < _blocks.Length && _incumbent.Charge(budget); i++)
        {
            var from = _incumbent.Starts[i];
            _incumbent.Lift(i);
            _incumbent.Scan(i);
            for (var to = _blocks[i].First; to <= _blocks[i].Last; to++)
            {
                var gain = Added(from) - Added(to);
                if (gain > most)
                {
                    best = (i, to);
                    most = gain;
                }
            }

            _incumbent.Place(i, from);
        }

        return best;

        double Added(int start) => _incumbent.AddedCosts[start] + (_harmPrice * _incumbent.AddedHarms[start]);
    }

    private static void Move(Board board, int block, int start)
    {
        board.Lift(block);
        board.Place(block, start);
    }
}
