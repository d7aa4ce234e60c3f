namespace Replan.Scheduling.Fleet;

/// <summary>What one task takes at a workshop, once its breakdown's report is taken into account.</summary>
internal sealed class RepairTimes(Situation situation, Resolution resolution)
{
    /// <summary>In a whole-day fleet, hours are rounded up to days of the usual length.</summary>
    public static int WholeDaysFor(double hours) =>
        Math.Max(1, (int)Math.Ceiling((double)Resolution.MinutesIn(hours) / OpeningHours.Usual.Length));

    /// <summary>Null where the workshop cannot do it.</summary>
    public Repair? Of(FleetTask task, Workshop workshop)
    {
        var service = task.Component;
        var repair = service.RepairAt(workshop);
        if (repair is null || service.Fault is not null) return repair;
        if (task.IsBrokenDown && service.Breakdown is var (hours, cost))
        {
            repair = hours is { } given && !resolution.IsHours
                ? repair.With(WholeDaysFor(given), null, cost)
                : repair.With(null, hours, cost);
        }

        var failure = situation.Breakdowns.IsEmpty ? null : situation.Breakdowns.GetValueOrDefault(task.Id);
        if (failure?.Duration is not { } days) return repair;
        if (!resolution.IsHours) return repair.With((int)Math.Ceiling(days), null, null);
        var minutes = days * OpeningHours.Of(workshop, resolution).Length;
        return repair.With(null, minutes / Resolution.MinutesPerHour, null);
    }
}
