namespace Replan.Scheduling.Fleet;

/// <summary>
/// Wang's three vectors, each with a gene for every bundle of every vehicle. A team is numbered
/// across all workshops.
/// </summary>
internal sealed record Chromosome(int[] Groups, int[] Days, int[] Teams)
{
    public Score Score { get; set; }
}

/// <summary>The encoding and operators of Wang's section 5.2.3.</summary>
internal sealed class WangGenetics : IGenetics<Chromosome>
{
    /// <summary>
    /// Added to every objective for each day by which a plan breaks a rule, so that any valid plan
    /// dominates it.
    /// </summary>
    private const double Penalty = 1e12;

    private const double WorkPerChromosome = 0.003;
    private const double WorkPerGene = 0.00025;

    private readonly FrontSelection _front;
    private readonly FirstComeFirstServed _decoder;
    private readonly JobGroup[] _bundles;
    private readonly int[][] _alternatives;
    private readonly int[] _cuts;

    public WangGenetics(FleetSearchModel model, FrontSelection front, int cuts)
    {
        _front = front;
        _decoder = new FirstComeFirstServed(model);
        _cuts = new int[cuts];
        _bundles = [.. model.Graphs.SelectMany(graph => graph.Singles)];
        _alternatives =
            [.. model.Graphs.SelectMany(graph => GroupSweep.Alternatives(WindowsOf(graph)))];
    }

    public double WorkPerEvaluation => WorkPerChromosome + (WorkPerGene * _bundles.Length);

    public Chromosome Create(Rng rng) => new(
        Array.ConvertAll(_alternatives, numbers => numbers[rng.Next(numbers.Length)]),
        Array.ConvertAll(_bundles, bundle => FirstComeFirstServed.AnyDay(bundle, rng)),
        Array.ConvertAll(_bundles, bundle => _decoder.AnyTeam(bundle, rng)));

    /// <summary>
    /// Groups and days are cut at the same points, and teams at others. Both operators always
    /// apply, as in the paper.
    /// </summary>
    public (Chromosome First, Chromosome Second) Breed(
        Chromosome mother, Chromosome father, Rng rng)
    {
        var first = Copy(mother);
        var second = Copy(father);
        DrawCuts(rng);
        Cross(first.Groups, second.Groups);
        Cross(first.Days, second.Days);
        DrawCuts(rng);
        Cross(first.Teams, second.Teams);
        return (Mutate(first, rng), Mutate(second, rng));
    }

    public double[] Evaluate(Chromosome genome, Rng rng)
    {
        genome.Score = _decoder.Decode(genome, rng);
        var point = _front.PointOf(genome.Score);
        for (var axis = 0; axis < point.Length; axis++) point[axis] += Penalty * genome.Score.Harm;
        return point;
    }

    public Plan Write(Chromosome genome) => _decoder.Write(genome);

    private static List<(int First, int Last)> WindowsOf(GroupGraph graph) =>
        [.. graph.Singles.Select(bundle => (bundle.Terms.First, bundle.Terms.LastShared))];

    private static Chromosome Copy(Chromosome parent) =>
        new([.. parent.Groups], [.. parent.Days], [.. parent.Teams]);

    private void DrawCuts(Rng rng)
    {
        for (var i = 0; i < _cuts.Length; i++) _cuts[i] = rng.Next(_bundles.Length + 1);
        Array.Sort(_cuts);
    }

    private void Cross(int[] a, int[] b)
    {
        for (var cut = 0; cut < _cuts.Length; cut += 2)
        {
            var end = cut + 1 < _cuts.Length ? _cuts[cut + 1] : a.Length;
            for (var gene = _cuts[cut]; gene < end; gene++) (a[gene], b[gene]) = (b[gene], a[gene]);
        }
    }

    private Chromosome Mutate(Chromosome child, Rng rng)
    {
        if (_bundles.Length == 0) return child;
        var regrouped = rng.Next(_bundles.Length);
        var redated = rng.Next(_bundles.Length);
        var reassigned = rng.Next(_bundles.Length);
        var numbers = _alternatives[regrouped];
        child.Groups[regrouped] = numbers[rng.Next(numbers.Length)];
        child.Days[redated] = FirstComeFirstServed.AnyDay(_bundles[redated], rng);
        child.Teams[reassigned] = _decoder.AnyTeam(_bundles[reassigned], rng);
        return child;
    }
}
