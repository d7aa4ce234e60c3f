namespace Replan.Scheduling.Ships;

/// <summary>
/// The starts that a re-plan weighs for each of a ship's open dockings, and a course through them that changes little.
/// </summary>
internal sealed class Corridor
{
    /// <summary>Slack adds up along a course. Beyond this many periods from the nominal course it is not followed.</summary>
    private const int Reach = 400;

    /// <param name="give">By how much a service may leave its slack; 0 keeps every service rule.</param>
    /// <param name="patience">How long a ship that is out of service may wait.</param>
    public Corridor(Standing ship, int horizon, int give, int patience)
    {
        var open = ship.Open;
        Ship = ship;
        IsStrict = give == 0;
        First = new int[open.Count];
        Last = new int[open.Count];
        Nominal = new Course(open.Count);
        Positions = [.. open.Select(docking => docking.Turn - (docking.Pass * ship.Rota.Jobs.Count))];
        Waits = open.Any(docking => docking.WaitsSince is not null);
        var reach = Reach + give + (Waits ? patience : 0);
        var soonest = 0;
        var latest = 0;
        var end = 0;
        var freeAt = ship.Floor;
        foreach (var (row, docking) in open.Index())
        {
            var most = docking.WaitsSince is null ? docking.Most : docking.Least + patience;
            var pinned = docking.Pin?.Start;
            if (docking.WaitsSince is not null && pinned is { } awaited) most = Math.Max(most, awaited - end);
            var wanted = pinned ?? (int?)docking.Published?.Start
                ?? (docking.IsOptional && end + most >= horizon ? end + most : end + ((docking.Least + most) / 2));
            var start = give > 0 && pinned is not null
                ? Math.Max(freeAt, wanted)
                : Math.Clamp(wanted, end + docking.Least, end + most);
            soonest = Math.Min(start, soonest + docking.Least);
            latest = Math.Max(start, latest + most);
            First[row] = Math.Max(ship.Floor, Math.Max(soonest - give, start - reach));
            Last[row] = Math.Min(latest + give, start + reach);

            var modes = Enumerable.Range(0, docking.Job.Modes.Count).Where(docking.MayUse).ToList();
            var mode = modes.OrderBy(mode => docking.Pin?.Allows(docking.Job, mode) == false)
                .ThenBy(mode => mode != docking.KnownMode).First();
            Nominal.Starts[row] = start;
            Nominal.Modes[row] = mode;
            freeAt = end = start + docking.DurationIn(mode);
            soonest = soonest + modes.Min(docking.DurationIn);
            latest = latest + modes.Max(docking.DurationIn);
            Until = Math.Max(Until, Last[row] + LongestOf(docking));
            Size += Last[row] + LongestOf(docking) - First[row] + 1;
        }

        // One cycle holds each job at the mean of its passes.
        var passes = ship.Begun.Concat(open).Where(IsCounted).CountBy(docking => docking.Job.Task).ToDictionary();
        Shares = [.. ship.Begun.Concat(open).Select(docking => IsCounted(docking) ? 1.0 / passes[docking.Job.Task] : 0)];

        static bool IsCounted(Docking docking) => !docking.IsOptional || docking.Published is not null;
    }

    public Standing Ship { get; }

    public bool IsStrict { get; }

    public bool Waits { get; }

    public int[] First { get; }

    public int[] Last { get; }

    /// <summary>Each open docking's position in the rota.</summary>
    public int[] Positions { get; }

    /// <summary>What each docking counts towards one cycle's cost and length: the begun ones, then the open.</summary>
    public double[] Shares { get; }

    public Course Nominal { get; }

    /// <summary>No docking can end after this.</summary>
    public int Until { get; }

    /// <summary>The periods from each first start to its last end, added up.</summary>
    public int Size { get; }

    public static int LongestOf(Docking docking) => docking.Resized?.Duration ?? docking.Job.Longest;
}

/// <summary>A start and a mode for each of a ship's open dockings.</summary>
internal sealed class Course(int rows)
{
    public int[] Starts { get; } = new int[rows];

    public int[] Modes { get; } = new int[rows];

    public void CopyFrom(Course other)
    {
        other.Starts.CopyTo(Starts, 0);
        other.Modes.CopyTo(Modes, 0);
    }
}
