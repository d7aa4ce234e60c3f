using System.Runtime.CompilerServices;

namespace Replan.Scheduling.Machines;

/// <summary>
/// What one thread's moves share: how they choose parts, machines and places, and what the last
/// move did.
/// </summary>
internal sealed class MoveContext(
    MachinesSearchModel model,
    ModelStatistics statistics,
    MachinesSolution solution,
    LoadPrices prices,
    Rng rng)
{
    /// <summary>
    /// A queue up to this long is searched whole; in a longer one only a job's best predecessors
    /// are tried.
    /// </summary>
    public const int ShortQueue = 14;

    /// <summary>Stands for the place of a leaving part when none leaves.</summary>
    public const int NoneLeaves = int.MaxValue;

    /// <summary>One part in this many is taken from the machine that ends last.</summary>
    private const int CriticalMachineOdds = 5;

    /// <summary>How many places on each side count as near.</summary>
    private const int NearPlaces = 3;

    /// <summary>How far along its queue the move's first part is, from 0 to 1.</summary>
    private double _position;

    public MachinesSearchModel Model { get; } = model;

    public ModelStatistics Statistics { get; } = statistics;

    public MachinesSolution Solution { get; } = solution;

    public LoadPrices Prices { get; } = prices;

    public Rng Rng { get; } = rng;

    /// <summary>How often a part goes to a random place, and not to its cheapest.</summary>
    public double RandomPlaceChance { get; set; }

    /// <summary>Whether parts mostly go about as far along a queue as they were.</summary>
    public bool KeepsPartsNearTheirTime { get; set; }

    /// <summary>The machine that ends last.</summary>
    public int CriticalMachine { get; private set; }

    /// <summary>By machine: the ends that a split should bring together.</summary>
    public double[] Ends { get; set; } = solution.Load;

    /// <summary>The price of the last move that was made.</summary>
    public double Price { get; set; }

    /// <summary>The job that the last move began with.</summary>
    public int Job { get; set; }

    public void UpdateCriticalMachine(double[] ends)
    {
        var lengths = Solution.QueueLength;
        var critical = CriticalMachine;
        for (var m = 0; m < ends.Length; m++)
        {
            if (lengths[m] == 0) continue;
            if (ends[m] > ends[critical] || lengths[critical] == 0) critical = m;
        }

        CriticalMachine = critical;
    }

    /// <summary>Draws the part with which a move begins.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public (int Machine, int Place, int Job) DrawPart()
    {
        var isCritical = Rng.Next(CriticalMachineOdds) == 0;
        var machine = isCritical ? CriticalMachine : Rng.Next(Model.MachineCount);
        if (Solution.QueueLength[machine] == 0)
        {
            machine = Solution.MachinesOf(Rng.Next(Model.JobCount))[0];
        }

        var place = Rng.Next(Solution.QueueLength[machine]);
        Job = Solution.JobAt(machine, place);
        if (KeepsPartsNearTheirTime) _position = (place + 0.5) / Solution.QueueLength[machine];
        return (machine, place, Job);
    }

    /// <summary>A place from 0 to a last one, most likely about as far along as the part.</summary>
    public int DrawNearPlace(int last)
    {
        var draw = (2 * Rng.NextDouble()) - 1;
        var offset = (draw * NearPlaces) + (draw * draw * draw * draw * draw * last);
        var place = (int)Math.Round((_position * last) + offset);
        return place >= 0 && place <= last ? place : Rng.Next(last + 1);
    }

    /// <summary>Another machine for a job, mostly one of its best; or else its own.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int DrawOtherMachine(int job, int own)
    {
        var ranked = Statistics.RankedMachines[job];
        var draw = Rng.NextDouble();
        if (ranked.Length == 1 || Model.IsLocked[job]) return own;
        var rank = (int)(draw * draw * draw * (ranked.Length - 1));
        return ranked[rank] == own ? ranked[rank + 1] : ranked[rank];
    }

    /// <summary>Whether a job may get a new part on a machine.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool CanReceive(int machine, int job) =>
        Model.CanRun(machine, job) && !Solution.Has(machine, job) && !Model.IsLocked[job];

    /// <summary>
    /// Where a segment of jobs from head to tail adds least to a machine's setups, not counting
    /// those within the segment.
    /// </summary>
    /// <param name="leaving">
    /// The place of a part that will be gone by then. The place that is found allows for it.
    /// </param>
    public (int Place, double Delta) ChoosePlace(
        int machine, int head, int tail, int leaving = NoneLeaves)
    {
        var length = Solution.QueueLength[machine] - (leaving == NoneLeaves ? 0 : 1);
        if (RandomPlaceChance > 0 && Rng.NextDouble() < RandomPlaceChance)
        {
            var drawn = DrawPlace(length, leaving);
            return (drawn, Delta(drawn));
        }

        var best = KeepsPartsNearTheirTime ? DrawNearPlace(length) : length;
        var least = Delta(best);
        if (KeepsPartsNearTheirTime)
        {
            var last = Math.Min(length, best + NearPlaces);
            var first = Math.Max(0, best - NearPlaces);
            for (var place = first; place <= last; place++) Consider(place);
            return (best, least);
        }
        if (length <= ShortQueue)
        {
            for (var place = 0; place < length; place++) Consider(place);
            return (best, least);
        }

        if (leaving < length) Consider(leaving);
        Consider(Rng.Next(length));
        foreach (var before in Statistics.Predecessors(machine, head))
        {
            if (before >= 0 && !Solution.Has(machine, before)) continue;
            var at = before < 0 ? -1 : Solution.PlaceOf(machine, before);
            if (at != leaving) Consider(at < leaving ? at + 1 : at);
        }

        return (best, least);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        void Consider(int place)
        {
            var delta = Delta(place);
            if (delta >= least) return;
            best = place;
            least = delta;
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        double Delta(int place)
        {
            var before = Solution.JobAt(machine, place > leaving ? place : place - 1);
            var next = Solution.JobAt(machine, place >= leaving ? place + 1 : place);
            var replaced = place == leaving
                ? Model.Setup(machine, before, next)
                : Solution.SetupOf(machine, next);
            return Model.Setup(machine, before, head) + Model.Setup(machine, tail, next) - replaced;
        }
    }

    /// <summary>The end of the queue, the place that is being vacated, or any place.</summary>
    private int DrawPlace(int length, int leaving)
    {
        if (KeepsPartsNearTheirTime)
        {
            return leaving <= length && Rng.Next(4) > 0 ? leaving : DrawNearPlace(length);
        }

        if (Rng.Next(3) == 0) return length;
        return Rng.Next(2) == 0 && leaving < length ? leaving : Rng.Next(length + 1);
    }
}
