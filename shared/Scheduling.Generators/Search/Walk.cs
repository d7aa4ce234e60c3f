using System.Runtime.CompilerServices;

namespace Replan.Scheduling.Generators;

/// <summary>
/// Metropolis moves on one board. Most are turned down on their change in cost alone, which needs no block lifted;
/// only the rest are carried out, priced with their harm, and taken back if need be.
/// </summary>
internal sealed class Walk(Board board, Rng rng, Candidate best, Tuning tuning, (int, int)[] partners)
{
    private const int MostMoved = 8;
    private const int MendsInBatch = 20;
    private const int LooksForCulprit = 8;

    /// <summary>
    /// A move looks for its companions among this many blocks, so that its time does not grow with the problem.
    /// </summary>
    private const int MostLookedAt = 48;

    /// <summary>Quantiles of the exponential distribution: a Metropolis threshold without a logarithm.</summary>
    private static readonly double[] Leeway = [.. Enumerable.Range(0, 2048).Select(i => -Math.Log((i + 0.5) / 2048))];

    private readonly Block[] _blocks = board.Grid.Blocks;
    private readonly int[] _starts = board.Starts;
    private readonly int[] _moved = new int[MostMoved];
    private readonly int[] _from = new int[MostMoved];
    private readonly int[] _to = new int[MostMoved];
    private readonly double[] _leeway = Leeway;

    /// <summary>Among many blocks a plain swap can mend almost any dent, and the dearer moves seldom pay.</summary>
    private readonly double _compoundShare = Math.Clamp(Math.Pow(32.0 / board.Starts.Length, 2), 0.05, 1);

    private int _count;

    public double Temperature { get; set; }

    public double HarmPrice { get; set; }

    /// <summary>A batch of each kind of move. Keeping the kinds apart keeps their branches predictable.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Batch()
    {
        for (var i = 0; i < tuning.Shifts; i++) Shift(isNear: i < tuning.Shifts / 3);
        for (var i = 0; i < tuning.Swaps; i++) Swap();
        board.Count(2 * (tuning.Shifts + tuning.Swaps));
        if (!rng.Chance(_compoundShare)) return;
        for (var i = 0; i < tuning.Exchanges; i++) Exchange();
        for (var i = 0; i < tuning.Ejections; i++) Eject(rng.Next(_blocks.Length));
    }

    /// <summary>A batch for when harm is all that counts: ejections that start from blocks that do some.</summary>
    public void Mend()
    {
        for (var i = 0; i < MendsInBatch && board.Harm >= Board.Harmless; i++) Eject(Culprit());
    }

