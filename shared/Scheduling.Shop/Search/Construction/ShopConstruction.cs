namespace Replan.Scheduling.Shop;

/// <summary>
/// First solutions: by a priority rule, or from the published plan. One serves one thread.
/// </summary>
/// <remarks>
/// A workload price says how many ticks of delay a tick of machine time is worth.
/// </remarks>
internal sealed class ShopConstruction(ShopSearchModel model)
{
    /// <summary>The workload price at which the fastest machine wins, whatever its queue.</summary>
    public const double FastestOnly = 1e12;

    private const double WorkPerCall = 0.002;
    private const double WorkPerOperation = 3e-4;
    private const double WorkPerOption = 3e-5;
    private const double WorkPerGeneralOption = 4e-4;

    /// <summary>The due date of a job that has none.</summary>
    private const double NoDueDate = 1e18;

    /// <summary>How much larger than it is a job's remaining work may be taken to be.</summary>
    private const double Noise = 0.5;

    private readonly Timetable _timetable = Timetable.For(model);
    private readonly Decoder _decoder = Decoder.For(model);

    /// <summary>The work of one solution.</summary>
    public double Work { get; } = WorkPerCall + model.Operations.Sum(operation => WorkPerOperation
        + ((model.IsClassic ? WorkPerOption : WorkPerGeneralOption) * operation.Options.Length));

    /// <summary>Operations whose jobs have the most work remaining go first.</summary>
    /// <param name="rng">Adds noise to the priorities, when given.</param>
    public ShopSolution MostWorkFirst(double workloadPrice, Rng? rng = null) =>
        Build(workloadPrice, (_, remaining) => -remaining, rng);

    /// <summary>
    /// Operations go in the order in which they must start to keep the due dates.
    /// </summary>
    public ShopSolution LeastSlackFirst(double workloadPrice) => Build(
        workloadPrice, (job, remaining) => (job.Weight > 0 ? job.Due : NoDueDate) - remaining);

    /// <summary>Whole jobs go by Smith's rule, which is best when all are late.</summary>
    public ShopSolution WeightedShortestFirst(double workloadPrice)
    {
        var work = model.Jobs.ToDictionary(
            job => job.Id,
            job => job.Operations.Sum(operation => (double)model.Operations[operation].Shortest));
        return Build(
            workloadPrice,
            (job, _) => job.Weight > 0 ? work[job.Id] / job.Weight : double.MaxValue);
    }

    /// <summary>
    /// The published order and machines, with everything as much later as it must be.
    /// </summary>
    /// <param name="repaired">Gives the places of the operations that cannot stay.</param>
    public ShopSolution RightShift(ShopSolution repaired)
    {
        var solution = repaired.Clone();
        foreach (var (index, operation) in model.Operations.Index())
        {
            if (operation.MayStay)
            {
                solution.Choice[index] = operation.PublishedChoice;
                solution.Start[index] = operation.PublishedStart;
            }

            if (model.JobOf(index) is { IsOrdered: true } job && index > job.First)
            {
                solution.Start[index] = Math.Max(solution.Start[index], solution.Start[index - 1]);
            }

            foreach (var earlier in model.JobOf(index).Predecessors)
            {
                var last = model.Jobs[earlier].Operations.Max(other => solution.Start[other]);
                solution.Start[index] = Math.Max(solution.Start[index], last);
            }
        }

        Array.Fill(solution.Waits, true);
        solution.SortByStart();
        _decoder.Decode(solution);
        return solution;
    }

    /// <summary>
    /// The published plan wherever it still holds, with each displaced or new operation in the gap
    /// where it ends first.
    /// </summary>
    public ShopSolution Repair()
    {
        var solution = Repair((timetable, operation) => timetable.PlaceBest(operation, 0));
        _decoder.Decode(solution);
        return solution;
    }

    /// <summary>The published plan wherever it still holds. The result is not decoded.</summary>
    /// <param name="place">Places an operation that needs a new place.</param>
    public ShopSolution Repair(Action<Timetable, int> place)
    {
        var solution = new ShopSolution(model.Operations.Length);
        var priorities = new double[model.Operations.Length];
        _timetable.Begin(solution);
        foreach (var (index, operation) in InOrderOfKeeping())
        {
            priorities[index] = operation.IsPublished ? operation.PublishedStart : double.MaxValue;
            if (!operation.MayStay) continue;
            _timetable.PlaceIfFree(index, operation.PublishedChoice, operation.PublishedStart);
        }

        PlaceTheRest(priorities, place);
        foreach (var (index, operation) in model.Operations.Index())
        {
            solution.Waits[index] = solution.Start[index] == operation.PublishedStart;
        }

        solution.SortByStart();
        return solution;
    }

    /// <param name="priorityOf">Takes a job and its remaining work. The least goes first.</param>
    private ShopSolution Build(
        double workloadPrice, Func<SearchJob, double, double> priorityOf, Rng? rng = null)
    {
        var priorities = new double[model.Operations.Length];
        foreach (var job in model.Jobs)
        {
            var operations = job.Operations.ToArray();
            if (!job.IsOrdered) rng?.Shuffle<int>(operations);
            var factor = 1 + (Noise * rng?.NextDouble() ?? 0);
            var remaining = 0.0;
            var cannotWait = false;
            foreach (var index in operations.Reverse())
            {
                remaining += model.Operations[index].Shortest;
                cannotWait |= job.IsOrdered && model.Operations[index].IsPinned;
                cannotWait |= model.Operations[index].NeedsOvertime;
                priorities[index] =
                    cannotWait ? double.MinValue : priorityOf(job, factor * remaining);
            }
        }

        var solution = new ShopSolution(model.Operations.Length);
        _timetable.Begin(solution);
        PlaceTheRest(priorities, (timetable, next) => timetable.PlaceBest(next, workloadPrice));
        solution.SortByStart();
        _decoder.Decode(solution);
        return solution;
    }

    /// <summary>
    /// A changeover depends on the operation before it, which must be placed first.
    /// </summary>
    private IEnumerable<(int Index, SearchOperation Item)> InOrderOfKeeping() => model.IsClassic
        ? model.Operations.Index()
        : model.Operations.Index().OrderBy(entry => entry.Item.PublishedStart);

    private void PlaceTheRest(double[] priorities, Action<Timetable, int> place)
    {
        PutPredecessorsFirst(priorities);
        var order = Enumerable.Range(0, priorities.Length).ToArray();
        Array.Sort(order, ByPriority);
        foreach (var operation in order)
        {
            _timetable.RemoveIfEarly(operation);
            if (!_timetable.IsPlaced(operation)) place(_timetable, operation);
        }

        int ByPriority(int a, int b) =>
            priorities[a] != priorities[b] ? priorities[a].CompareTo(priorities[b]) : a - b;
    }

    private void PutPredecessorsFirst(double[] priorities)
    {
        var firstOfJob = new double[model.Jobs.Length];
        for (var index = model.Jobs.Length - 1; index >= 0; index--)
        {
            var job = model.Jobs[index];
            var latest = double.MaxValue;
            foreach (var later in job.Successors) latest = Math.Min(latest, firstOfJob[later]);
            var first = latest;
            for (var operation = job.End - 1; operation >= job.First; operation--)
            {
                var limit = job.IsOrdered ? first : latest;
                priorities[operation] = Math.Min(priorities[operation], limit);
                first = Math.Min(first, priorities[operation]);
            }

            firstOfJob[index] = first;
        }
    }
}
