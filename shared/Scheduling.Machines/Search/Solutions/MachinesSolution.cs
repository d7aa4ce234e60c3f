using System.Runtime.CompilerServices;

namespace Replan.Scheduling.Machines;

/// <summary>
/// The queue of parts on each machine, without times. Edits since <see cref="Commit"/> can be
/// undone.
/// </summary>
internal sealed partial class MachinesSolution(MachinesSearchModel model)
{
    private readonly MachinesSearchModel _model = model;
    private readonly int[][] _queues = [.. model.MachineIds.Select(_ => new int[model.JobCount])];

    /// <summary>For each job, a row that begins with the machines that have a part of it.</summary>
    private readonly int[] _machinesOfJobs = new int[model.PairCount];
    private readonly int[] _splitJobs = new int[model.JobCount];
    private int _splitCount;

    /// <summary>By <see cref="MachinesSearchModel.PartOf"/>.</summary>
    public Part[] Parts { get; } = new Part[model.PairCount];

    /// <summary>By machine.</summary>
    public int[] QueueLength { get; } = new int[model.MachineCount];

    /// <summary>By machine: when it would end if it never waited.</summary>
    public double[] Load { get; } = [.. model.FreeFrom];

    /// <summary>By job.</summary>
    public int[] PartCount { get; } = new int[model.JobCount];

    public double SetupTotal { get; private set; }

    public DispatchPolicy Policy { get; set; } = DispatchPolicy.Initial;

    public ReadOnlySpan<int> SplitJobs
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => _splitJobs.AsSpan(0, _splitCount);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<int> Queue(int machine) => _queues[machine].AsSpan(0, QueueLength[machine]);

    /// <summary>The machines that have a part of the job.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<int> MachinesOf(int job) =>
        _machinesOfJobs.AsSpan(job * _model.MachineCount, PartCount[job]);

    /// <summary>The job at a place; none beyond either end of the queue.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int JobAt(int machine, int place) => (uint)place < (uint)QueueLength[machine]
        ? _queues[machine][place]
        : MachinesSearchModel.None;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int PlaceOf(int machine, int job) => Queue(machine).IndexOf(job);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ref Part PartOf(int machine, int job) => ref Parts[_model.PartOf(machine, job)];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double ShareOf(int machine, int job) => PartOf(machine, job).Share;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Has(int machine, int job) => ShareOf(machine, job) > 0;

    /// <summary>The setup that a queued job has now; 0 for none.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double SetupOf(int machine, int job) => job < 0 ? 0 : PartOf(machine, job).Setup;

    /// <summary>The latest of the machines' ends, leaving out those with nothing to do.</summary>
    public double Makespan(double[] ends)
    {
        var latest = _model.LastBegunEnd;
        var lengths = QueueLength;
        for (var m = 0; m < ends.Length; m++)
        {
            latest = double.MaxNative(latest, lengths[m] > 0 ? ends[m] : latest);
        }

        return latest;
    }

    /// <summary>By how much a machine's setups would grow without some parts in a row.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double RemovalDelta(int machine, int place, int length = 1)
    {
        var before = JobAt(machine, place - 1);
        var next = JobAt(machine, place + length);
        var delta = _model.Setup(machine, before, next) - SetupOf(machine, next);
        var queue = _queues[machine];
        for (var i = 0; i < length; i++) delta -= PartOf(machine, queue[place + i]).Setup;
        return delta;
    }

    public void Append(int machine, int job, double share) =>
        Insert(machine, QueueLength[machine], job, share);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Insert(int machine, int place, int job, double share, double bias = 0)
    {
        Record(new Edit(EditKind.Insert, machine, place));
        var queue = _queues[machine];
        Array.Copy(queue, place, queue, place + 1, QueueLength[machine] - place);
        QueueLength[machine]++;
        queue[place] = job;
        PartOf(machine, job).Bias = bias;
        Resize(machine, job, share);
        UpdateSetup(machine, place);
        UpdateSetup(machine, place + 1);

        _machinesOfJobs[(job * _model.MachineCount) + PartCount[job]] = machine;
        PartCount[job]++;
        if (PartCount[job] != 2) return;
        _splitJobs[_splitCount] = job;
        _splitCount++;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Remove(int machine, int place)
    {
        var queue = _queues[machine];
        var job = queue[place];
        ref var part = ref PartOf(machine, job);
        Record(new Edit(EditKind.Remove, machine, place, job, Share: part.Share, Bias: part.Bias));
        Load[machine] -= part.Work + part.Setup;
        SetupTotal -= part.Setup;
        part = default;
        QueueLength[machine]--;
        Array.Copy(queue, place + 1, queue, place, QueueLength[machine] - place);
        UpdateSetup(machine, place);

        var machines = MachinesOf(job);
        _machinesOfJobs[(job * _model.MachineCount) + machines.IndexOf(machine)] = machines[^1];
        PartCount[job]--;
        if (PartCount[job] != 1) return;
        _splitJobs[SplitJobs.IndexOf(job)] = SplitJobs[^1];
        _splitCount--;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void SetShare(int machine, int job, double share)
    {
        Record(new Edit(EditKind.Share, machine, Job: job, Share: ShareOf(machine, job)));
        Resize(machine, job, share);
    }

    public void AddShare(int machine, int job, double share) =>
        SetShare(machine, job, ShareOf(machine, job) + share);

    public void SetBias(int machine, int job, double bias)
    {
        Record(new Edit(EditKind.Bias, machine, Job: job, Bias: PartOf(machine, job).Bias));
        PartOf(machine, job).Bias = bias;
    }

    /// <summary>Makes the segments [first, middle) and [middle, last) change places.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Exchange(int machine, int first, int middle, int last)
    {
        var newMiddle = first + last - middle;
        Record(new Edit(EditKind.Exchange, machine, first, Middle: newMiddle, Last: last));
        var queue = _queues[machine].AsSpan();
        queue[first..middle].Reverse();
        queue[middle..last].Reverse();
        queue[first..last].Reverse();
        UpdateSetup(machine, first);
        UpdateSetup(machine, newMiddle);
        UpdateSetup(machine, last);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Resize(int machine, int job, double share)
    {
        ref var part = ref PartOf(machine, job);
        var work = share * _model.Time(machine, job);
        Load[machine] += work - part.Work;
        part.Share = share;
        part.Work = work;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void UpdateSetup(int machine, int place)
    {
        if (place >= QueueLength[machine]) return;
        var job = _queues[machine][place];
        ref var part = ref PartOf(machine, job);
        var setup = _model.Setup(machine, JobAt(machine, place - 1), job);
        Load[machine] += setup - part.Setup;
        SetupTotal += setup - part.Setup;
        part.Setup = setup;
    }
}
