namespace Replan.Scheduling.Ships;

/// <summary>Works out where each docking must lie in every valid re-plan.</summary>
internal sealed class ReplanWindows(Brief<ShipsProblem> brief)
{
    public List<StartWindow> Windows { get; } = [];

    /// <summary>Those of the windows that a pin has fixed.</summary>
    public List<StartWindow> Pinned { get; } = [];

    /// <summary>Begun work, and waits that no plan can shorten.</summary>
    public List<Stay> Certain { get; } = [];

    /// <summary>The pins that cycle and slack cannot reach, in a planner's words.</summary>
    public List<string> UnreachablePins { get; } = [];

    public void Add(CommittedShip committed)
    {
        var ship = committed.Cycle.Ship;
        foreach (var docking in committed.Begun)
        {
            if (docking.Kept is not { } row) continue;
            var name = $"{docking.Name} (begun)";
            Certain.AddRange(Stay.AllOf(ship, name, row, docking.Job.Modes[row.Mode ?? 0]));
        }

        var earliest = 0;
        var latest = 0;
        LogEntry? lastPin = null;
        foreach (var docking in committed.Open)
        {
            earliest += docking.Least;
            latest = Math.Min(Docking.Unbounded, latest + docking.Most);
            if (docking.Pin is { Start: { } start } pin)
            {
                var isInReach = earliest <= start && start <= latest;
                if (!isInReach) UnreachablePins.Add(Unreachable(pin, earliest, latest, lastPin));
                earliest = start;
                latest = start;
                lastPin = pin;
            }

            var modes = ModesOf(docking);
            var shortest = modes.Min(mode => mode.Duration);
            var isBounded = latest < Docking.Unbounded;
            if (docking.WaitsSince is not null && docking == committed.Open[0])
            {
                var until = isBounded ? earliest : earliest + shortest;
                Certain.Add(Stay.Waiting(ship, committed.FreeAt, until));
            }

            var name = docking.Name;
            if (docking.Pin is { } held) name = SharedClashes.Pinned(name, held.Report);
            var split = docking.Job.Maintenance.Split;
            var window = new StartWindow(ship, name, earliest, latest, modes, split is not null);
            if (isBounded) Windows.Add(window);
            if (docking.Pin?.Start is not null) Pinned.Add(window);
            earliest += shortest;
            latest += modes.Max(mode => mode.Duration) + (split?.MaxPause ?? 0);
        }
    }

    private static List<Mode> ModesOf(Docking docking) =>
    [
        .. from mode in Enumerable.Range(0, docking.Job.Modes.Count)
           where docking.MayUse(mode) && docking.PinAllows(mode)
           select docking.Job.Modes[mode] with { Duration = docking.DurationIn(mode) },
    ];

    private string Unreachable(LogEntry pin, int earliest, int latest, LogEntry? pinBefore)
    {
        var span = latest == Docking.Unbounded
            ? $"from {brief.Describe(earliest)} on"
            : StartWindow.Describe(brief, earliest, latest);
        var because = pinBefore is null ? "" : $", since {pinBefore.Describe(brief)}";
        return $"{pin.Describe(brief)}, but its cycle and slack let it start only {span}{because}.";
    }
}
