namespace Replan.Scheduling.Fleet;

/// <summary>
/// What one task takes at a workshop, once its breakdown's report is taken into account.
/// </summary>
internal sealed class RepairTimes
{
    private readonly Situation _situation;
    private readonly Resolution _resolution;

    private RepairTimes(Brief<FleetProblem> brief)
    {
        _situation = brief.Situation;
        _resolution = brief.Problem.Resolution;
    }

    public static RepairTimes Of(Brief<FleetProblem> brief) =>
        brief.Derive(own => new RepairTimes(own));

    /// <summary>In a whole-day fleet, hours are rounded up to days of the usual length.</summary>
    public static int WholeDaysFor(double hours)
    {
        var days = (double)Resolution.MinutesIn(hours) / OpeningHours.Usual.Length;
        return Math.Max(1, (int)Math.Ceiling(days));
    }

    /// <summary>Null where the workshop cannot do it.</summary>
    public Repair? At(FleetTask task, Workshop workshop)
    {
        var service = task.Component;
        var repair = service.RepairAt(workshop);
        if (repair is null || service.Fault is not null) return repair;
        if (task.IsBrokenDown && service.Breakdown is var (hours, cost))
        {
            repair = hours is { } given && !_resolution.IsHours
                ? repair.With(WholeDaysFor(given), null, cost)
                : repair.With(null, hours, cost);
        }

        if (_situation.Breakdowns.IsEmpty) return repair;
        if (_situation.Breakdowns.GetValueOrDefault(task.Id)?.Duration is not { } days)
        {
            return repair;
        }

        if (!_resolution.IsHours) return repair.With((int)Math.Ceiling(days), null, null);
        var minutes = days * OpeningHours.Of(workshop, _resolution).Length;
        return repair.With(null, minutes / Resolution.MinutesPerHour, null);
    }
}
