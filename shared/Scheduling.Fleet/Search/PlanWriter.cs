namespace Replan.Scheduling.Fleet;

/// <summary>Turns bookings into a plan, naming the teams that were only counted.</summary>
internal static class PlanWriter
{
    public static Plan Write(FleetModel model, IEnumerable<Booking> bookings)
    {
        var rows = new List<Assignment>(model.Standing.Kept.Values);
        var names = Array.ConvertAll(model.Shops, shop => Enumerable.Range(0, shop.Teams).Select(shop.Source.TeamId).ToArray());
        var freeFrom = Array.ConvertAll(model.Shops, shop => new int[shop.Teams]);
        for (var shop = 0; shop < freeFrom.Length; shop++)
        {
            foreach (var (team, _, to) in model.Shops[shop].Blocks) freeFrom[shop][team] = Math.Max(freeFrom[shop][team], to);
        }

        // In order of their starts, there is always a free team where no day is overbooked.
        foreach (var booking in bookings.OrderBy(booking => booking.Start))
        {
            var team = booking.Team;
            var free = freeFrom[booking.Shop];
            if (team < 0) team = Math.Max(0, Array.FindIndex(free, day => day <= booking.Start));
            free[team] = Math.Max(free[team], booking.End);
            var start = model.TimeOf(booking.Start);
            var end = model.TimeOf(booking.End);
            foreach (var job in model.Menus[booking.Vehicle].Groups[booking.Group].Jobs)
            {
                rows.Add(new Assignment(job.Task.Id, names[booking.Shop][team], start, end)
                {
                    Asset = job.Task.Vehicle.Id,
                    Label = job.Task.Component.Fault?.Description,
                    Arrive = model.TimeOf(booking.Arrive),
                });
            }
        }

        var isComplete = rows.Count == model.Standing.Kept.Count + model.Standing.Open.Count;
        var leftOut = isComplete ? [] : model.Standing.Open.Keys.Except(rows.Select(row => row.Task));
        return new Plan(rows)
        {
            Unassigned = [.. leftOut.Select(task => Unassigned.CrowdedOut(task, "no place was found for it in time"))],
        };
    }
}
