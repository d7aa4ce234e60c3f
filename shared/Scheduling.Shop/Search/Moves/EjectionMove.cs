namespace Replan.Scheduling.Shop;

/// <summary>
/// Brings a job forward in a full timetable. Its later operations are taken out, with whatever is
/// in the way of one of them, and all return to the gaps: the job first. Nothing else moves, so
/// the rest of a plan that fits its shifts goes on fitting. One serves one thread.
/// </summary>
internal sealed class EjectionMove(ShopSearchModel model, GeneralTimetable timetable, Rng rng)
{
    /// <summary>A move that sets off more than this is given up.</summary>
    private const int MostRemoved = 60;
    private const int MostEjections = 2;
    private const double MostWorkloadPrice = 3;

    private readonly List<Placement> _touched = [];
    private readonly bool[] _isTouched = new bool[model.Operations.Length];

    /// <summary>Operations that have lost their predecessor on a machine.</summary>
    private readonly List<int> _exposed = [];
    private readonly List<int> _removed = [];
    private readonly List<int> _inTheWay = [];
    private double _workloadPrice;
    private int _job;

    /// <summary>Whether the job that is brought forward leaves its published places.</summary>
    private bool _isHurried;
    private bool _hasFailed;

    /// <summary>The operations of the last move, where they were before it.</summary>
    public IReadOnlyList<Placement> Touched => _touched;

    private ShopSolution Solution => timetable.Solution;

    /// <summary>False when it breaks a rule, and must be undone.</summary>
    public bool TryApply(int jobIndex)
    {
        foreach (var was in _touched) _isTouched[was.Operation] = false;
        _touched.Clear();
        _exposed.Clear();
        _removed.Clear();
        _hasFailed = false;
        _job = jobIndex;
        _isHurried = rng.Next(2) == 0;
        _workloadPrice = MostWorkloadPrice * rng.NextDouble();
        var job = model.Jobs[jobIndex];
        var first = DrawDelayed(job);
        for (var operation = first; operation < job.End; operation++) Remove(operation);
        var ejections = rng.Between(1, MostEjections);
        for (var operation = first; operation < job.End && !_hasFailed; operation++)
        {
            if (operation - first < ejections) MakeRoomFor(operation);
            Return(operation);
        }

        // The list grows while it is read, as operations push others of their jobs.
        for (var i = 0; i < _removed.Count && !_hasFailed; i++) Return(_removed[i]);
        return !_hasFailed && _exposed.TrueForAll(timetable.HasTimeToChangeOver);
    }

    public void Undo()
    {
        foreach (var was in _touched)
        {
            if (timetable.IsPlaced(was.Operation)) timetable.Remove(was.Operation);
        }

        foreach (var was in _touched) timetable.Place(was.Operation, was.Choice, was.Timing);
    }

    /// <summary>Of two operations of the job, the one that waits longer.</summary>
    private int DrawDelayed(SearchJob job)
    {
        var one = job.First + rng.Next(job.Count);
        var other = job.First + rng.Next(job.Count);
        return Delay(one) >= Delay(other) ? one : other;

        long Delay(int operation) => Solution.Start[operation] - timetable.Ready(operation);
    }

    /// <summary>Clears a random option, more often soon after the job is ready than late.</summary>
    private void MakeRoomFor(int operation)
    {
        if (timetable.IsPlaced(operation)) return;
        ReturnPredecessors(operation);
        var options = model.Operations[operation].Options;
        var option = options[rng.Next(options.Length)];
        var ready = timetable.Ready(operation);
        var delay = Math.Max(0, Solution.Start[operation] - ready);
        var from = ready + (long)(delay * rng.NextDouble() * rng.NextDouble());
        var timing = Timing.Alone(model, operation, option, from);
        timetable.FindInTheWay(option, timing.Start, timing.End, _inTheWay);
        foreach (var other in _inTheWay) Remove(other);
    }

    /// <summary>A pinned operation stays.</summary>
    private void Remove(int operation)
    {
        if (!timetable.IsPlaced(operation) || model.Operations[operation].IsPinned) return;
        if (!_isTouched[operation])
        {
            _isTouched[operation] = true;
            var timing = new Timing(Solution.Start[operation], timetable.End(operation));
            _touched.Add(new Placement(operation, Solution.Choice[operation], timing));
        }

        if (timetable.NextOnMachine(operation) is >= 0 and var next) _exposed.Add(next);
        timetable.Remove(operation);
        _removed.Add(operation);
        _hasFailed |= _removed.Count > MostRemoved;
    }

    /// <summary>To its published place if that is free, or else where it ends first.</summary>
    private void Return(int index)
    {
        if (timetable.IsPlaced(index)) return;
        ReturnPredecessors(index);
        var operation = model.Operations[index];
        var isHurried = _isHurried && operation.Job == _job;
        var mayStay = model.Brief.ChangeCost > 0 && operation.MayStay && !isHurried;
        if (mayStay && timetable.Ready(index) <= operation.PublishedStart)
        {
            timetable.PlaceIfFree(index, operation.PublishedChoice, operation.PublishedStart);
        }

        if (!timetable.IsPlaced(index))
        {
            _hasFailed |= !timetable.PlaceBest(index, _workloadPrice).KeepsShifts;
        }

        var job = model.JobOf(index);
        if (job.IsOrdered && index + 1 < job.End)
        {
            RemoveIfBefore(index + 1, timetable.WaitEnds(index));
            return;
        }

        foreach (var later in job.Successors)
        {
            for (var other = model.Jobs[later].First; other < model.Jobs[later].End; other++)
            {
                RemoveIfBefore(other, timetable.WaitEnds(index));
            }
        }
    }

    private void ReturnPredecessors(int operation)
    {
        var job = model.JobOf(operation);
        for (var before = job.First; job.IsOrdered && before < operation; before++) Return(before);
        foreach (var earlier in job.Predecessors)
        {
            for (var other = model.Jobs[earlier].First; other < model.Jobs[earlier].End; other++)
            {
                Return(other);
            }
        }
    }

    private void RemoveIfBefore(int operation, long ready)
    {
        if (!timetable.IsPlaced(operation) || Solution.Start[operation] >= ready) return;
        _hasFailed |= model.Operations[operation].IsPinned;
        Remove(operation);
    }

    public readonly record struct Placement(int Operation, int Choice, Timing Timing);
}
