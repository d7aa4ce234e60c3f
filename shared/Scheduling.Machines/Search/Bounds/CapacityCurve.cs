namespace Replan.Scheduling.Machines;

/// <summary>How much work some machines or crews can have done by each time.</summary>
internal sealed class CapacityCurve
{
    private readonly List<double> _times = [0];

    /// <summary>By step: the work done when it begins, and its work in each period.</summary>
    private readonly List<double> _done = [0];
    private readonly List<double> _rates = [0];

    /// <param name="supplies">Counted from now. Each works at its rate during its range.</param>
    public CapacityCurve(IEnumerable<(TimeRange Range, double Rate)> supplies)
    {
        var changes = new List<(double Time, double Rate)>();
        foreach (var (range, rate) in supplies.Where(supply => supply.Range.To > 0))
        {
            changes.Add((Math.Max(0, range.From), rate));
            if (double.IsFinite(range.To)) changes.Add((range.To, -rate));
        }

        foreach (var (time, change) in changes.OrderBy(change => change.Time))
        {
            _done.Add(_done[^1] + (Math.Max(0, _rates[^1]) * (time - _times[^1])));
            _rates.Add(_rates[^1] + change);
            _times.Add(time);
        }
    }

    /// <summary>The machines from when they are free, each at a weight.</summary>
    public static CapacityCurve OfMachines(
        MachinesSearchModel model, SearchCalendar? calendar, Func<int, double> weight) => new(
        from m in Enumerable.Range(0, model.MachineCount)
        let free = WorkingTime.Of([new TimeRange(model.FreeFrom[m], double.PositiveInfinity)])
        from range in (calendar?.Machines[m].InService.Intersect(free) ?? free).Ranges
        select (range, weight(m)));

    /// <summary>No earlier time sees this much work done.</summary>
    public double TimeToDo(double work)
    {
        // Work that just fills a shift must not be rounded into the next one.
        work -= Tolerances.Rule + (Tolerances.Rounding * work);
        if (work <= 0) return 0;
        var found = _done.BinarySearch(work);
        var step = found >= 0 ? found : ~found;
        while (step > 1 && _done[step - 1] >= work) step--;
        step--;
        var rate = _rates[step];
        return rate > 0 ? _times[step] + ((work - _done[step]) / rate) : _times[step];
    }
}
