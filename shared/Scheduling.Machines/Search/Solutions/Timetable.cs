using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Replan.Scheduling.Machines;

/// <summary>
/// Gives a solution its times. Whenever a crew is free it goes to the waiting machine with the
/// best priority: the one that is ready first, allowing for the work it has left, its next setup
/// and that part's bias. Biases can bring about any order of setups.
/// </summary>
internal abstract class Timetable
{
    protected const double WorkPerPart = 3e-5;

    /// <summary>When a machine that has nothing left to set up is ready for a crew.</summary>
    private const float Never = 1e30f;

    /// <summary>How many machines are compared at once.</summary>
    private const int Lanes = 8;

    private readonly float[] _readyAt;
    private readonly float[] _priority;
    private readonly int _machineBits;

    /// <summary>Keeps priorities above 0.</summary>
    private double _priorityOffset;
    private DispatchPolicy _policy;

    protected Timetable(MachinesSearchModel model)
    {
        Model = model;
        Ends = new double[model.MachineCount];
        WorkLeft = new double[model.MachineCount];
        NextPlace = new int[model.MachineCount];
        Times = new PartTimes[model.PairCount];
        var padded = (model.MachineCount + Lanes - 1) / Lanes * Lanes;
        _readyAt = new float[padded];
        _priority = new float[padded];
        Array.Fill(_readyAt, Never);
        _machineBits = (int)BitOperations.RoundUpToPowerOf2((uint)padded) - 1;
    }

    /// <summary>By machine. During a run, when it is ready for its next setup.</summary>
    public double[] Ends { get; }

    /// <summary>By <see cref="MachinesSearchModel.PartOf"/>.</summary>
    public PartTimes[] Times { get; }

    /// <summary>The price of moved jobs, broken pins and parts that fit no shift.</summary>
    public double Penalty { get; protected set; }

    /// <summary>Whether every pin is kept, and every part has found a shift.</summary>
    public bool IsValid { get; protected set; } = true;

    /// <summary>What one run costs of a budget.</summary>
    public abstract double WorkPerRun { get; }

    protected MachinesSearchModel Model { get; }

    /// <summary>By machine: the setups and work still to be timed.</summary>
    protected double[] WorkLeft { get; }

    /// <summary>By machine: the place of the next part to be timed.</summary>
    protected int[] NextPlace { get; }

    public static Timetable For(MachinesSearchModel model, FixedTimes? fixedTimes) =>
        fixedTimes is null ? new PlainTimetable(model) : new FixedTimesTimetable(model, fixedTimes);

    public abstract void Run(MachinesSolution solution);

    /// <summary>The first objective with the penalty, as of the last run.</summary>
    public double Score(MachinesSolution solution) =>
        Model is { IsTardinessFirst: true, DueDates: { } dues }
            ? Tardiness(solution, dues) + Penalty
            : solution.Makespan(Ends) + Penalty;

    /// <summary>The weighted tardiness of the whole plan, as of the last run.</summary>
    public double Tardiness(MachinesSolution solution, DueDates dues)
    {
        var tardiness = dues.Settled;
        for (var job = 0; job < Model.JobCount; job++)
        {
            var end = dues.BegunEnd[job];
            foreach (var machine in solution.MachinesOf(job))
            {
                end = double.MaxNative(end, Times[Model.PartOf(machine, job)].End);
            }

            tardiness += dues.Tardiness(job, end);
        }

        return tardiness;
    }

    protected void Reset(MachinesSolution solution)
    {
        var mostWork = 0.0;
        for (var m = 0; m < Ends.Length; m++)
        {
            Ends[m] = Model.FreeFrom[m];
            WorkLeft[m] = solution.Load[m] - Model.FreeFrom[m];
            NextPlace[m] = 0;
            mostWork = double.MaxNative(mostWork, WorkLeft[m]);
        }

        _policy = solution.Policy;
        _priorityOffset = (_policy.WorkLeftWeight + 1) * mostWork;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    protected void WaitForCrew(int machine, double readyAt, in Part part)
    {
        var priority = _priorityOffset + part.Bias
            + (_policy.SetupWeight * part.Setup)
            - (_policy.WorkLeftWeight * WorkLeft[machine]);

        // Priorities are compared by their bits, which order only numbers that are not negative.
        _priority[machine] = (float)double.MaxNative(0, priority);
        _readyAt[machine] = (float)readyAt;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    protected void FinishMachine(int machine) => _readyAt[machine] = Never;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    protected void Place(int machine, int index, in Part part, double setupStart, double start) =>
        Place(machine, index, part, new PartTimes(setupStart, start, start + part.Work));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    protected void Place(int machine, int index, in Part part, PartTimes times)
    {
        Times[index] = times;
        Ends[machine] = times.End;
        WorkLeft[machine] -= part.Setup + part.Work;
        NextPlace[machine]++;
    }

    /// <summary>
    /// The machine that gets a crew which is free at a time, or -1 when none waits. Each machine's
    /// number replaces the lowest bits of its rank, so one minimum finds both.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    protected int NextToServe(double crewFree)
    {
        var free = Vector256.Create((float)crewFree);
        var rankBits = Vector256.Create(~_machineBits);
        var best = Vector256.Create(int.MaxValue);
        var machines = Vector256<int>.Indices;
        for (var m = 0; m < _readyAt.Length; m += Lanes)
        {
            var soonest = Vector256.MaxNative(Vector256.LoadUnsafe(ref _readyAt[m]), free);
            var ranks = soonest + Vector256.LoadUnsafe(ref _priority[m]);
            best = Vector256.Min(best, (ranks.AsInt32() & rankBits) | machines);
            machines += Vector256.Create(Lanes);
        }

        var four = Vector128.Min(best.GetLower(), best.GetUpper());
        var two = Vector128.Min(four, Vector128.Shuffle(four, Vector128.Create(2, 3, 0, 1)));
        var one = Vector128.Min(two, Vector128.Shuffle(two, Vector128.Create(1, 0, 3, 2)));
        var least = one.ToScalar();
        return least > BitConverter.SingleToInt32Bits(Never / 2) ? -1 : least & _machineBits;
    }
}
