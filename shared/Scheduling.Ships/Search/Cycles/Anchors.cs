namespace Replan.Scheduling.Ships;

/// <summary>
/// What ties unbroken cycles down when they are laid out afresh before time has begun: pins, and published rows that
/// cost something to move. Times are in periods.
/// </summary>
internal sealed class Anchors
{
    private readonly Yard _yard;
    private readonly Anchor[][] _byShip;

    public Anchors(Brief<ShipsProblem> brief, Yard yard, double movePrice)
    {
        _yard = yard;
        MovePrice = movePrice;
        var pins = Pins.OnCycles(brief).ToLookup(pin => pin.Task);
        _byShip = [.. yard.Hulls.Select(hull => hull.Rota.Jobs.SelectMany(Of).ToArray())];
        IsEmpty = _byShip.All(anchors => anchors.Length == 0);

        IEnumerable<Anchor> Of(Job job, int position) =>
        [
            .. pins[job.Task]
                .Select(pin => new Anchor(position, pin.Pass, pin.Start, Mask(job, mode => pin.Allows(job, mode)), true)),
            .. brief.PublishedRows(job.Task).Where(row => movePrice > 0 && Logbook.IsSound(row, job))
                .Select(row =>
                    new Anchor(position, row.Pass ?? 0, (int)row.Start,
                        Mask(job, mode => mode == (row.Mode ?? 0)), false)
                    {
                        MoveWeight = brief.MoveWeight(row),
                    }),
        ];

        static int Mask(Job job, Func<int, bool> allows) =>
            Enumerable.Range(0, job.Modes.Count).Where(allows).Sum(mode => 1 << mode);
    }

    public bool IsEmpty { get; }

    public double MovePrice { get; }

    /// <summary>Dearer than any other way out, so that a pin gives way only to another pin.</summary>
    private double PinPrice => 1e6 * Math.Max(1, MovePrice);

    public (int BrokenPins, double MovesPrice) Count(int ship, int start, ReadOnlySpan<byte> modes)
    {
        var pins = 0;
        var moves = 0;
        foreach (var anchor in _byShip[ship])
        {
            if (Allows(anchor, modes) && (anchor.Start is null || IsMet(anchor, _yard.Hulls[ship], modes, start))) continue;
            if (anchor.IsPin) pins++;
            else moves += anchor.MoveWeight;
        }

        return (pins, moves * MovePrice);
    }

    public double Price(int ship, int start, ReadOnlySpan<byte> modes)
    {
        if (IsEmpty) return 0;
        var (pins, moves) = Count(ship, start, modes);
        return (pins * PinPrice) + moves;
    }

    /// <summary>Adds the price of each start from period 0 on.</summary>
    public void AddPrices(int ship, ReadOnlySpan<byte> modes, Span<double> prices)
    {
        var all = 0.0;
        foreach (var anchor in _byShip[ship])
        {
            if (anchor.Start is null && Allows(anchor, modes)) continue;
            var price = anchor.IsPin ? PinPrice : MovePrice * anchor.MoveWeight;
            all += price;
            var start = Allows(anchor, modes) ? StartFor(anchor, _yard.Hulls[ship], modes) : -1;
            if (start >= 0 && start < prices.Length) prices[start] -= price;
        }

        Profile.Take(prices, -all);
    }

    private static bool Allows(Anchor anchor, ReadOnlySpan<byte> modes) => ((anchor.Modes >> modes[anchor.Position]) & 1) != 0;

    private bool IsMet(Anchor anchor, Hull hull, ReadOnlySpan<byte> modes, int start) =>
        anchor.Pass is null && _yard.Problem.Repeat
        ? (StartFor(anchor, hull, modes) - start) % hull.Length(modes) == 0
        : StartFor(anchor, hull, modes) == start;

    /// <summary>The first start that puts the anchored job at its time.</summary>
    private int StartFor(Anchor anchor, Hull hull, ReadOnlySpan<byte> modes)
    {
        var start = (anchor.Start ?? 0) - hull.Length(modes[..anchor.Position]);
        var length = hull.Length(modes);
        return anchor.Pass is null && _yard.Problem.Repeat
            ? ((start % length) + length) % length
            : start - ((anchor.Pass ?? 0) * length);
    }

    /// <param name="Modes">A bit for each mode that meets it.</param>
    private readonly record struct Anchor(int Position, int? Pass, int? Start, int Modes, bool IsPin)
    {
        public int MoveWeight { get; init; }
    }
}
