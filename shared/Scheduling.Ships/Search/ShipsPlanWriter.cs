namespace Replan.Scheduling.Ships;

/// <summary>Turns the search's solutions into plans.</summary>
internal static class ShipsPlanWriter
{
    /// <summary>The most rows in all the plans of one result.</summary>
    private const int MostRows = 150_000;

    // What the checker takes, in milliseconds.
    private const double CheckingPerRow = 0.003;
    private const double CheckingPerCell = 3e-5;

    public static Plan Write(ShipsSearchModel model, ShipsSolution solution)
    {
        var rows = new List<Assignment>();
        foreach (var (index, ship) in model.Ships.Index())
        {
            var variants = solution.ModesOf(index).ToArray()
                .Select((mode, position) => ship.Modes[position][mode].Variant);
            rows.AddRange(ship.Cycle.Rows(model.Problem, solution.Starts[index], [.. variants]));
        }

        return new Plan(rows);
    }

    public static Plan Write(ReplanModel replan, IReadOnlyList<Timetable> timetables)
    {
        var horizon = replan.Model.Problem.Horizon;
        var rows = replan.Ranges.Zip(timetables)
            .SelectMany(pair => RowsOf(pair.First.Ship, pair.Second, horizon));
        return new Plan([.. rows]);
    }

    /// <summary>How many plans a front may hold, so that checking them stays quick.</summary>
    public static int MostPlans(ShipsSearchModel model, SearchSettings settings)
    {
        if (settings.Objectives.Count == 1) return 1;
        var affordable = Math.Max(2, MostRows / RowCount(model));
        return Math.Min(settings.Whole(ShipsSearchSettings.FrontSize), affordable);
    }

    /// <summary>The milliseconds that the checker will need for this many plans.</summary>
    public static double TimeToCheck(ShipsSearchModel model, int plans)
    {
        var counts = 2 + model.Limits.Length + model.Problem.Squadrons.Count;
        var counting = CheckingPerCell * model.Cells * counts;
        return plans * ((CheckingPerRow * RowCount(model)) + counting);
    }

    private static int RowCount(ShipsSearchModel model)
    {
        var problem = model.Problem;
        return model.Ships.Sum(ship => ship.Modes.Length * Passes(ship.Cycle));

        int Passes(ShipCycle cycle) => problem.Repeat ? 1 + (problem.Horizon / cycle.Shortest) : 1;
    }

    private static IEnumerable<Assignment> RowsOf(
        CommittedShip ship, Timetable timetable, int horizon)
    {
        foreach (var docking in ship.Begun)
        {
            if (docking.Kept is { } kept) yield return kept;
        }

        var end = 0;
        foreach (var (index, docking) in ship.Open.Index())
        {
            // One that lies beyond the horizon only by overstretching its service is listed, so
            // that the breach shows.
            var start = timetable.Starts[index];
            if (docking.IsOptional && Math.Min(start, end + docking.Most) >= horizon) yield break;
            var variant = docking.Variants[timetable.Modes[index]];
            end = start + variant.Length;
            var row = ship.Cycle.Row(docking.Job, docking.Pass, start, variant);
            yield return row with { Arrive = docking.WaitsSince };
        }
    }
}
