namespace Replan.Scheduling;

/// <summary>
/// One run of an evolutionary algorithm, on one thread: breed, evaluate, select, and again.
/// </summary>
/// <param name="size">Of the population.</param>
public sealed class Evolution<TGenome>(
    IGenetics<TGenome> genetics, ISelection selection, int size, Rng rng)
{
    /// <summary>A selection compares about every pair of points once.</summary>
    private const double WorkPerPair = 4e-6;

    private List<TGenome> _genomes = [];
    private List<double[]> _points = [];

    public long Evaluations { get; private set; }

    public IEnumerable<(double[] Point, TGenome Genome)> Population => _points.Zip(_genomes);

    /// <summary>
    /// Every genome evaluated so far that no other dominates, whether or not it survived.
    /// </summary>
    public ParetoArchive<TGenome> Archive { get; } = new();

    /// <summary>Called with each point that enters the archive.</summary>
    public Action<double[], TGenome>? OnArchived { get; init; }

    /// <summary>
    /// Runs until either limit is reached, but evaluates at least one genome. A later call carries
    /// on.
    /// </summary>
    /// <param name="mostEvaluations">Counted from the start of the first call.</param>
    public void Run(Budget budget, long mostEvaluations = long.MaxValue)
    {
        while (_genomes.Count < size && (_genomes.Count == 0 || MayGoOn()))
        {
            Add(genetics.Create(rng), budget);
        }

        while (MayGoOn())
        {
            // Parents are drawn before any child joins, so that a generation breeds from its own
            // members alone.
            var brood = Math.Max(1, selection.BroodSize(_points));
            var parents = _points.ToArray();
            while (_genomes.Count < size + brood && MayGoOn())
            {
                var mother = selection.Parent(parents, rng);
                var father = selection.Parent(parents, rng);
                var (first, second) = genetics.Breed(_genomes[mother], _genomes[father], rng);
                Add(first, budget);
                if (_genomes.Count < size + brood && MayGoOn()) Add(second, budget);
            }

            if (_genomes.Count == size) return;
            budget.Spend(WorkPerPair * _points.Count * _points.Count);
            var survivors = selection.Survivors(_points, size, rng);
            _genomes = [.. survivors.Select(i => _genomes[i])];
            _points = [.. survivors.Select(i => _points[i])];
        }

        bool MayGoOn() => Evaluations < mostEvaluations && budget.Spend(0);
    }

    private void Add(TGenome genome, Budget budget)
    {
        var point = genetics.Evaluate(genome, rng);
        Evaluations++;
        budget.Spend(genetics.WorkPerEvaluation);
        _genomes.Add(genome);
        _points.Add(point);
        if (Archive.Add(point, genome)) OnArchived?.Invoke(point, genome);
    }
}
