namespace Replan.Scheduling.Shop;

/// <summary>
/// A solution in the making: operations are put into the gaps that those before them have left.
/// One serves one thread.
/// </summary>
internal abstract class Timetable(ShopSearchModel model)
{
    /// <summary>More than any place costs that keeps the shifts.</summary>
    private const double ShiftPenalty = 1e40;

    private readonly bool[] _isPlaced = new bool[model.Operations.Length];
    private readonly long[] _ends = new long[model.Operations.Length];

    protected ShopSearchModel Model { get; } = model;

    public ShopSolution Solution { get; private set; } = new(0);

    public static Timetable For(ShopSearchModel model) =>
        model.IsClassic ? new ClassicTimetable(model) : new GeneralTimetable(model);

    /// <summary>
    /// Empties the timetable but for outages and the pinned starts that fit. What is placed is
    /// written to <paramref name="solution"/>.
    /// </summary>
    public void Begin(ShopSolution solution)
    {
        Solution = solution;
        Array.Clear(_isPlaced);
        Clear();
        if (Model.HasPins) PlacePins();
    }

    /// <summary>
    /// Holds every operation where a decoded solution has it, and goes on writing to that.
    /// </summary>
    public void Read(ShopSolution solution)
    {
        Solution = solution;
        Clear();
        foreach (var operation in solution.Order)
        {
            var start = solution.Start[operation];
            var end = Model.EndOf(Model.OptionOf(operation, solution), start);
            Place(operation, solution.Choice[operation], new Timing(start, end));
        }
    }

    public bool IsPlaced(int operation) => _isPlaced[operation];

    /// <summary>Takes an operation out again if what comes before it leaves it no time.</summary>
    public void RemoveIfEarly(int operation)
    {
        if (!_isPlaced[operation]) return;
        if (Solution.Start[operation] >= Ready(operation) && HasTimeToChangeOver(operation)) return;
        Remove(operation);
    }

    public void Remove(int operation)
    {
        Free(operation);
        _isPlaced[operation] = false;
    }

    /// <summary>
    /// When its job is ready for it. Whatever must come before it must be placed.
    /// </summary>
    public long Ready(int operation)
    {
        var job = Model.JobOf(operation);
        var pin = Model.Operations[operation].Pin;
        if (job.IsOrdered && operation > job.First) return Math.Max(pin, WaitEnds(operation - 1));
        var ready = Math.Max(pin, job.Ready);
        foreach (var earlier in job.Predecessors)
        {
            ready = Math.Max(ready, Model.Jobs[earlier].Operations.Max(WaitEnds));
        }

        return ready;
    }

    /// <summary>The earliest place that disturbs nothing that is placed.</summary>
    public abstract Timing Earliest(int operation, int choice, long from);

    /// <summary>When the machine's gap that holds this time ends.</summary>
    public abstract long FreeUntil(int machine, long time);

    public void PlaceIfFree(int operation, int choice, long start)
    {
        if (_isPlaced[operation]) return;
        var timing = Earliest(operation, choice, start);
        if (timing.Start == start && timing.KeepsShifts) Place(operation, choice, timing);
    }

    /// <summary>Places an operation where it ends first.</summary>
    /// <param name="workloadPrice">How many ticks of delay a tick of machine time is worth.</param>
    public Timing PlaceBest(int operation, double workloadPrice)
    {
        var options = Model.Operations[operation].Options;
        var ready = Ready(operation);
        var best = 0;
        var bestTiming = default(Timing);
        var least = double.PositiveInfinity;
        for (var choice = 0; choice < options.Length; choice++)
        {
            var length = (1 + workloadPrice) * options[choice].Time;
            if (ready + length >= least) continue;
            var timing = Earliest(operation, choice, ready);
            var pauses = timing.End - timing.Start - options[choice].Time;
            var cost = timing.Start + length + pauses + (workloadPrice * timing.Setup);
            if (!timing.KeepsShifts) cost += ShiftPenalty;
            if (cost >= least) continue;
            best = choice;
            bestTiming = timing;
            least = cost;
        }

        Place(operation, best, bestTiming);
        return bestTiming;
    }

    public void Place(int operation, int choice, Timing timing)
    {
        Solution.Choice[operation] = choice;
        Solution.Start[operation] = timing.Start;
        _ends[operation] = timing.End;
        _isPlaced[operation] = true;
        Take(operation);
    }

    public long End(int operation) => _ends[operation];

    public long WaitEnds(int operation) => _ends[operation] + Model.Operations[operation].Wait;

    protected abstract void Clear();

    protected abstract void Take(int operation);

    protected abstract void Free(int operation);

    /// <summary>
    /// Taking another operation out may have changed the changeover before this one.
    /// </summary>
    public abstract bool HasTimeToChangeOver(int operation);

    /// <summary>
    /// Those with the fewest options go first, and each tries its published one first.
    /// </summary>
    private void PlacePins()
    {
        var pinned = Model.Operations.Index()
            .Where(entry => entry.Item.IsPinned)
            .OrderBy(entry => entry.Item.Options.Length);
        foreach (var (index, operation) in pinned)
        {
            var published = operation.PublishedChoice;
            if (published >= 0) PlaceIfFree(index, published, operation.Pin);
            foreach (var (choice, _) in operation.Options.Index().OrderBy(entry => entry.Item.Time))
            {
                PlaceIfFree(index, choice, operation.Pin);
            }
        }
    }
}
