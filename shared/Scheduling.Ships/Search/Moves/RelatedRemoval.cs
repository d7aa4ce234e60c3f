namespace Replan.Scheduling.Ships;

/// <summary>
/// Picks a few ships that are in each other's way: away at a period that is overused, or else at
/// one that a changed ship has left.
/// </summary>
internal sealed class RelatedRemoval(
    ReplanModel replan, ReplanSolution solution, int[] movable, Rng rng)
{
    private const int MostRemoved = 4;

    /// <summary>How often it aims at overuse, while there is some.</summary>
    private const double OveruseShare = 0.8;

    /// <summary>After so many tries for each ship wanted, any ship will do.</summary>
    private const int TriesPerShip = 20;

    private readonly int[] _picked = new int[MostRemoved];

    /// <returns>The ships. The span holds until the next call.</returns>
    public ReadOnlySpan<int> Pick(bool isOverused)
    {
        var wanted = Math.Min(movable.Length, rng.Between(1, MostRemoved));
        var count = 0;
        int? period;
        if (isOverused && rng.Chance(OveruseShare))
        {
            period = AnyOverusedPeriod();
        }
        else
        {
            var ship = LikelyChangedShip();
            _picked[count++] = ship;
            period = AnyPublishedPeriod(ship);
        }

        for (var tries = 0; count < wanted; tries++)
        {
            var ship = AnyShip();
            var isRelated = period is not { } time
                || tries > TriesPerShip * wanted
                || solution.IsAway(ship, time);
            if (isRelated && !_picked.AsSpan(0, count).Contains(ship)) _picked[count++] = ship;
        }

        return _picked.AsSpan(0, count);
    }

    private int AnyShip() => movable[rng.Next(movable.Length)];

    private int LikelyChangedShip()
    {
        var ship = AnyShip();
        for (var tries = 0; tries < movable.Length / 2 && !solution.IsChanged(ship); tries++)
        {
            ship = AnyShip();
        }

        return ship;
    }

    private int? AnyPublishedPeriod(int ship)
    {
        var open = replan.Ranges[ship].Ship.Open;
        var row = open[rng.Next(open.Count)].Published;
        return row is null ? null : rng.Between((int)row.Start - 1, (int)row.End);
    }

    /// <summary>By reservoir sampling, so that each is as likely and no list is needed.</summary>
    private int? AnyOverusedPeriod()
    {
        int? found = null;
        var seen = 0;
        for (var cell = 0; cell < replan.Model.Cells; cell++)
        {
            if (!solution.Load.IsOverused(cell)) continue;
            seen++;
            if (rng.Next(seen) == 0) found = replan.Model.PeriodOf(cell);
        }

        return found;
    }
}
