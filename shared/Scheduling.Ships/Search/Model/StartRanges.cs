namespace Replan.Scheduling.Ships;

/// <summary>
/// The starts that a re-plan weighs for each of a ship's open dockings, and a timetable within them
/// that changes little.
/// </summary>
internal sealed class StartRanges
{
    /// <summary>
    /// Slack adds up from one docking to the next. Beyond this many periods from the nominal
    /// timetable it is not followed.
    /// </summary>
    private const int Reach = 400;

    private readonly int[] _widths;

    /// <param name="leeway">By how much a service may leave its slack; 0 keeps the rule.</param>
    /// <param name="longestWait">How long a ship that is out of service may wait.</param>
    public StartRanges(CommittedShip ship, int horizon, int leeway, int longestWait)
    {
        var open = ship.Open;
        Ship = ship;
        IsStrict = leeway == 0;
        First = new int[open.Count];
        Last = new int[open.Count];
        _widths = new int[open.Count];
        Nominal = new Timetable(open.Count);
        Waits = open.Any(docking => docking.WaitsSince is not null);
        Shares = SharesOf(ship);

        var reach = Reach + leeway + (Waits ? longestWait : 0);
        var soonest = 0;
        var latest = 0;
        var end = 0;
        foreach (var (row, docking) in open.Index())
        {
            var most = MostGap(docking, end, longestWait);
            var wanted = WantedStart(docking, end, most, horizon);
            var freeAt = row == 0 ? ship.FreeAt : end;
            var start = !IsStrict && docking.Pin?.Start is not null
                ? Math.Max(freeAt, wanted)
                : Math.Clamp(wanted, end + docking.Least, end + most);
            soonest = Math.Min(start, soonest + docking.Least);
            latest = Math.Max(start, latest + most);
            First[row] = Math.Max(ship.FreeAt, Math.Max(soonest - leeway, start - reach));
            Last[row] = Math.Min(latest + leeway, start + reach);

            var variants = docking.Variants.Where(one => docking.MayUse(one.Mode)).ToList();
            var nominal = variants.OrderByDescending(one => docking.PinAllows(one.Mode))
                .ThenByDescending(one => one.Mode == docking.KnownMode)
                .ThenByDescending(one => docking.Unmoved is { } was && one.IsDoneLike(was))
                .First();
            Nominal.Starts[row] = start;
            Nominal.Modes[row] = Array.IndexOf(docking.Variants, nominal);
            end = start + nominal.Length;
            soonest += variants.Min(variant => variant.Length);
            latest += variants.Max(variant => variant.Length);
            _widths[row] = Last[row] + docking.Longest - First[row] + 1;
            Until = Math.Max(Until, Last[row] + docking.Longest);
            Size += WidthOf(row);
        }
    }

    public CommittedShip Ship { get; }

    /// <summary>Whether every service stays within its slack.</summary>
    public bool IsStrict { get; }

    public bool Waits { get; }

    public int[] First { get; }

    public int[] Last { get; }

    /// <summary>
    /// What each docking counts towards one cycle's cost and length: the begun ones, then the open.
    /// </summary>
    public double[] Shares { get; }

    public Timetable Nominal { get; }

    /// <summary>No docking can end after this.</summary>
    public int Until { get; }

    /// <summary>The widths of all open dockings, added up.</summary>
    public int Size { get; }

    /// <summary>The periods from an open docking's first start to its last end.</summary>
    public int WidthOf(int row) => _widths[row];

    public double ShareOf(int row) => Shares[Ship.Begun.Count + row];

    private static int MostGap(Docking docking, int end, int longestWait)
    {
        if (docking.WaitsSince is null) return docking.Most;
        var most = docking.Least + longestWait;
        return docking.Pin?.Start is { } pinned ? Math.Max(most, pinned - end) : most;
    }

    /// <summary>A new pass goes past the horizon if it can, or else mid-window.</summary>
    private static int WantedStart(Docking docking, int end, int most, int horizon)
    {
        if ((docking.Pin?.Start ?? (int?)docking.Published?.Start) is { } given) return given;
        var mayBeLeftOut = docking.IsOptional && end + most >= horizon;
        return mayBeLeftOut ? end + most : end + ((docking.Least + most) / 2);
    }

    /// <summary>One cycle holds each job at the mean of its passes.</summary>
    private static double[] SharesOf(CommittedShip ship)
    {
        var passes = ship.Dockings.Where(IsCounted).CountBy(one => one.Job.Task).ToDictionary();
        return [.. ship.Dockings.Select(one => IsCounted(one) ? 1.0 / passes[one.Job.Task] : 0)];

        static bool IsCounted(Docking docking) =>
            !docking.IsOptional || docking.Published is not null;
    }
}
