namespace Replan.Scheduling.Shop;

/// <summary>
/// The moves of annealing. Most go to an operation on the chain of waits behind one that is late
/// or has moved. One serves one thread.
/// </summary>
/// <param name="current">Describes the solution of which each move changes a copy.</param>
internal sealed class RandomMoves(ShopSearchModel model, Dependencies current, Rng rng)
{
    // One draw from 0 to 1 chooses the first of these that it is below and that has a subject.
    private const double StopWaitingBelow = 0.01;
    private const double MoveBackBelow = 0.2;
    private const double BehindMovedBelow = 0.45;
    private const double BehindLateBelow = 0.85;

    private const double EvenChance = 0.5;
    private const double RelocateAnywhereChance = 0.25;
    private const double PassAnotherChance = 0.4;

    private readonly SearchOperation[] _operations = model.Operations;
    private readonly Relocate _relocate = new(model);

    /// <summary>False when the move that was drawn would change nothing.</summary>
    public bool TryMove(ShopSolution solution)
    {
        var draw = rng.NextDouble();
        if (draw < StopWaitingBelow && current.Late.Count > 0 && model.Brief.Published is not null)
        {
            StopWaitingFrom(solution, DrawBehind(solution, rng.OneOf(current.Late)));
            return true;
        }

        if (draw < MoveBackBelow && current.Moved.Count > 0)
        {
            MoveBack(solution, rng.OneOf(current.Moved));
            return true;
        }

        return TryMove(solution, DrawOperation(solution, draw));
    }

    private int DrawOperation(ShopSolution solution, double draw)
    {
        if (draw < BehindMovedBelow && current.Moved.Count > 0)
        {
            return DrawBehind(solution, rng.OneOf(current.Moved));
        }

        return draw < BehindLateBelow && current.Late.Count > 0
            ? DrawBehind(solution, rng.OneOf(current.Late))
            : rng.Next(_operations.Length);
    }

    private bool TryMove(ShopSolution solution, int operation)
    {
        var waits = solution.Waits[operation] && CouldStartSooner(solution, operation);
        if (waits && rng.Chance(EvenChance))
        {
            solution.Waits[operation] = false;
            return true;
        }

        if (_operations[operation].Options.Length > 1 && rng.Chance(EvenChance))
        {
            Reassign(solution, operation);
            return true;
        }

        if (MayGoAnywhere(operation) && rng.Chance(RelocateAnywhereChance))
        {
            Relocate.Alone(
                solution.Order, current.Position[operation], rng.Next(_operations.Length));
            solution.Waits[operation] = false;
            return true;
        }

        return TryPassPredecessors(solution, operation);
    }

    /// <summary>
    /// It goes ahead of one or more before it, or the first of those goes behind it.
    /// </summary>
    private bool TryPassPredecessors(ShopSolution solution, int operation)
    {
        var inJob = IsInOpenJob(operation) && rng.Chance(EvenChance);
        var before = inJob ? current.BeforeInJob : current.BeforeOnMachine;
        if (!inJob && PassesOnWorker(operation)) before = current.BeforeOfWorker;
        var passed = before[operation];
        if (passed < 0) return false;
        while (before[passed] >= 0 && rng.Chance(PassAnotherChance)) passed = before[passed];
        var earlier = current.Position[passed];
        var later = current.Position[operation];
        if (rng.Chance(EvenChance))
        {
            return _relocate.TryWithDependents(solution, earlier, later, inJob);
        }

        solution.Waits[operation] &= rng.Chance(EvenChance);
        return _relocate.TryWithDependents(solution, later, earlier, inJob);
    }

    /// <summary>It passes where it waits longer.</summary>
    private bool PassesOnWorker(int operation) => current.EndOf(current.BeforeOfWorker[operation])
        > current.EndOf(current.BeforeOnMachine[operation]);

    private bool IsInOpenJob(int operation) => !model.JobOf(operation).IsOrdered;

    private bool MayGoAnywhere(int operation) =>
        model.JobOf(operation) is { IsOrdered: false, IsLinked: false };

    /// <summary>Whether it is at its published start, with nothing that holds it there.</summary>
    private bool CouldStartSooner(ShopSolution solution, int operation) =>
        solution.Start[operation] == _operations[operation].PublishedStart
        && solution.Start[operation] > current.FreeAt(operation);

    /// <summary>A random operation of the chain that holds this one up, itself included.</summary>
    private int DrawBehind(ShopSolution solution, int operation)
    {
        var chosen = operation;
        for (var seen = 1; operation >= 0; seen++)
        {
            if (rng.Next(seen) == 0) chosen = operation;
            if (CouldStartSooner(solution, operation)) break;
            operation = current.HeldUpBy(solution, operation, rng);
        }

        return chosen;
    }

    /// <summary>
    /// Ending sooner often needs several operations to give up their published starts at once: all
    /// from some point before this one on.
    /// </summary>
    private void StopWaitingFrom(ShopSolution solution, int operation)
    {
        for (var i = rng.Between(0, current.Position[operation]); i < _operations.Length; i++)
        {
            solution.Waits[solution.Order[i]] = false;
        }
    }

    private void MoveBack(ShopSolution solution, int operation)
    {
        solution.Choice[operation] = _operations[operation].PublishedChoice;
        solution.Waits[operation] = true;
        RelocateToTime(solution, operation, _operations[operation].PublishedStart);
    }

    /// <summary>
    /// To another machine, more often a fast one, at a time from a little before its job is ready
    /// to a little after its end.
    /// </summary>
    private void Reassign(ShopSolution solution, int operation)
    {
        var options = _operations[operation].Options;
        var one = rng.OtherThan(solution.Choice[operation], options.Length);
        var other = rng.OtherThan(solution.Choice[operation], options.Length);
        solution.Choice[operation] = options[one].Time <= options[other].Time ? one : other;
        var previousEnd = current.EndOf(current.BeforeInJob[operation]);
        var from = Math.Max(previousEnd, model.JobOf(operation).Ready) - model.MeanTime;
        var until = current.EndOf(operation) + model.MeanTime;
        RelocateToTime(solution, operation, (long)(from + (rng.NextDouble() * (until - from))));
    }

    private void RelocateToTime(ShopSolution solution, int operation, long time)
    {
        var order = solution.Order;
        var starts = solution.Start;
        var from = current.Position[operation];
        var to = from;
        while (to > 0 && starts[order[to - 1]] >= time) to--;
        var isLater = time > starts[operation];
        while (isLater && to < order.Length - 1 && starts[order[to + 1]] <= time) to++;
        if (MayGoAnywhere(operation) && rng.Chance(EvenChance)) Relocate.Alone(order, from, to);
        else if (to != from) _relocate.TryWithDependents(solution, from, to, inJob: false);
    }
}
