namespace Replan.Scheduling.Shop;

/// <summary>
/// Wang's two levels of local search, which are two ways to decode a chromosome into the machines'
/// idle time.
/// </summary>
internal sealed class WangLocalSearch(ShopSearchModel model, Measure[] measures)
{
    private readonly Timetable _timetable = Timetable.For(model);
    private readonly Decoder _decoder = Decoder.For(model);
    private readonly ShopSolution _trial = new(model.Operations.Length);
    private readonly long[] _load = new long[model.Machines.Length];
    private readonly long[] _end = new long[model.Machines.Length];

    /// <summary>
    /// The first level: each operation takes the earliest gap on its own machine, and the order is
    /// rewritten to match.
    /// </summary>
    public void FillGaps(ShopSolution solution) => PlaceAll(solution, mayReassign: false);

    /// <summary>
    /// The second level, after the first. It is kept only if some objective gains.
    /// </summary>
    public void FillOtherMachinesGaps(ShopSolution solution)
    {
        Array.Clear(_end);
        for (var machine = 0; machine < _load.Length; machine++)
        {
            _load[machine] = model.Machines[machine].FixedLoad;
        }

        foreach (var operation in solution.Order)
        {
            var option = model.OptionOf(operation, solution);
            _load[option.Machine] += option.Time;
            _end[option.Machine] = solution.Start[operation] + option.Time;
        }

        _trial.CopyFrom(solution);
        PlaceAll(_trial, mayReassign: true);
        var before = IndependentRuns.Fitness(solution.Score, measures);
        var after = IndependentRuns.Fitness(_trial.Score, measures);
        if (!Pareto.Covers(before, after)) solution.CopyFrom(_trial);
    }

    private void PlaceAll(ShopSolution solution, bool mayReassign)
    {
        _timetable.Begin(solution);
        foreach (var operation in solution.Order)
        {
            _timetable.RemoveIfEarly(operation);
            if (_timetable.IsPlaced(operation)) continue;
            var choice = solution.Choice[operation];
            var ready = _timetable.Ready(operation);
            var timing = _timetable.Earliest(operation, choice, ready);
            var mayGain = mayReassign && timing.Start > ready;
            if (mayGain && TryReassign(solution, operation, timing.Start)) continue;
            _timetable.Place(operation, choice, timing);
        }

        solution.SortByStart();
        _decoder.Decode(solution);
    }

    /// <summary>
    /// Takes the first earlier gap on a machine that is faster, or on any machine if the
    /// operation's own ends last or has the most work.
    /// </summary>
    private bool TryReassign(ShopSolution solution, int operation, long start)
    {
        var options = model.Operations[operation].Options;
        var own = model.OptionOf(operation, solution);
        var ready = _timetable.Ready(operation);
        var isCritical = _end[own.Machine] == solution.Score.Makespan
            || _load[own.Machine] == solution.Score.CriticalWorkload;
        for (var choice = 0; choice < options.Length; choice++)
        {
            var other = options[choice];
            if (other == own || (!isCritical && other.Time >= own.Time)) continue;
            var earliest = _timetable.Earliest(operation, choice, ready);
            if (earliest.Start >= start) continue;
            if (_timetable.FreeUntil(other.Machine, earliest.Start) == Timeline.Never) continue;
            _load[own.Machine] -= own.Time;
            _load[other.Machine] += other.Time;
            _timetable.Place(operation, choice, earliest);
            return true;
        }

        return false;
    }
}