    private int Culprit()
    {
        for (var look = 1; ; look++)
        {
            var index = rng.Next(_blocks.Length);
            var harm = board.Harm;
            board.Lift(index);
            var isHarmful = board.Harm < harm - Board.Harmless;
            board.Place(index, _starts[index]);
            if (isHarmful || look == LooksForCulprit) return index;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int Overlap(int a, int aLength, int b, int bLength) =>
        Math.Max(0, Math.Min(a + aLength, b + bLength) - Math.Max(a, b));

    /// <summary>What two shifts cost together beyond what each costs alone, over the product of their megawatts.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int Crossing(int aFrom, int aTo, int aLength, int bFrom, int bTo, int bLength) => 2 * (
        Overlap(aFrom, aLength, bFrom, bLength) + Overlap(aTo, aLength, bTo, bLength)
        - Overlap(aFrom, aLength, bTo, bLength) - Overlap(aTo, aLength, bFrom, bLength));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Threshold() => Temperature * _leeway[rng.Next(_leeway.Length)];

    /// <summary>Whether a move is too dear even if it mends every breach.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool IsHopeless(double cost, double threshold) => cost - (HarmPrice * board.Harm) > threshold;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Add(int block, int to)
    {
        _moved[_count] = block;
        _from[_count] = _starts[block];
        _to[_count] = to;
        _count++;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int FarStart(Block block) =>
        block.Home != Block.Never && rng.Next(4) == 0 ? block.Home : rng.Between(block.First, block.Last);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Shift(bool isNear)
    {
        var index = rng.Next(_blocks.Length);
        var block = _blocks[index];
        var from = _starts[index];
        var reach = (block.Length + 3) >> 2;
        var to = isNear ? from + (((2 * rng.Next(2)) - 1) * (1 + rng.Next(reach))) : FarStart(block);
        if (to == from || !block.Allows(to)) return;
        var threshold = Threshold();
        if (block.SteadyLoss is { } loss && IsHopeless(board.ShiftCost(block, loss, from, to), threshold)) return;
        _count = 0;
        Add(index, to);
        Try(threshold);
    }

    /// <summary>
    /// Two blocks trade places, the shorter anywhere within the span of the longer; neighbours trade their order.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Swap()
    {
        var (i, j) = partners[rng.Next(partners.Length)];
        var a = _blocks[i];
        var b = _blocks[j];
        var aFrom = _starts[i];
        var bFrom = _starts[j];
        var longer = a.Length - b.Length;
        var offset = rng.Next(Math.Max(longer, -longer) + 1) + Math.Min(longer, 0);
        var (aTo, bTo) = (uint)(bFrom - aFrom - a.Length + 1) <= 2 ? (bFrom - longer, aFrom) : (bFrom - offset, aFrom + offset);
        if (!a.Allows(aTo) | !b.Allows(bTo) | aTo == aFrom | i == j) return;
        var threshold = Threshold();
        if (a.SteadyLoss is { } aLoss && b.SteadyLoss is { } bLoss)
        {
            var cost = board.ShiftCost(a, aLoss, aFrom, aTo) + board.ShiftCost(b, bLoss, bFrom, bTo)
                + (aLoss[0] * bLoss[0] * Crossing(aFrom, aTo, a.Length, bFrom, bTo, b.Length));
            if (IsHopeless(cost, threshold)) return;
        }

        _count = 0;
        Add(i, aTo);
        Add(j, bTo);
        Try(threshold);
    }

    /// <summary>
    /// Two spans of time trade the blocks within them, or trade their order if they touch. A large block can so change
    /// places with several small ones, which no chain of single moves could afford.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Exchange()
    {
        var index = rng.Next(_blocks.Length);
        var block = _blocks[index];
        var spare = rng.Next(2) * rng.Next(block.Length + 2);
        var here = _starts[index] - rng.Next(spare + 1);
        var length = block.Length + spare;
        var shift = rng.Between(block.First, block.Last) - _starts[index];
        if (shift == 0) return;
        var (there, thereLength, back) = Math.Abs(shift) > length && (Math.Abs(shift) > 3 * length || rng.Next(2) == 0)
            ? (here + shift, length, -shift)
            : (shift > 0 ? here + length : here + shift, Math.Abs(shift), shift > 0 ? -length : length);

        _count = 0;
        Add(index, _starts[index] + shift);
        var looks = Math.Min(_blocks.Length, MostLookedAt);
        board.Count(looks);
        for (int look = 1, other = index; look < looks && _count < MostMoved; look++)
        {
            if (++other == _blocks.Length) other = 0;
            // A block belongs to the span that holds its middle.
            var middle = _starts[other] + (_blocks[other].Length >> 1);
            var isHere = (uint)(middle - here) < (uint)length;
            var isThere = (uint)(middle - there) < (uint)thereLength;
            if (!(isHere | isThere)) continue;
            var to = _starts[other] + (isHere ? shift : back);
            if (_blocks[other].Allows(to)) Add(other, to);
        }

        var threshold = Threshold();
        if (!IsHopeless(CostOfAll(), threshold)) Try(threshold);
    }

    /// <summary>A block goes anywhere, and a few that are in its way go to wherever they then fit best.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Eject(int index)
    {
        var block = _blocks[index];
        var to = FarStart(_blocks[index]);
        if (to == _starts[index] || !block.Allows(to)) return;
        _count = 0;
        Add(index, to);
        var looks = Math.Min(_blocks.Length, MostLookedAt);
        var most = 2 + rng.Next(3);
        for (int look = 0, other = rng.Next(_blocks.Length); look < looks && _count < most; look++)
        {
            if (++other == _blocks.Length) other = 0;
            if (other != index && Overlap(to, block.Length, _starts[other], _blocks[other].Length) > 0) Add(other, 0);
        }

        board.Count(looks / 2);
        var cost = board.Cost;
        var harm = board.Harm;
        for (var i = 0; i < _count; i++) board.Lift(_moved[i]);
        board.Place(index, to);
        for (var i = 1; i < _count; i++) board.Place(_moved[i], board.BestStart(_moved[i], HarmPrice));
        Decide(cost, harm, Threshold());
    }

    /// <summary>The change in cost of the move in hand, or minus infinity when only carrying it out can tell.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double CostOfAll()
    {
        var cost = 0.0;
        for (var i = 0; i < _count; i++)
        {
            var a = _blocks[_moved[i]];
            if (a.SteadyLoss is not { } loss) return double.NegativeInfinity;
            cost += board.ShiftCost(a, loss, _from[i], _to[i]);
            for (var j = 0; j < i; j++)
            {
                var b = _blocks[_moved[j]];
                cost += loss[0] * b.Loss[b.First] * Crossing(_from[i], _to[i], a.Length, _from[j], _to[j], b.Length);
            }
        }

        board.Count(_count * _count);
        return cost;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Try(double threshold)
    {
        var cost = board.Cost;
        var harm = board.Harm;
        for (var i = 0; i < _count; i++) board.Lift(_moved[i]);
        for (var i = 0; i < _count; i++) board.Place(_moved[i], _to[i]);
        Decide(cost, harm, threshold);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Decide(double costBefore, double harmBefore, double threshold)
    {
        if (board.Cost - costBefore + (HarmPrice * (board.Harm - harmBefore)) <= threshold)
        {
            best.Offer(board);
            return;
        }

        for (var i = 0; i < _count; i++) board.Lift(_moved[i]);
        for (var i = 0; i < _count; i++) board.Place(_moved[i], _from[i]);
    }
}
