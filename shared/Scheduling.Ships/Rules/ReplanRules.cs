namespace Replan.Scheduling.Ships;

/// <summary>
/// The rules of a re-plan: begun work stays, and each pass ahead has its own mode and a service within its slack.
/// </summary>
internal static class ReplanRules
{
    public static Findings Check(Brief<ShipsProblem> brief, Plan plan)
    {
        // With no published plan to compare with, the plan's own past is taken at its word.
        var ships = Standing.AllOf(brief.Published is null ? brief.WithPublished(plan, knowsNews: true) : brief);
        var found = new Findings(brief);
        List<Rota> rotas = [.. ships.Select(ship => ship.Rota)];
        var rows = found.Index(Standing.WithAllPasses(brief.Problem, rotas, plan), rotas);
        foreach (var ship in ships)
        {
            var freeAt = int.MinValue;
            foreach (var docking in ship.Begun)
            {
                if (Take(docking) is not { } row || docking.Kept is not { } kept) continue;
                if (row.Start != kept.Start || row.End != kept.End || (row.Mode ?? 0) != kept.Mode)
                {
                    found.Add("begun-work", $"{docking.Name} has begun, so it must run from {brief.Describe(kept.Start)} "
                        + $"until {brief.Describe(kept.End)} in mode {kept.Mode}");
                }

                Count(docking, row, (int?)kept.Arrive);
            }

            var since = 0;
            foreach (var (index, docking) in ship.Open.Index())
            {
                var isBeyond = docking.IsOptional && since + docking.Most >= brief.Problem.Horizon;
                if (isBeyond && !rows.ContainsKey((docking.Job.Task, docking.Pass))) break;
                if (Take(docking) is not { } row) break;
                CheckOpen(brief, docking, row, index == 0 ? ship.Floor : since, since, found);
                Count(docking, row, docking.WaitsSince);
                since = (int)row.End;
            }

            void Count(Docking docking, Assignment row, int? waitsSince)
            {
                var start = (int)row.Start;
                var end = (int)row.End;
                if (waitsSince is { } from) found.Stays.Add(Stay.Waiting(ship.Rota.Ship, Math.Max(from, freeAt), start));
                found.Stays.Add(new Stay(ship.Rota.Ship, docking.Name, start, end, docking.Job.Modes[row.Mode ?? 0].Uses));
                found.Rows.Add((ship.Rota.Ship, docking.Job, row));
                freeAt = end;
            }
        }

        foreach (var row in rows.Values.OfType<Assignment>()
            .Where(row => !brief.Problem.Repeat || row.Start < brief.Problem.Horizon))
        {
            found.Add("known-task", $"{Findings.NameOf(row)} has no place in its ship's cycle");
        }

        return found;

        Assignment? Take(Docking docking)
        {
            if (!rows.Remove((docking.Job.Task, docking.Pass), out var row))
            {
                found.Add("each-task-once", $"{docking.Name} is missing from the plan");
            }

            return row;
        }
    }

    /// <param name="since">What the docking's window counts from.</param>
    private static void CheckOpen(Brief brief, Docking docking, Assignment row, int freeAt, int since, Findings found)
    {
        var mode = row.Mode ?? 0;
        var earliest = since + docking.Least;
        var latest = since + docking.Most;
        if (row.Start < brief.Now)
        {
            found.Add("not-before-now", $"{docking.Name} starts at {Start()}, but it is now {brief.Describe(brief.Now)}");
        }
        else if (row.Start < freeAt)
        {
            found.Add(
                "one-at-a-time", $"{docking.Name} starts at {Start()}, but its ship is in dock until {brief.Describe(freeAt)}");
        }
        else if (row.Start < earliest || row.Start > latest)
        {
            var due = Window.Span(brief, earliest, latest);
            found.Add(
                "service",
                $"{docking.Name} must start {due} to keep the service before it within its slack, not at {Start()}",
                docking.Name);
        }

        found.CheckDuration(row, docking.DurationIn(mode));
        if (!docking.MayUse(mode))
        {
            found.Add("mode", $"{docking.Name} has a reported duration, so it cannot change to mode {mode}");
        }

        if (docking.Pin is { } pin && !pin.IsKeptBy(docking.Job, row)) found.BreakPin(pin, row);

        string Start() => brief.Describe(row.Start);
    }
}
