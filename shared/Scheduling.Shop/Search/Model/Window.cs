namespace Replan.Scheduling.Shop;

/// <summary>A span in which a resource is down, or is reserved for a pinned operation.</summary>
/// <param name="Owner">The pinned operation, or -1 for an outage.</param>
internal readonly record struct Window(long From, long Until, int Owner = -1)
{
    public bool IsOutage => Owner < 0;
}
