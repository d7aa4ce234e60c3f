namespace Replan.Scheduling.Shop;

/// <summary>A step in a <see cref="Sequence"/>. Its machine is numbered after all the jobs.</summary>
internal record struct Entry(int Step, int Job, int Machine, int Choice, long Time, long End = 0);

/// <summary>
/// Some or all of the steps, each as early as its job and machine allow, in the order of their ends. In that order the best
/// place for a step of an open job, in its job and on its machine at once, is always one cut of the list.
/// </summary>
internal sealed class Sequence(Floor floor)
{
    private readonly Entry[] _entries = new Entry[floor.Steps.Length];

    /// <summary>By job and then machine: what must pass before its first step, or when mirrored after its last.</summary>
    private readonly long[] _ready = [.. floor.Jobs.Select(job => job.Ready), .. floor.Machines.Select(machine => machine.Ready)];
    private readonly long[] _none = new long[floor.Jobs.Length + floor.Machines.Length];
    private readonly long[] _free = new long[floor.Jobs.Length + floor.Machines.Length];
    private int _count;
    private bool _isMirrored;

    /// <summary>Of the steps that it holds.</summary>
    public long Makespan { get; private set; }

    public void Read(Schedule schedule)
    {
        _count = 0;
        _isMirrored = false;
        foreach (var step in schedule.Order) _entries[_count++] = EntryOf(step, schedule.Choice[step]);
        Settle();
    }

    /// <summary>Sets a schedule's order and choices.</summary>
    public void Write(Schedule schedule)
    {
        for (var i = 0; i < _count; i++)
        {
            var entry = _entries[_isMirrored ? _count - 1 - i : i];
            schedule.Order[i] = entry.Step;
            schedule.Choice[entry.Step] = entry.Choice;
        }
    }

    public void CopyFrom(Sequence other)
    {
        other._entries.AsSpan().CopyTo(_entries);
        _count = other._count;
        _isMirrored = other._isMirrored;
        Makespan = other.Makespan;
    }

    /// <summary>Lets time run the other way, which keeps the makespan.</summary>
    public void Mirror()
    {
        _isMirrored = !_isMirrored;
        _entries.AsSpan(0, _count).Reverse();
        Settle();
    }

    /// <summary>Fills <paramref name="removed"/> with steps drawn from a stretch of the list.</summary>
    public void Remove(int first, int width, Span<Entry> removed, Rng rng)
    {
        var kept = first;
        var taken = 0;
        for (var i = first; i < _count; i++)
        {
            if (taken < removed.Length && rng.Next(first + width - i) < removed.Length - taken) removed[taken++] = _entries[i];
            else _entries[kept++] = _entries[i];
        }

        _count = kept;
        Settle();
    }

    /// <summary>Puts a step where the longest path through it is least, on its own machine or on a random other.</summary>
    /// <param name="enough">Paths up to this length count as equal.</param>
    /// <returns>The length of that path.</returns>
    public long Insert(Entry entry, long enough, Rng rng)
    {
        var (place, path) = BestPlace(entry, enough, rng);
        if (floor.Steps[entry.Step].Options.Length is > 1 and var options)
        {
            var other = EntryOf(entry.Step, (entry.Choice + 1 + rng.Next(options - 1)) % options);
            if (BestPlace(other, enough, rng) is var rival && rival.Path < path) (entry, (place, path)) = (other, rival);
        }

        _entries.AsSpan(place, _count++ - place).CopyTo(_entries.AsSpan(place + 1));
        _entries[place] = entry;
        Settle();
        return path;
    }

    private Entry EntryOf(int index, int choice)
    {
        var step = floor.Steps[index];
        return new Entry(index, step.Job, floor.Jobs.Length + step.Options[choice].Machine, choice, step.Options[choice].Time);
    }

    /// <summary>Walks back through the list, with the longest path from each job and machine to the end.</summary>
    private (int Place, long Path) BestPlace(in Entry entry, long enough, Rng rng)
    {
        var (before, after) = _isMirrored ? (_none, _ready) : (_ready, _none);
        var job = entry.Job;
        var machine = entry.Machine;
        var isOrdered = floor.Jobs[entry.Job].IsOrdered;
        var head = Later.Of(before[job], before[machine]);
        var best = 0;
        var least = long.MaxValue;
        var ties = 0;
        Span<Entry> entries = _entries.AsSpan(0, _count);
        Span<long> tails = _free;
        after.AsSpan().CopyTo(tails);
        for (var i = entries.Length - 1; i >= -1; i--)
        {
            if (i < 0 || entries[i].Job == job | entries[i].Machine == machine)
            {
                var path = Later.Of(
                    enough, Later.Of(head, i < 0 ? 0 : entries[i].End) + entry.Time + Later.Of(tails[job], tails[machine]));
                if (path < least) (best, least, ties) = (i + 1, path, 1);
                else if (path == least && rng.Next(++ties) == 0) best = i + 1;
                if (i < 0) break;
                if (isOrdered && entries[i].Job == job)
                {
                    // It must come after this step of its job, or else before it and so before every place seen.
                    if (entries[i].Step < entry.Step != _isMirrored) break;
                    least = long.MaxValue;
                }
            }

            ref var passed = ref entries[i];
            tails[passed.Job] = tails[passed.Machine] = Later.Of(tails[passed.Job], tails[passed.Machine]) + passed.Time;
        }

        return (best, least);
    }

    /// <summary>Works out every end, and restores their order, which a change disturbs only a little.</summary>
    private void Settle()
    {
        var (before, after) = _isMirrored ? (_none, _ready) : (_ready, _none);
        Span<Entry> entries = _entries.AsSpan(0, _count);
        Span<long> free = _free;
        before.AsSpan().CopyTo(free);
        var makespan = 0L;
        for (var i = 0; i < entries.Length; i++)
        {
            ref var at = ref entries[i];
            var end = at.End = free[at.Job] = free[at.Machine] = Later.Of(free[at.Job], free[at.Machine]) + at.Time;
            makespan = Later.Of(makespan, end + Later.Of(after[at.Job], after[at.Machine]));
            if (i == 0 || entries[i - 1].End <= end) continue;
            var entry = at;
            var place = i;
            for (; place > 0 && entries[place - 1].End > end; place--) entries[place] = entries[place - 1];
            entries[place] = entry;
        }

        Makespan = makespan;
    }
}
