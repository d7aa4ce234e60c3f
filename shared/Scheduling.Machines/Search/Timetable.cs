using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Replan.Scheduling.Machines;

/// <summary>
/// Gives a layout its times. Whenever a crew is free it goes to the machine that has the best claim: the one that is ready
/// first, allowing for the work it has left, its next setup and that part's bias. Biases can bring about any order of setups.
/// </summary>
internal abstract class Timetable
{
    /// <summary>The claim of a machine that has nothing left to set up.</summary>
    private const float Never = 1e30f;

    private readonly float[] _ready;
    private readonly float[] _handicap;
    private readonly int _machineBits;
    private double _offset;
    private double _urgency;
    private double _haste;

    protected Timetable(Mill mill)
    {
        Mill = mill;
        Ends = new double[mill.Machines];
        Left = new double[mill.Machines];
        Next = new int[mill.Machines];
        Times = new (double, double)[mill.Jobs * mill.Machines];
        var padded = (mill.Machines + 7) / 8 * 8;
        _ready = new float[padded];
        _handicap = new float[padded];
        Array.Fill(_ready, Never);
        _machineBits = (int)BitOperations.RoundUpToPowerOf2((uint)padded) - 1;
    }

    /// <summary>By machine. During a run, when it is ready for its next setup.</summary>
    public double[] Ends { get; }

    /// <summary>By <see cref="Mill.PartOf"/>.</summary>
    public (double SetupStart, double Start)[] Times { get; }

    /// <summary>The price of the moved jobs and the broken pins.</summary>
    public double Penalty { get; protected set; }

    public bool KeepsPins { get; protected set; } = true;

    protected Mill Mill { get; }

    /// <summary>By machine: the setups and work still to be timed.</summary>
    protected double[] Left { get; }

    /// <summary>By machine: the place of the next part to be timed.</summary>
    protected int[] Next { get; }

    public static Timetable For(Mill mill, Fixtures? fixtures) =>
        fixtures is null ? new OpenTimetable(mill) : new ReplanTimetable(mill, fixtures);

    /// <summary>The latest of some ends, leaving out the machines that have nothing to do.</summary>
    public static double Makespan(Mill mill, Layout layout, double[] ends)
    {
        var latest = mill.LastBegunEnd;
        var counts = layout.Count;
        for (var m = 0; m < ends.Length; m++) latest = double.MaxNative(latest, counts[m] > 0 ? ends[m] : latest);
        return latest;
    }

    public abstract void Run(Layout layout);

    /// <summary>Runs, and gives the makespan with the penalty.</summary>
    public double Score(Layout layout)
    {
        Run(layout);
        return Makespan(Mill, layout, Ends) + Penalty;
    }

    protected void Reset(Layout layout)
    {
        var most = 0.0;
        for (var m = 0; m < Ends.Length; m++)
        {
            Ends[m] = Mill.Free[m];
            Left[m] = layout.Load[m] - Mill.Free[m];
            Next[m] = 0;
            most = double.MaxNative(most, Left[m]);
        }

        _offset = (layout.Policy.Urgency + 1) * most;
        _urgency = layout.Policy.Urgency;
        _haste = layout.Policy.Haste;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    protected void Claim(int machine, double ready, in Part part)
    {
        // Claims are compared by their bits, which order only numbers that are not negative.
        _ready[machine] = (float)ready;
        _handicap[machine] = (float)double.MaxNative(0, _offset + part.Bias + (_haste * part.Setup) - (_urgency * Left[machine]));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    protected void Retire(int machine) => _ready[machine] = Never;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    protected void Place(int machine, int index, in Part part, double setupStart, double start)
    {
        Times[index] = (setupStart, start);
        Ends[machine] = start + part.Work;
        Left[machine] -= part.Setup + part.Work;
        Next[machine]++;
    }

    /// <summary>
    /// The machine with the best claim on a crew that is free at a time, or -1. Its number rides in the lowest bits.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    protected int Pick(double crewFree)
    {
        var free = Vector256.Create((float)crewFree);
        var mask = Vector256.Create(~_machineBits);
        var best = Vector256.Create(int.MaxValue);
        var machines = Vector256<int>.Indices;
        for (var m = 0; m < _ready.Length; m += 8)
        {
            var claims = Vector256.MaxNative(Vector256.LoadUnsafe(ref _ready[m]), free) + Vector256.LoadUnsafe(ref _handicap[m]);
            best = Vector256.Min(best, (claims.AsInt32() & mask) | machines);
            machines += Vector256.Create(8);
        }

        var half = Vector128.Min(best.GetLower(), best.GetUpper());
        half = Vector128.Min(half, Vector128.Shuffle(half, Vector128.Create(2, 3, 0, 1)));
        var least = Vector128.Min(half, Vector128.Shuffle(half, Vector128.Create(1, 0, 3, 2))).ToScalar();
        return least > BitConverter.SingleToInt32Bits(Never / 2) ? -1 : least & _machineBits;
    }
}
