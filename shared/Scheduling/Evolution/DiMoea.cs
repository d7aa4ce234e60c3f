namespace Replan.Scheduling;

/// <summary>
/// DI-MOEA, the diversity-indicator algorithm: generational while the population has several ranks,
/// and steady-state once it has one. Its indicator is the geometric mean of each point's distance
/// to its nearest neighbour.
/// </summary>
/// <param name="crowdsGenerations">
/// True for DI-1, which cuts a generation by crowding distance; DI-2 always uses the indicator.
/// </param>
public sealed class DiMoea(bool crowdsGenerations) : ISelection
{
    /// <summary>The squared gap between equal points, whose logarithm must be finite.</summary>
    private const double NoGap = 1e-24;

    private bool _isOneRank;

    public int BroodSize(IReadOnlyList<double[]> population) => _isOneRank ? 1 : population.Count;

    public IReadOnlyList<int> Survivors(IReadOnlyList<double[]> points, int count, Rng rng)
    {
        var ranks = NonDominated.Ranks(points);
        var survivors = new List<int>(count);
        var wasGeneration = !_isOneRank;
        _isOneRank = ranks[0].Count >= count;
        foreach (var rank in ranks.TakeWhile(_ => survivors.Count < count))
        {
            var places = count - survivors.Count;
            if (rank.Count <= places)
            {
                survivors.AddRange(rank);
                continue;
            }

            var scaled = UnitBox.Scale(rank.Select(index => points[index]));
            var kept = wasGeneration && crowdsGenerations
                ? LeastCrowded(scaled, places)
                : WidestGaps(scaled, places);
            survivors.AddRange(kept.Select(index => rank[index]));
        }

        return survivors;
    }

    private static IEnumerable<int> LeastCrowded(double[][] points, int count)
    {
        var room = new double[points.Length];
        for (var axis = 0; axis < points[0].Length; axis++)
        {
            var order = Enumerable.Range(0, points.Length)
                .OrderBy(index => points[index][axis])
                .ToArray();
            if (points[order[^1]][axis] == 0) continue;
            room[order[0]] = room[order[^1]] = double.PositiveInfinity;
            for (var i = 1; i < order.Length - 1; i++)
            {
                room[order[i]] += points[order[i + 1]][axis] - points[order[i - 1]][axis];
            }
        }

        return Enumerable.Range(0, points.Length)
            .OrderByDescending(index => room[index])
            .Take(count);
    }

    /// <summary>Drops, one by one, the point without which the indicator is highest.</summary>
    private static List<int> WidestGaps(double[][] points, int count)
    {
        var alive = Enumerable.Range(0, points.Length).ToList();
        var near = alive.Select(index => Neighbours(points, alive, index)).ToArray();
        var gain = new double[points.Length];
        while (alive.Count > count)
        {
            foreach (var index in alive) gain[index] = -near[index].LogGap;
            foreach (var index in alive)
            {
                gain[near[index].First] += near[index].LogSecondGap - near[index].LogGap;
            }

            var dropped = alive.MaxBy(index => gain[index]);
            alive.Remove(dropped);
            foreach (var index in alive)
            {
                var lostNeighbour = near[index].First == dropped || near[index].Second == dropped;
                if (lostNeighbour) near[index] = Neighbours(points, alive, index);
            }
        }

        return alive;
    }

    private static (int First, int Second, double LogGap, double LogSecondGap) Neighbours(
        double[][] points, List<int> alive, int index)
    {
        var first = index;
        var second = index;
        var gap = double.MaxValue;
        var secondGap = double.MaxValue;
        foreach (var other in alive)
        {
            var distance = other == index
                ? double.MaxValue
                : UnitBox.SquaredDistance(points[index], points[other]);
            if (distance < gap) (first, second, gap, secondGap) = (other, first, distance, gap);
            else if (distance < secondGap) (second, secondGap) = (other, distance);
        }

        return (first, second, Math.Log(gap + NoGap), Math.Log(secondGap + NoGap));
    }
}
