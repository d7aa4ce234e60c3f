namespace Replan.Scheduling.Fleet;

/// <summary>Turns bookings into a plan, naming the teams that were only counted.</summary>
internal static class FleetPlanWriter
{
    public static Plan Write(FleetSearchModel model, IEnumerable<Booking> bookings)
    {
        var rows = new List<Assignment>(model.Commitments.Kept.Values);
        var teamIds = Array.ConvertAll(
            model.Workshops, string[] (workshop) => [.. workshop.Source.TeamIds]);
        var freeFrom = Array.ConvertAll(model.Workshops, EndsOfBlocks);

        // In order of their starts, there is always a free team where no day is overbooked.
        foreach (var booking in bookings.OrderBy(booking => booking.Start))
        {
            var free = freeFrom[booking.Workshop];
            var team = booking.Team;
            if (team < 0) team = Math.Max(0, Array.FindIndex(free, day => day <= booking.Start));
            free[team] = Math.Max(free[team], booking.End);
            var resource = teamIds[booking.Workshop][team];
            var start = model.TimeOf(booking.Start);
            var end = model.TimeOf(booking.End);
            foreach (var job in model.GroupOf(booking).Jobs)
            {
                rows.Add(new Assignment(job.Task.Id, resource, start, end)
                {
                    Asset = job.Task.Vehicle.Id,
                    Label = job.Task.Component.Fault?.Description,
                    Arrive = model.TimeOf(booking.Arrive),
                });
            }
        }

        return new Plan(rows) { Unassigned = [.. LeftOut(model.Commitments, rows)] };
    }

    /// <summary>By team.</summary>
    private static int[] EndsOfBlocks(SearchWorkshop workshop)
    {
        var ends = new int[workshop.Teams];
        foreach (var (team, _, to) in workshop.Blocks) ends[team] = Math.Max(ends[team], to);
        return ends;
    }

    private static IEnumerable<Unassigned> LeftOut(
        FleetCommitments commitments, List<Assignment> rows)
    {
        if (rows.Count == commitments.Kept.Count + commitments.Open.Count) return [];
        return commitments.Open.Keys.Except(rows.Select(row => row.Task))
            .Select(task => Unassigned.CrowdedOut(task, "no place was found for it in time"));
    }
}
