namespace Replan.Scheduling.Shop;

/// <summary>First schedules: by a priority rule, or from the published plan. One serves one thread.</summary>
internal sealed class Builder(Floor floor)
{
    /// <summary>Makes the fastest machine win, however long its queue.</summary>
    public const double FastestOnly = 1e12;

    private readonly Board _board = new(floor);
    private readonly Decoder _decoder = new(floor);

    /// <summary>The work of one schedule.</summary>
    public double Work { get; } = 0.002 + floor.Steps.Sum(step => 3e-4 + (3e-5 * step.Options.Length));

    /// <summary>Steps whose jobs have the most work remaining go first.</summary>
    /// <param name="rng">Blurs the priorities, when given.</param>
    public Schedule MostWorkFirst(double thrift, Rng? rng = null) =>
        Build(thrift, (_, remaining) => -remaining, rng);

    /// <summary>Steps go in the order in which they must start for their jobs to be on time.</summary>
    public Schedule LeastSlackFirst(double thrift) =>
        Build(thrift, (job, remaining) => (job.Weight > 0 ? job.Due : 1e18) - remaining, null);

    /// <summary>Whole jobs go in order of work for each unit of weight, which is best when all are late.</summary>
    public Schedule WeightiestFirst(double thrift)
    {
        var work =
            floor.Jobs.ToDictionary(job => job.Id, job => floor.Steps[job.First..job.End].Sum(step => (double)step.Shortest));
        return Build(thrift, (job, _) => job.Weight > 0 ? work[job.Id] / job.Weight : double.MaxValue, null);
    }

    /// <summary>The published order and machines, with everything pushed later as far as it must be.</summary>
    public Schedule PushedLater(Schedule mended)
    {
        var schedule = mended.Clone();
        foreach (var (index, step) in floor.Steps.Index())
        {
            if (step is { HomeChoice: >= 0, Pin: < 0 })
            {
                schedule.Choice[index] = step.HomeChoice;
                schedule.Start[index] = step.HomeStart;
            }

            if (floor.Jobs[step.Job] is { IsOrdered: true } job && index > job.First)
            {
                schedule.Start[index] = Math.Max(schedule.Start[index], schedule.Start[index - 1]);
            }
        }

        Array.Fill(schedule.Waits, true);
        return _decoder.Decode(schedule.OrderByStart());
    }

    /// <summary>The published plan wherever it still holds, with displaced and new steps put into its gaps.</summary>
    /// <param name="place">Places a step that needs a new place; by default, where it ends first.</param>
    public Schedule Mended(Action<Board, int>? place = null)
    {
        var schedule = Begin();
        var priorities = new double[floor.Steps.Length];
        foreach (var (index, step) in floor.Steps.Index())
        {
            priorities[index] = step.HomeStart >= 0 ? step.HomeStart : double.MaxValue;
            if (step is { HomeChoice: >= 0, Pin: < 0 }) _board.TryPlace(index, step.HomeChoice, step.HomeStart);
        }

        foreach (var step in InOrderOf(priorities).Where(step => !_board.Keeps(step)))
        {
            if (place is null) _board.PlaceBest(step, 0);
            else place(_board, step);
        }

        for (var step = 0; step < priorities.Length; step++)
        {
            schedule.Waits[step] = schedule.Start[step] == floor.Steps[step].HomeStart;
        }

        return schedule.OrderByStart() is var ordered && place is null ? _decoder.Decode(ordered) : ordered;
    }

    private Schedule Build(double thrift, Func<Lot, double, double> priorityOf, Rng? rng)
    {
        var priorities = new double[floor.Steps.Length];
        foreach (var job in floor.Jobs)
        {
            var steps = Enumerable.Range(job.First, job.End - job.First).ToArray();
            if (!job.IsOrdered) rng?.Shuffle<int>(steps);
            var remaining = 0.0;
            var blur = 1 + (0.5 * rng?.NextDouble() ?? 0);
            var isBeforePin = false;
            foreach (var step in steps.Reverse())
            {
                remaining += floor.Steps[step].Shortest;
                isBeforePin |= job.IsOrdered && floor.Steps[step].Pin >= 0;
                priorities[step] = isBeforePin ? double.MinValue : priorityOf(job, blur * remaining);
            }
        }

        var schedule = Begin();
        foreach (var step in InOrderOf(priorities).Where(step => !_board.Keeps(step))) _board.PlaceBest(step, thrift);
        return _decoder.Decode(schedule.OrderByStart());
    }

    private Schedule Begin()
    {
        var schedule = new Schedule(floor.Steps.Length);
        _board.Clear(schedule);
        _board.PlacePins();
        return schedule;
    }

    /// <summary>Least first, but never before an earlier step of an ordered job.</summary>
    private int[] InOrderOf(double[] priorities)
    {
        foreach (var job in floor.Jobs.Where(job => job.IsOrdered))
        {
            for (var step = job.End - 2; step >= job.First; step--)
            {
                priorities[step] = Math.Min(priorities[step], priorities[step + 1]);
            }
        }

        var order = Enumerable.Range(0, priorities.Length).ToArray();
        Array.Sort(order, (a, b) => priorities[a] != priorities[b] ? priorities[a].CompareTo(priorities[b]) : a - b);
        return order;
    }
}
