using System.Runtime.CompilerServices;

namespace Replan.Scheduling.Machines;

/// <summary>A job's place on one machine. A share of 0 means that it has none there.</summary>
internal struct Part
{
    public double Share;
    public double Work;

    /// <summary>The setup after the part before it.</summary>
    public double Setup;

    /// <summary>Added to its place in the wait for a crew: less is sooner.</summary>
    public double Bias;
}

/// <summary>How a layout is to be timed.</summary>
/// <param name="Urgency">How far each period of work left puts a machine ahead in the wait for a crew.</param>
/// <param name="Haste">How far each period of its next setup puts it back.</param>
/// <param name="Deadline">
/// In a re-plan, a part waits for its published start as long as its machine can still end by this.
/// </param>
internal readonly record struct Policy(double Urgency, double Haste, double Deadline);

/// <summary>The queue of parts on each machine, without times. Edits since <see cref="Commit"/> can be undone.</summary>
internal sealed partial class Layout(Mill mill)
{
    private readonly Mill _mill = mill;
    private readonly int[][] _queues = [.. mill.MachineIds.Select(_ => new int[mill.Jobs])];
    private readonly int[] _homes = new int[mill.Jobs * mill.Machines];
    private readonly int[] _splitJobs = new int[mill.Jobs];
    private int _splitCount;

    /// <summary>By <see cref="Mill.PartOf"/>.</summary>
    public Part[] Parts { get; } = new Part[mill.Jobs * mill.Machines];

    /// <summary>By machine: the length of its queue.</summary>
    public int[] Count { get; } = new int[mill.Machines];

    /// <summary>By machine: when it would end if it never waited.</summary>
    public double[] Load { get; } = [.. mill.Free];

    /// <summary>By job.</summary>
    public int[] PartCount { get; } = new int[mill.Jobs];

    public double SetupTotal { get; private set; }

    public Policy Policy { get; set; } = new(0.05, 0.2, double.PositiveInfinity);

    public ReadOnlySpan<int> SplitJobs
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => _splitJobs.AsSpan(0, _splitCount);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<int> Queue(int machine) => _queues[machine].AsSpan(0, Count[machine]);

    /// <summary>The machines that have a part of the job.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<int> Homes(int job) => _homes.AsSpan(job * _mill.Machines, PartCount[job]);

    /// <summary>The job at a place, or <see cref="Mill.None"/> beyond either end of the queue.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int At(int machine, int place) => (uint)place < (uint)Count[machine] ? _queues[machine][place] : Mill.None;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ref Part PartOf(int machine, int job) => ref Parts[_mill.PartOf(machine, job)];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Has(int machine, int job) => PartOf(machine, job).Share > 0;

    /// <summary>The setup that a queued job has now; 0 for <see cref="Mill.None"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double SetupOf(int machine, int job) => job < 0 ? 0 : PartOf(machine, job).Setup;

    /// <summary>By how much a machine's setups would grow without the parts at [place, place + length).</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double RemovalDelta(int machine, int place, int length = 1)
    {
        var next = At(machine, place + length);
        var delta = _mill.Setup(machine, At(machine, place - 1), next) - SetupOf(machine, next);
        for (var i = 0; i < length; i++) delta -= PartOf(machine, _queues[machine][place + i]).Setup;
        return delta;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Insert(int machine, int place, int job, double share, double bias = 0)
    {
        Record(new Edit(EditKind.Insert, machine, place));
        var queue = _queues[machine];
        Array.Copy(queue, place, queue, place + 1, Count[machine]++ - place);
        queue[place] = job;
        PartOf(machine, job).Bias = bias;
        Resize(machine, job, share);
        Relink(machine, place);
        Relink(machine, place + 1);
        _homes[(job * _mill.Machines) + PartCount[job]] = machine;
        if (++PartCount[job] == 2) _splitJobs[_splitCount++] = job;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Remove(int machine, int place)
    {
        var queue = _queues[machine];
        var job = queue[place];
        ref var part = ref PartOf(machine, job);
        Record(new Edit(EditKind.Remove, machine, place, job, 0, part.Share, part.Bias));
        Load[machine] -= part.Work + part.Setup;
        SetupTotal -= part.Setup;
        part = default;
        Array.Copy(queue, place + 1, queue, place, --Count[machine] - place);
        Relink(machine, place);
        var homes = Homes(job);
        _homes[(job * _mill.Machines) + homes.IndexOf(machine)] = homes[^1];
        if (--PartCount[job] == 1) _splitJobs[SplitJobs.IndexOf(job)] = _splitJobs[--_splitCount];
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void SetShare(int machine, int job, double share)
    {
        Record(new Edit(EditKind.Share, machine, 0, job, 0, PartOf(machine, job).Share));
        Resize(machine, job, share);
    }

    public void SetBias(int machine, int job, double bias)
    {
        Record(new Edit(EditKind.Bias, machine, 0, job, 0, 0, PartOf(machine, job).Bias));
        PartOf(machine, job).Bias = bias;
    }

    /// <summary>Makes the stretches [first, middle) and [middle, last) of a queue change places.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Exchange(int machine, int first, int middle, int last)
    {
        var seam = first + last - middle;
        Record(new Edit(EditKind.Exchange, machine, first, seam, last));
        var queue = _queues[machine].AsSpan();
        queue[first..middle].Reverse();
        queue[middle..last].Reverse();
        queue[first..last].Reverse();
        Relink(machine, first);
        Relink(machine, seam);
        Relink(machine, last);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Resize(int machine, int job, double share)
    {
        ref var part = ref PartOf(machine, job);
        var work = share * _mill.Time(machine, job);
        Load[machine] += work - part.Work;
        part.Share = share;
        part.Work = work;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Relink(int machine, int place)
    {
        if (place >= Count[machine]) return;
        var job = _queues[machine][place];
        ref var part = ref PartOf(machine, job);
        var setup = _mill.Setup(machine, At(machine, place - 1), job);
        Load[machine] += setup - part.Setup;
        SetupTotal += setup - part.Setup;
        part.Setup = setup;
    }
}
