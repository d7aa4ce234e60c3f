namespace Replan.Scheduling.Shop;

/// <summary>
/// Some or all of the operations, each as early as its job and machine allow, in the order of their
/// ends. In that order the best place for an operation of an open job, in its job and on its
/// machine at once, is always one position of the list.
/// </summary>
internal sealed class InsertionList(ShopSearchModel model)
{
    private readonly Entry[] _entries = new Entry[model.Operations.Length];

    /// <summary>
    /// By job and then by machine: the time that must pass before its first operation or, when time
    /// is reversed, after its last.
    /// </summary>
    private readonly long[] _ready =
    [
        .. model.Jobs.Select(job => job.Ready),
        .. model.Machines.Select(machine => machine.Ready),
    ];

    private readonly long[] _zeros = new long[model.Jobs.Length + model.Machines.Length];
    private readonly long[] _scratch = new long[model.Jobs.Length + model.Machines.Length];
    private int _count;
    private bool _isReversed;

    /// <summary>Of the operations that it holds.</summary>
    public long Makespan { get; private set; }

    /// <summary>The longest path through the operation that was inserted last.</summary>
    public long LastPath { get; private set; }

    private long[] Before => _isReversed ? _zeros : _ready;

    private long[] After => _isReversed ? _ready : _zeros;

    public void Read(ShopSolution solution)
    {
        _count = 0;
        _isReversed = false;
        foreach (var operation in solution.Order)
        {
            _entries[_count++] = EntryOf(operation, solution.Choice[operation]);
        }

        UpdateEnds();
    }

    /// <summary>Sets a solution's order and choices.</summary>
    public void Write(ShopSolution solution)
    {
        for (var i = 0; i < _count; i++)
        {
            var entry = _entries[_isReversed ? _count - 1 - i : i];
            solution.Order[i] = entry.Operation;
            solution.Choice[entry.Operation] = entry.Choice;
        }
    }

    public void CopyFrom(InsertionList other)
    {
        other._entries.AsSpan().CopyTo(_entries);
        _count = other._count;
        _isReversed = other._isReversed;
        Makespan = other.Makespan;
    }

    /// <summary>Lets time run the other way, which keeps the makespan.</summary>
    public void Reverse()
    {
        _isReversed = !_isReversed;
        _entries.AsSpan(0, _count).Reverse();
        UpdateEnds();
    }

    /// <summary>
    /// Fills <paramref name="removed"/> with entries drawn from a stretch of the list.
    /// </summary>
    public void Remove(int first, int width, Span<Entry> removed, Rng rng)
    {
        var kept = first;
        var taken = 0;
        for (var i = first; i < _count; i++)
        {
            var wanted = removed.Length - taken;
            if (wanted > 0 && rng.Next(first + width - i) < wanted) removed[taken++] = _entries[i];
            else _entries[kept++] = _entries[i];
        }

        _count = kept;
        UpdateEnds();
    }

    /// <summary>
    /// Puts an operation where the longest path through it is least, on its own machine or on a
    /// random other.
    /// </summary>
    /// <param name="enough">Paths up to this length count as equal.</param>
    public void Insert(Entry entry, long enough, Rng rng)
    {
        var best = BestPlace(entry, enough, rng);
        var options = model.Operations[entry.Operation].Options.Length;
        if (options > 1)
        {
            var other = EntryOf(entry.Operation, rng.OtherThan(entry.Choice, options));
            var rival = BestPlace(other, enough, rng);
            if (rival.Path < best.Path)
            {
                entry = other;
                best = rival;
            }
        }

        _entries.AsSpan(best.Place, _count - best.Place).CopyTo(_entries.AsSpan(best.Place + 1));
        _entries[best.Place] = entry;
        _count++;
        LastPath = best.Path;
        UpdateEnds();
    }

    private Entry EntryOf(int index, int choice)
    {
        var operation = model.Operations[index];
        var option = operation.Options[choice];
        return new Entry(
            index, operation.Job, model.Jobs.Length + option.Machine, choice, option.Time);
    }

    /// <summary>Goes back through the list, with the tail of each job and machine.</summary>
    private (int Place, long Path) BestPlace(in Entry entry, long enough, Rng rng)
    {
        var job = entry.Job;
        var machine = entry.Machine;
        var isOrdered = model.Jobs[job].IsOrdered;
        var ready = Branchless.Max(Before[job], Before[machine]);
        var best = 0;
        var least = long.MaxValue;
        var ties = 0;
        Span<Entry> entries = _entries.AsSpan(0, _count);
        Span<long> tails = _scratch;
        After.AsSpan().CopyTo(tails);
        for (var i = entries.Length - 1; i >= -1; i--)
        {
            if (i < 0 || entries[i].Job == job | entries[i].Machine == machine)
            {
                var start = Branchless.Max(ready, i < 0 ? 0 : entries[i].End);
                var tail = Branchless.Max(tails[job], tails[machine]);
                var path = Branchless.Max(enough, start + entry.Time + tail);
                if (path < least)
                {
                    best = i + 1;
                    least = path;
                    ties = 1;
                }
                else if (path == least && rng.Next(++ties) == 0)
                {
                    best = i + 1;
                }

                if (i < 0) break;
                if (isOrdered && entries[i].Job == job)
                {
                    var mustFollow = entries[i].Operation < entry.Operation != _isReversed;
                    if (mustFollow) break;

                    // It must come before this one, and so before every place seen so far.
                    least = long.MaxValue;
                }
            }

            ref var passed = ref entries[i];
            var passedTail = Branchless.Max(tails[passed.Job], tails[passed.Machine]) + passed.Time;
            tails[passed.Job] = passedTail;
            tails[passed.Machine] = passedTail;
        }

        return (best, least);
    }

    /// <summary>
    /// Works out every end, and sorts by insertion: a change disturbs the order little.
    /// </summary>
    private void UpdateEnds()
    {
        var after = After;
        Span<Entry> entries = _entries.AsSpan(0, _count);
        Span<long> free = _scratch;
        Before.AsSpan().CopyTo(free);
        var makespan = 0L;
        for (var i = 0; i < entries.Length; i++)
        {
            ref var entry = ref entries[i];
            var end = Branchless.Max(free[entry.Job], free[entry.Machine]) + entry.Time;
            entry.End = end;
            free[entry.Job] = end;
            free[entry.Machine] = end;
            var rest = Branchless.Max(after[entry.Job], after[entry.Machine]);
            makespan = Branchless.Max(makespan, end + rest);
            if (i == 0 || entries[i - 1].End <= end) continue;

            var moved = entry;
            var place = i;
            for (; place > 0 && entries[place - 1].End > end; place--)
            {
                entries[place] = entries[place - 1];
            }

            entries[place] = moved;
        }

        Makespan = makespan;
    }

    /// <param name="Machine">Numbered after all the jobs, so that one array serves both.</param>
    public record struct Entry(
        int Operation, int Job, int Machine, int Choice, long Time, long End = 0);
}
