namespace Replan.Scheduling;

/// <summary>
/// Deb and Jain's NSGA-III: generational, with whole ranks surviving and the last places going to
/// the points nearest to the least used of a set of evenly spread reference lines.
/// </summary>
public sealed class Nsga3 : ISelection
{
    private double[][] _lines = [];
    private double[] _ideal = [];

    public int BroodSize(IReadOnlyList<double[]> population) => population.Count;

    public IReadOnlyList<int> Survivors(IReadOnlyList<double[]> points, int count, Rng rng)
    {
        if (_lines.Length == 0)
        {
            _lines = ReferenceLines(points[0].Length, count);
            _ideal = [.. points[0]];
        }

        foreach (var point in points)
        {
            for (var axis = 0; axis < _ideal.Length; axis++)
            {
                _ideal[axis] = Math.Min(_ideal[axis], point[axis]);
            }
        }

        var (survivors, contested) = NonDominated.Cut(points, count);
        if (contested.Count == 0) return survivors;

        var candidates = survivors.Concat(contested).Select(index => points[index]);
        var scaled = Normalisation.Scale([.. candidates], _ideal);
        var niches = _lines.Select(_ => new Niche()).ToList();
        for (var i = 0; i < scaled.Length; i++)
        {
            var (line, distance) = NearestLine(scaled[i]);
            if (i < survivors.Count) niches[line].Members++;
            else niches[line].Candidates.Add((distance, contested[i - survivors.Count]));
        }

        while (survivors.Count < count)
        {
            niches.RemoveAll(niche => niche.Candidates.Count == 0);
            var fewest = niches.Min(niche => niche.Members);
            var emptiest = niches.FindAll(niche => niche.Members == fewest).ToArray();
            rng.Shuffle<Niche>(emptiest);
            foreach (var niche in emptiest.Take(count - survivors.Count))
            {
                survivors.Add(niche.Admit(rng));
            }
        }

        return survivors;
    }

    /// <summary>
    /// Unit vectors through Das and Dennis's lattice, as fine as it can be with no more than
    /// <paramref name="most"/>.
    /// </summary>
    private static double[][] ReferenceLines(int axes, int most)
    {
        var divisions = 1;
        while (axes > 1 && Lattice(axes, divisions + 1).Count() <= most) divisions++;
        return
        [
            .. from point in Lattice(axes, divisions)
               let length = Math.Sqrt(point.Sum(part => part * part))
               select point.Select(part => part / length).ToArray(),
        ];
    }

    private static IEnumerable<int[]> Lattice(int axes, int sum)
    {
        if (axes == 1) return [[sum]];
        return
            from first in Enumerable.Range(0, sum + 1)
            from rest in Lattice(axes - 1, sum - first)
            select (int[])[first, .. rest];
    }

    /// <summary>The distance is squared.</summary>
    private (int Line, double Distance) NearestLine(double[] point)
    {
        // No coordinate is negative, so the nearest line is the one with the longest projection.
        var nearest = 0;
        var longest = -1.0;
        for (var line = 0; line < _lines.Length; line++)
        {
            var projection = Dot(point, _lines[line]);
            if (projection > longest)
            {
                nearest = line;
                longest = projection;
            }
        }

        return (nearest, Dot(point, point) - (longest * longest));
    }

    private static double Dot(double[] a, double[] b)
    {
        var sum = 0.0;
        for (var i = 0; i < a.Length; i++) sum += a[i] * b[i];
        return sum;
    }

    private sealed class Niche
    {
        public int Members { get; set; }

        public List<(double Distance, int Index)> Candidates { get; } = [];

        /// <summary>An empty niche takes its nearest candidate, any other a random one.</summary>
        public int Admit(Rng rng)
        {
            var admitted = Members == 0 ? Candidates.Min() : Candidates[rng.Next(Candidates.Count)];
            Members++;
            Candidates.Remove(admitted);
            return admitted.Index;
        }
    }
}
