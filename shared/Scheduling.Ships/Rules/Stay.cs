namespace Replan.Scheduling.Ships;

/// <summary>A span in which a ship is out of service, and what it uses meanwhile.</summary>
internal sealed record Stay(
    Ship Ship, string Name, int Start, int End, IReadOnlyDictionary<string, int> Uses)
{
    public static Stay Waiting(Ship ship, int from, int until) =>
        new(ship, ship.Id, from, until, new Dictionary<string, int>());

    public bool Covers(int period) => Start <= period && period < End;
}
