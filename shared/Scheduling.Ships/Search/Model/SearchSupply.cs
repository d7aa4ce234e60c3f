namespace Replan.Scheduling.Ships;

/// <summary>A <see cref="SupplyLimit"/> as a search sees it.</summary>
/// <param name="Part">An index into a mode's parts, or <see cref="Money"/>.</param>
/// <param name="Room">What the work that has begun leaves of it. It is never negative.</param>
/// <param name="Scale">Turns a typical draw into the periods of a typical docking.</param>
internal sealed record SearchSupply(SupplyLimit Limit, int Part, double Room, double Scale)
{
    public const int Money = -1;

    /// <summary>
    /// In ship-periods. Without it, a budget that is overspent by a little would hardly count.
    /// </summary>
    private const double LeastExcess = 0.5;

    /// <param name="begun">The work that no plan can change.</param>
    public static SearchSupply[] AllOf(
        ShipsProblem problem, IReadOnlyList<Job> jobs, IReadOnlyList<Purchase> begun)
    {
        var prices = new PriceList(problem);
        var parts = (problem.Parts ?? []).Select(part => part.Id).ToList();
        var typicalDuration = jobs.Average(job => job.Shortest);
        var modes = (
            from maintenance in jobs.Select(job => job.Maintenance).Distinct()
            from variant in Variant.AllOf(maintenance with { Split = null })
            let cost = prices.CostOf(maintenance, variant)
            select (Mode: maintenance.Modes[variant.Mode], Cost: cost)).ToList();
        return [.. SupplyLimit.AllOf(problem).Select(Convert)];

        SearchSupply Convert(SupplyLimit limit)
        {
            var taken = begun.Where(one => limit.Covers(one.Start) && one.Ship.IsIn(limit.Squadron))
                .Sum(one => limit.DrawOf(one.Mode, one.Cost));
            var typicalDraw = modes.Select(one => limit.DrawOf(one.Mode, one.Cost))
                .Where(draw => draw > 0)
                .Order()
                .DefaultIfEmpty(1)
                .Average();
            var part = limit.Part is null ? Money : parts.IndexOf(limit.Id);
            var room = Math.Max(0, limit.Available - taken);
            return new SearchSupply(limit, part, room, typicalDuration / typicalDraw);
        }
    }

    public double DrawOf(in SearchMode mode) =>
        Part == Money ? SupplyLimit.InHundredths(mode.Cost) : mode.Parts[Part];

    /// <summary>The overuse in about ship-periods, when so much is left.</summary>
    public double ExcessAt(double left) => left >= 0 ? 0 : LeastExcess - (left * Scale);
}
