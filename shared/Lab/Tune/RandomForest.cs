namespace Replan.Lab;

/// <summary>
/// Breiman's regression forest, over ordered and unordered inputs. The spread of its trees' answers
/// stands for its doubt, which is why it is not a library's: those give only the mean.
/// </summary>
internal sealed class RandomForest
{
    private const int Trees = 40;
    private const int LeastToSplit = 3;
    private const double ShareOfInputs = 0.8;

    private readonly IReadOnlyList<double[]> _points;
    private readonly IReadOnlyList<double> _values;
    private readonly bool[] _isChoice;
    private readonly Rng _rng;
    private readonly Node[] _roots;

    public RandomForest(
        IReadOnlyList<double[]> points, IReadOnlyList<double> values, bool[] isChoice, Rng rng)
    {
        _points = points;
        _values = values;
        _isChoice = isChoice;
        _rng = rng;
        _roots = [.. Enumerable.Range(0, Trees).Select(_ => Grow(BootstrapSample()))];

        int[] BootstrapSample() => [.. points.Select(_ => rng.Next(points.Count))];
    }

    public (double Mean, double Deviation) Predict(double[] point)
    {
        var sum = 0.0;
        var squares = 0.0;
        foreach (var root in _roots)
        {
            var node = root;
            while (node is { Left: { } left, Right: { } right })
            {
                node = GoesLeft(point, node.Input, node.Cut) ? left : right;
            }

            sum = sum + node.Mean;
            squares = squares + (node.Mean * node.Mean);
        }

        var mean = sum / Trees;
        return (mean, Math.Sqrt(Math.Max(0, (squares / Trees) - (mean * mean))));
    }

    private bool GoesLeft(double[] point, int input, double cut) =>
        _isChoice[input] ? point[input] == cut : point[input] <= cut;

    private Node Grow(int[] rows)
    {
        var total = rows.Sum(row => _values[row]);
        var leaf = new Node(total / rows.Length);
        if (rows.Length < LeastToSplit) return leaf;
        int[] inputs = [.. Enumerable.Range(0, _isChoice.Length)];
        _rng.Shuffle(inputs.AsSpan());
        var (input, cut, fit) = inputs.Take((int)Math.Ceiling(ShareOfInputs * inputs.Length))
            .Select(tried => BestCut(rows, tried, total)).MaxBy(split => split.Fit);
        if (fit <= (total * leaf.Mean) + 1e-12) return leaf;
        var sides = rows.ToLookup(row => GoesLeft(_points[row], input, cut));
        return sides.Count < 2
            ? leaf
            : new Node(leaf.Mean, input, cut, Grow([.. sides[true]]), Grow([.. sides[false]]));
    }

    /// <summary>
    /// The fit is the sum over both sides of total² / count: the higher, the less squared error is
    /// left.
    /// </summary>
    private (int Input, double Cut, double Fit) BestCut(int[] rows, int input, double total)
    {
        var places = Array.ConvertAll(rows, row => _points[row][input]);
        var values = Array.ConvertAll(rows, row => _values[row]);
        Array.Sort(places, values);
        var best = (Input: input, Cut: 0.0, Fit: double.NegativeInfinity);
        var sum = 0.0;
        var count = 0;
        for (var i = 0; i < rows.Length; i++)
        {
            sum = sum + values[i];
            count = count + 1;
            if (count == rows.Length || (i + 1 < rows.Length && places[i + 1] == places[i]))
            {
                continue;
            }

            var fit = (sum * sum / count) + ((total - sum) * (total - sum) / (rows.Length - count));

            // A cut anywhere between two neighbours, not halfway, makes the trees disagree where
            // nothing was tried.
            if (fit > best.Fit)
            {
                var cut = _isChoice[input]
                    ? places[i]
                    : double.Lerp(places[i], places[i + 1], _rng.NextDouble());
                best = (input, cut, fit);
            }

            if (_isChoice[input])
            {
                sum = 0;
                count = 0;
            }
        }

        return best;
    }

    private sealed record Node(
        double Mean, int Input = 0, double Cut = 0, Node? Left = null, Node? Right = null);
}
