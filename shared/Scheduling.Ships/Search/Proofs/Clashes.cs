namespace Replan.Scheduling.Ships;

/// <summary>Proofs that no plan keeps every rule, in a planner's words. Finding none proves nothing.</summary>
internal static class Clashes
{
    public static IReadOnlyList<string> InCycles(Brief<ShipsProblem> brief)
    {
        var problem = brief.Problem;
        var rotas = Rota.AllOf(brief.Problem);
        List<string> clashes = [.. Shortages.OfSingleJobs(problem, rotas)];
        if (clashes.Count == 0) clashes.AddRange(Shortages.OverTheHorizon(problem, rotas));
        if (clashes.Count > 0) return clashes;

        // From a fixed start, each pass lies between where the quickest and the slowest modes put it.
        var windows =
            from rota in rotas
            where rota.Ship.Start is not null
            from pair in RowsOf(rota, job => job.Shortest).Join(RowsOf(rota, job => job.Longest), KeyOf, KeyOf, ValueTuple.Create)
            let quick = pair.Item1
            let slow = pair.Item2
            select new Window(
                rota.Ship, Findings.NameOf(quick), (int)Math.Min(quick.Start, slow.Start), (int)Math.Max(quick.Start, slow.Start),
                rota.Jobs.First(job => job.Task == quick.Task).Modes);
        return Window.Clashes(brief, [.. windows], []);

        static (string, int?) KeyOf(Assignment row) => (row.Task, row.Pass);

        IEnumerable<Assignment> RowsOf(Rota rota, Func<Job, int> duration) => rota.Rows(
            problem, rota.Ship.Start ?? 0,
                [.. rota.Jobs.Select(job => job.Modes.ToList().FindIndex(mode => mode.Duration == duration(job)))]);
    }

    public static string AfterTryingAll(Brief<ShipsProblem> brief, Plan nearest) =>
        "No choice of starts and modes keeps every limit. In the one that comes nearest, "
        + $"{string.Join("; ", ShipsChecker.Check(brief, nearest).Violations.Take(3).Select(violation => violation.Message))}.";

    /// <summary>What holds however the cycles are laid out: pins against each other and against the limits.</summary>
    public static IReadOnlyList<string> BetweenPins(Brief<ShipsProblem> brief)
    {
        var pins = Pins.OnCycles(brief).ToLookup(pin => pin.Task);
        var windows = (
            from rota in Rota.AllOf(brief.Problem)
            from job in rota.Jobs
            from pin in pins[job.Task].Where(pin => pin.Start is not null).DistinctBy(pin => pin.Start)
            let start = pin.Start ?? 0
            orderby start
            select new Window(rota.Ship, Pinned(job.Task, pin), start, start,
                [.. job.Modes.Where((_, mode) => pin.Allows(job, mode))])).ToList();
        List<string> overlaps =
        [
            .. windows.GroupBy(window => window.Ship).SelectMany(own => own.Zip(own.Skip(1)))
                .Where(pair => pair.First.Core.End > pair.Second.Earliest)
                .Select(pair =>
                    $"{pair.First.Name} and {pair.Second.Name} both need their ship at {brief.Describe(pair.Second.Earliest)}."),
        ];
        return overlaps.Count > 0 ? overlaps : Window.Clashes(brief, windows, []);
    }

    public static IReadOnlyList<string> InReplan(Brief<ShipsProblem> brief, IReadOnlyList<Standing> ships)
    {
        var windows = new List<Window>();
        var pinned = new List<Window>();
        var certain = new List<Stay>();
        var unreachable = new List<string>();
        foreach (var standing in ships)
        {
            var ship = standing.Rota.Ship;
            certain.AddRange(
                from docking in standing.Begun
                let row = docking.Kept
                where row is not null
                select new Stay(
                    ship, $"{docking.Name} (begun)", (int)row.Start, (int)row.End, docking.Job.Modes[row.Mode ?? 0].Uses));
            var earliest = 0;
            var latest = 0;
            var because = "";
            foreach (var docking in standing.Open)
            {
                earliest = earliest + docking.Least;
                latest = Math.Min(Docking.Unbounded, latest + docking.Most);
                var name = docking.Pin is { } held ? Pinned(docking.Name, held) : docking.Name;
                if (docking.Pin is { Start: { } start } pin)
                {
                    if (start < earliest || start > latest)
                    {
                        var span = latest == Docking.Unbounded
                            ? $"from {brief.Describe(earliest)} on"
                            : Window.Span(brief, earliest, latest);
                        unreachable.Add($"{pin.Describe(brief)}, but its cycle and slack let it start only {span}{because}.");
                    }

                    earliest = start;
                    latest = start;
                    because = $", since {pin.Describe(brief)}";
                }

                List<Mode> modes =
                    [.. docking.Job.Modes.Select((mode, index) => mode with { Duration = docking.DurationIn(index) })
                    .Where((_, index) => docking.MayUse(index) && docking.Pin?.Allows(docking.Job, index) != false)];
                var shortest = modes.Min(mode => mode.Duration);
                var isBounded = latest < Docking.Unbounded;
                if (docking.WaitsSince is not null && docking == standing.Open[0])
                {
                    certain.Add(Stay.Waiting(ship, standing.Floor, isBounded ? earliest : earliest + shortest));
                }

                if (isBounded) windows.Add(new Window(ship, name, earliest, latest, modes));
                if (docking.Pin?.Start is not null) pinned.Add(windows[^1]);
                earliest = earliest + shortest;
                latest = latest + modes.Max(mode => mode.Duration);
            }
        }

        return unreachable.Count > 0
            ? [.. Window.Clashes(brief, pinned, []), .. unreachable]
            : Window.Clashes(brief, windows, certain);
    }

    private static string Pinned(string name, LogEntry pin) => $"{name} (pinned by report {pin.Report})";
}
