namespace Replan.Scheduling.Ships;

/// <summary>
/// The times and modes that unbroken cycles should meet when they are laid out afresh before time
/// has begun: pins, and published rows that cost something to move. Times are in periods.
/// </summary>
internal sealed class CycleTargets
{
    /// <summary>Dearer than any other way out, so that a pin gives way only to a pin.</summary>
    private const double MovesPerPin = 1e6;

    private readonly ShipsSearchModel _model;
    private readonly Target[][] _byShip;

    public CycleTargets(Brief<ShipsProblem> brief, ShipsSearchModel model, double movePrice)
    {
        _model = model;
        MovePrice = movePrice;
        var pins = Pins.OnCycles(brief).ToLookup(pin => pin.Task);
        _byShip = [.. model.Ships.Select(ship => ship.Cycle.Jobs.SelectMany(TargetsOf).ToArray())];
        IsEmpty = _byShip.All(targets => targets.Length == 0);

        IEnumerable<Target> TargetsOf(Job job, int position)
        {
            foreach (var pin in pins[job.Task])
            {
                var modes = Array.ConvertAll(
                    job.Variants, variant => pin.Allows(job, variant.Mode));
                yield return new Target(position, pin.Pass, pin.Start, modes) { IsPin = true };
            }

            if (movePrice == 0) yield break;
            foreach (var row in brief.PublishedRows(job.Task).Where(job.IsSound))
            {
                var modes = Array.ConvertAll(job.Variants, variant => variant.IsDoneLike(row));
                yield return new Target(position, row.Pass ?? 0, (int)row.Start, modes)
                {
                    MoveWeight = brief.MoveWeight(row),
                };
            }
        }
    }

    public bool IsEmpty { get; }

    public double MovePrice { get; }

    private double PinPrice => MovesPerPin * Math.Max(1, MovePrice);

    public (int BrokenPins, double MovesPrice) Missed(
        int ship, int start, ReadOnlySpan<short> modes)
    {
        var pins = 0;
        var moves = 0;
        foreach (var target in _byShip[ship])
        {
            if (IsMet(target, _model.Ships[ship], modes, start)) continue;
            if (target.IsPin) pins++;
            else moves += target.MoveWeight;
        }

        return (pins, moves * MovePrice);
    }

    public double Price(int ship, int start, ReadOnlySpan<short> modes)
    {
        if (IsEmpty) return 0;
        var (pins, moves) = Missed(ship, start, modes);
        return (pins * PinPrice) + moves;
    }

    /// <summary>Adds the price of each start from period 0 on.</summary>
    public void AddPrices(int ship, ReadOnlySpan<short> modes, Span<double> prices)
    {
        // Every start pays for every target, and the one start that meets a target is let off.
        var all = 0.0;
        foreach (var target in _byShip[ship])
        {
            var allowsModes = target.Allows(modes);
            if (target.Start is null && allowsModes) continue;
            var price = target.IsPin ? PinPrice : MovePrice * target.MoveWeight;
            all += price;
            var start = allowsModes ? StartFor(target, _model.Ships[ship], modes) : -1;
            if (start >= 0 && start < prices.Length) prices[start] -= price;
        }

        Profile.Take(prices, -all);
    }

    private bool IsMet(Target target, SearchShip ship, ReadOnlySpan<short> modes, int start)
    {
        if (!target.Allows(modes)) return false;
        if (target.Start is null) return true;
        var offset = StartFor(target, ship, modes) - start;
        return TakesAnyPass(target) ? offset % ship.Length(modes) == 0 : offset == 0;
    }

    /// <summary>The first start that puts the target's job at its time.</summary>
    private int StartFor(Target target, SearchShip ship, ReadOnlySpan<short> modes)
    {
        var start = (target.Start ?? 0) - ship.Length(modes[..target.Position]);
        var length = ship.Length(modes);
        return TakesAnyPass(target)
            ? ((start % length) + length) % length
            : start - ((target.Pass ?? 0) * length);
    }

    private bool TakesAnyPass(Target target) => target.Pass is null && _model.Problem.Repeat;

    /// <param name="Modes">For each mode: whether it meets the target.</param>
    private readonly record struct Target(int Position, int? Pass, int? Start, bool[] Modes)
    {
        public bool IsPin { get; init; }

        public int MoveWeight { get; init; }

        public bool Allows(ReadOnlySpan<short> modes) => Modes[modes[Position]];
    }
}
