namespace Replan.Scheduling.Shop;

/// <summary>
/// A solution in the making: operations are put into the gaps that machines and jobs have left.
/// One serves one thread.
/// </summary>
internal sealed class Timetable(ShopSearchModel model)
{
    private readonly Timeline[] _machines = [.. model.Machines.Select(_ => new Timeline())];
    private readonly Timeline?[] _openJobs =
        [.. model.Jobs.Select(job => job.IsOrdered ? null : new Timeline())];

    private readonly bool[] _isPlaced = new bool[model.Operations.Length];
    private ShopSolution _solution = new(0);

    /// <summary>
    /// Empties the timetable but for outages and the pinned starts that fit. What is placed is
    /// written to <paramref name="solution"/>.
    /// </summary>
    public void Begin(ShopSolution solution)
    {
        _solution = solution;
        Array.Clear(_isPlaced);
        for (var job = 0; job < _openJobs.Length; job++)
        {
            _openJobs[job]?.Reset(model.Jobs[job].Ready);
        }

        for (var machine = 0; machine < _machines.Length; machine++)
        {
            _machines[machine].Reset(model.Machines[machine].Ready);
            foreach (var window in model.Machines[machine].Windows)
            {
                if (window.IsOutage) _machines[machine].Take(window.From, window.Until);
            }
        }

        if (!model.IsPlain) PlacePins();
    }

    public bool IsPlaced(int operation) => _isPlaced[operation];

    /// <summary>Takes an operation out again if it starts before its job is ready for it.</summary>
    public void RemoveIfEarly(int operation)
    {
        var start = _solution.Start[operation];
        if (!_isPlaced[operation] || start >= Ready(operation)) return;
        _machines[model.OptionOf(operation, _solution).Machine].Free(start, End(operation));
        OpenJobOf(operation)?.Free(start, End(operation));
        _isPlaced[operation] = false;
    }

    /// <summary>
    /// When its job is ready for it. In an ordered job, the one before must be placed.
    /// </summary>
    public long Ready(int operation)
    {
        var job = model.JobOf(operation);
        var ready = job.IsOrdered && operation > job.First ? End(operation - 1) : job.Ready;
        return Math.Max(model.Operations[operation].Pin, ready);
    }

    public long Earliest(int operation, int choice, long from)
    {
        var option = model.Operations[operation].Options[choice];
        var start = _machines[option.Machine].Earliest(from, option.Time);
        while (OpenJobOf(operation)?.Earliest(start, option.Time) is { } later && later > start)
        {
            start = _machines[option.Machine].Earliest(later, option.Time);
        }

        return start;
    }

    public long FreeUntil(int machine, long time) => _machines[machine].FreeUntil(time);

    public void PlaceIfFree(int operation, int choice, long start)
    {
        if (_isPlaced[operation] || Earliest(operation, choice, start) != start) return;
        Place(operation, choice, start);
    }

    /// <summary>Places an operation where it ends first.</summary>
    /// <param name="workloadPrice">How many ticks of delay a tick of machine time is worth.</param>
    public void PlaceBest(int operation, double workloadPrice)
    {
        var options = model.Operations[operation].Options;
        var ready = Ready(operation);
        var best = 0;
        var bestStart = 0L;
        var least = double.PositiveInfinity;
        for (var choice = 0; choice < options.Length; choice++)
        {
            var length = (1 + workloadPrice) * options[choice].Time;
            if (ready + length >= least) continue;
            var start = Earliest(operation, choice, ready);
            if (start + length >= least) continue;
            best = choice;
            bestStart = start;
            least = start + length;
        }

        Place(operation, best, bestStart);
    }

    public void Place(int operation, int choice, long start)
    {
        var option = model.Operations[operation].Options[choice];
        _machines[option.Machine].Take(start, start + option.Time);
        OpenJobOf(operation)?.Take(start, start + option.Time);
        _solution.Choice[operation] = choice;
        _solution.Start[operation] = start;
        _isPlaced[operation] = true;
    }

    /// <summary>
    /// Those with the fewest options go first, and each tries its published one first.
    /// </summary>
    private void PlacePins()
    {
        var pinned = model.Operations.Index()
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

    private Timeline? OpenJobOf(int operation) => _openJobs[model.Operations[operation].Job];

    private long End(int operation) =>
        _solution.Start[operation] + model.OptionOf(operation, _solution).Time;
}
