namespace Replan.Scheduling.Ships;

/// <summary>A part that maintenance uses up. Work takes its parts when it starts.</summary>
/// <param name="Stock">The pieces in store at period 0, or at the last count.</param>
/// <param name="Cost">Of one piece.</param>
public sealed record SparePart(
    string Id, int Stock, double Cost, IReadOnlyList<Delivery> Deliveries)
{
    /// <summary>
    /// When the stock was counted. The count holds the deliveries up to and in that period, and
    /// lacks the parts of the work that started before it.
    /// </summary>
    public int? CountedAt { get; init; }

    /// <summary>The deliveries that the stock does not hold yet.</summary>
    internal IEnumerable<Delivery> ToCome =>
        Deliveries.Where(delivery => delivery.Amount > 0 && delivery.At > (CountedAt ?? -1));
}

/// <summary>Pieces that work can use from period <paramref name="At"/> on.</summary>
public sealed record Delivery(string Id, int At, int Amount);

/// <summary>
/// The most that the maintenance which starts during [From, To) may cost, for one squadron or for
/// all ships. What is left at the end lapses.
/// </summary>
public sealed record MaintenanceBudget(
    string Id, int From, int To, double Amount, string? Squadron);
