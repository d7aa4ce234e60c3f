namespace Replan.Scheduling.Ships;

// The rules on what maintenance uses up. Work that has begun has taken its share, and breaks
// neither by itself: that can no longer be helped.
internal sealed partial class ShipsChecker
{
    private IEnumerable<Violation> BrokenSupplies(IReadOnlyList<Purchase> purchases)
    {
        var limits = SupplyLimit.AllOf(Problem);
        var parts = limits.Where(limit => limit.Part is not null).GroupBy(limit => limit.Id);
        var budgets = limits.Where(limit => limit.Part is null);
        return parts.SelectMany(part => Parts(part, purchases))
            .Concat(budgets.Select(budget => Budget(budget, purchases)).OfType<Violation>());
    }

    /// <summary>
    /// A shortage is named for each span between deliveries in which work starts.
    /// </summary>
    private IEnumerable<Violation> Parts(
        IEnumerable<SupplyLimit> limitsOfPart, IReadOnlyList<Purchase> purchases)
    {
        var since = int.MinValue;
        foreach (var limit in limitsOfPart)
        {
            var users = UsersOf(limit, purchases);
            var hasNewUser = users.Exists(user => user.Start >= since);
            since = limit.Until;
            if (!hasNewUser || Shortage(limit, users) is not { } message) continue;
            yield return Violation.Of("parts", $"{limit.Id} until {limit.Until}", message);
        }
    }

    private Violation? Budget(SupplyLimit limit, IReadOnlyList<Purchase> purchases) =>
        Shortage(limit, UsersOf(limit, purchases)) is { } message
            ? Violation.Of("budget", limit.Id, message)
            : null;

    private static List<Purchase> UsersOf(SupplyLimit limit, IEnumerable<Purchase> purchases) =>
    [
        .. from purchase in purchases
           where limit.Covers(purchase.Start) && purchase.Ship.IsIn(limit.Squadron)
           where limit.DrawOf(purchase.Mode, purchase.Cost) > 0
           select purchase,
    ];

    private string? Shortage(SupplyLimit limit, List<Purchase> users)
    {
        var needed = users.Sum(user => limit.DrawOf(user.Mode, user.Cost));
        if (needed <= limit.Available || users.All(user => user.HasBegun)) return null;
        return limit.DescribeShortage(brief, users.Select(user => user.Name), "needed", needed);
    }
}
