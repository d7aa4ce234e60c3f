namespace Replan.Scheduling.Ships;

/// <summary>A span in which a ship is out of service, and what it uses meanwhile.</summary>
internal sealed record Stay(
    Ship Ship, string Name, int Start, int End, IReadOnlyDictionary<string, int> Uses)
{
    public static IReadOnlyDictionary<string, int> Nothing { get; } = new Dictionary<string, int>();

    public static Stay Waiting(Ship ship, int from, int until) =>
        new(ship, ship.Id, from, until, Nothing);

    /// <summary>A row's work. In its pause the ship is still out, but uses nothing.</summary>
    public static IEnumerable<Stay> AllOf(Ship ship, string name, Assignment row, Mode mode)
    {
        var whole = new Stay(ship, name, (int)row.Start, (int)row.End, mode.Uses);
        if (row is not { PauseStart: { } from, PauseEnd: { } until }) return [whole];
        return
        [
            whole with { End = (int)from },
            whole with { Start = (int)from, End = (int)until, Uses = Nothing },
            whole with { Start = (int)until },
        ];
    }

    public bool Covers(int period) => Start <= period && period < End;
}
