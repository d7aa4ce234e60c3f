namespace Replan.Scheduling.Fleet;

/// <summary>
/// Keeps occurrences from piling up. One that cannot be done until the next is due, or soon will
/// be, is done once for both. Its series is dated anew when it is reported completed.
/// </summary>
internal sealed class MissedOccurrences(Brief<FleetProblem> brief, FleetCommitments commitments)
{
    /// <summary>
    /// The days for which a workshop must be shut to be more than a weekend with its holidays.
    /// </summary>
    private const int LongClosure = 7;

    private readonly Dictionary<(string Workshop, int From), int> _firstDayOpen = [];

    /// <summary>
    /// Call it when the vehicle's only open tasks are those that it has arrived for.
    /// </summary>
    /// <param name="superseded">
    /// Gains each task that needs no visit, with the earlier one that stands in for it.
    /// </param>
    public void AddSuperseded(Vehicle vehicle, Dictionary<string, FleetTask> superseded)
    {
        var tasks = brief.Problem.TasksOf(vehicle);
        var backOn = Math.Max(commitments.Today, vehicle.From ?? 0);
        foreach (var repair in tasks.Where(task => task.IsBrokenDown))
        {
            backOn = Math.Max(backOn, RepairedOn(repair));
        }

        // The occurrences of a service stand one after another in the forecast.
        FleetTask? previous = null;
        foreach (var task in tasks.Where(task => task.State == TaskState.Open))
        {
            var standsIn = previous is not null && StandsInFor(previous, task, backOn);
            if (standsIn) superseded[task.Id] = previous!;
            else previous = task;
        }
    }

    private bool StandsInFor(FleetTask delayed, FleetTask next, int backOn)
    {
        var hasArrived = commitments.Kept.ContainsKey(next.Id)
            || commitments.Open.ContainsKey(next.Id);
        if (delayed.Component.Id != next.Component.Id || hasArrived) return false;
        var doneOn = DoneOn(delayed, backOn);

        // A date that a rhythm or a law sets is not met by work shortly before it.
        var isDateSet = delayed.Component.Anchor == Anchor.Fixed || next.Deadline is not null;
        var lasts = isDateSet ? 0 : next.Life / 2;
        return doneOn > delayed.Due && next.Due <= doneOn + lasts;
    }

    /// <summary>
    /// The earliest that it was or can be done. Work still ahead is judged without its place in the
    /// plan.
    /// </summary>
    private int DoneOn(FleetTask task, int backOn)
    {
        var row = commitments.Kept.GetValueOrDefault(task.Id);
        if (row is null || row.Start >= commitments.Today)
        {
            var ready = Math.Max(backOn, task.PartsReady ?? backOn);
            return Math.Max(ready, ReopeningFor(task, Math.Max(ready, task.First)) ?? ready);
        }

        return Math.Max((int)row.Start, task.IsBrokenDown ? RepairedOn(task) : 0);
    }

    /// <summary>
    /// The first day after a closure of all that can do a task, if that runs past its due day.
    /// </summary>
    private int? ReopeningFor(FleetTask task, int day)
    {
        int? first = null;
        foreach (var workshop in brief.Problem.Workshops)
        {
            if (task.Component.RepairAt(workshop) is null) continue;
            var opens = FirstDayOpen(workshop, day);
            if (opens <= task.Due || opens - day < LongClosure) return null;
            first = Math.Min(opens, first ?? opens);
        }

        return first;
    }

    private int FirstDayOpen(Workshop workshop, int from)
    {
        if (_firstDayOpen.TryGetValue((workshop.Id, from), out var known)) return known;
        var calendar = commitments.Teams.CalendarOf(workshop);
        var day = from;
        var limit = from + Limits.Horizon;
        while (day < limit && (!calendar.Works(day) || IsDown(workshop, day))) day++;
        _firstDayOpen[(workshop.Id, from)] = day;
        return day;
    }

    private bool IsDown(Workshop workshop, int day) => workshop.TeamIds.All(
        team => brief.OutagesOf(team).Any(outage => outage.From <= day && day + 1 <= outage.Until));

    /// <summary>
    /// The first day on which a vehicle that broke down could be on the road again.
    /// </summary>
    private int RepairedOn(FleetTask repair)
    {
        var days = brief.Problem.Workshops.Min(workshop => DaysAt(repair, workshop)) ?? 0;
        return Math.Max(repair.Due, repair.PartsReady ?? 0) + days;
    }

    private int? DaysAt(FleetTask repair, Workshop workshop)
    {
        var hours = OpeningHours.Of(workshop, commitments.Resolution);
        if (commitments.Repairs.At(repair, workshop) is not { } work) return null;
        return hours.TicksFor(work) / hours.Length;
    }
}
