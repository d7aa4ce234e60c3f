namespace Replan.Scheduling.Shop;

/// <summary>
/// Moves an operation to another position in a solution's order. One serves one thread.
/// </summary>
internal sealed class Relocate(ShopSearchModel model)
{
    private readonly SearchOperation[] _operations = model.Operations;
    private readonly int[] _carried = new int[model.Operations.Length];

    /// <summary>
    /// A machine, job or worker whose mark is the current one has an operation that is carried.
    /// </summary>
    private readonly long[] _machineMarks = new long[model.Machines.Length];
    private readonly long[] _jobMarks = new long[model.Jobs.Length];
    private readonly long[] _workerMarks = new long[model.Workers.Length];
    private long _mark;

    /// <summary>
    /// Moves an operation of an open job alone, past its machine's and its job's others.
    /// </summary>
    public static void Alone(int[] order, int from, int to)
    {
        var operation = order[from];
        if (to > from) Array.Copy(order, from + 1, order, from, to - from);
        else Array.Copy(order, to, order, to + 1, from - to);
        order[to] = operation;
    }

    /// <summary>
    /// Moves an operation past others of its machine and worker, or of its job. Whatever depends on
    /// it the other way is carried along, so that no other order changes. False when it passes
    /// nothing.
    /// </summary>
    public bool TryWithDependents(ShopSolution solution, int from, int to, bool inJob)
    {
        var order = solution.Order;
        var moved = order[from];
        var direction = to > from ? 1 : -1;
        _mark++;
        var mark = _mark;
        if (inJob) _machineMarks[model.OptionOf(moved, solution).Machine] = mark;
        else _jobMarks[_operations[moved].Job] = mark;
        MarkLinkedJobs(_operations[moved].Job, direction);
        _carried[0] = moved;
        var count = 1;
        var free = from;
        for (var i = from + direction; i != to + direction; i += direction)
        {
            var other = order[i];
            var job = _operations[other].Job;
            var option = _operations[other].Options[solution.Choice[other]];
            var isTiedByWorker = option.Worker >= 0 && _workerMarks[option.Worker] == mark;
            if (_jobMarks[job] == mark || _machineMarks[option.Machine] == mark || isTiedByWorker)
            {
                _jobMarks[job] = mark;
                _machineMarks[option.Machine] = mark;
                if (option.Worker >= 0) _workerMarks[option.Worker] = mark;
                MarkLinkedJobs(job, direction);
                _carried[count++] = other;
                continue;
            }

            order[free] = other;
            free += direction;
        }

        var hasPassed = free != from;
        for (var i = 0; i < count; i++, free += direction) order[free] = _carried[i];
        return hasPassed;
    }

    private void MarkLinkedJobs(int job, int direction)
    {
        if (!model.HasLinks) return;
        var linked = direction > 0 ? model.Jobs[job].Successors : model.Jobs[job].Predecessors;
        foreach (var other in linked) _jobMarks[other] = _mark;
    }
}
