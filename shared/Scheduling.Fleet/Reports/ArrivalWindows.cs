namespace Replan.Scheduling.Fleet;

/// <summary>
/// Adapts a task's tolerance window to what has happened, so that its vehicle can keep it.
/// </summary>
internal sealed class ArrivalWindows
{
    /// <summary>
    /// The most days by which a visit that is booked soon may lie before a window that follows a
    /// meter.
    /// </summary>
    private const int MeterLeeway = 14;

    private readonly Brief<FleetProblem> _brief;
    private readonly int _today;

    /// <summary>
    /// The tasks of a whole-day fleet that were planned for today, and reported missed.
    /// </summary>
    private readonly HashSet<string> _missedToday;

    public ArrivalWindows(Brief<FleetProblem> brief, int today)
    {
        _brief = brief;
        _today = today;
        _missedToday = brief.Problem.Resolution.IsHours
            ? []
            : [.. brief.Progress.All.Where(IsMissedToday).SelectMany(status => status.Work.Tasks)];
    }

    public (int First, int Last) Of(FleetTask task, VehicleDays vehicle, bool keepsDriving)
    {
        var last = LastDay(task, vehicle.Free);
        var first = Math.Min(Math.Max(OpeningWithLeeway(task), SoonestDay(task, vehicle)), last);

        // A window that opens and closes while the vehicle is being repaired could never be kept.
        var isWithinRepair = first > vehicle.Earliest && last < vehicle.Repaired;
        return isWithinRepair && !keepsDriving
            ? (vehicle.Earliest, vehicle.Repaired)
            : (first, last);
    }

    private bool IsMissedToday(WorkStatus status) =>
        status.Work.Evidence.Missed is { } miss && _brief.IsNews(miss.Report)
        && status.Setback is not null && status.Work.Row.Start == _today;

    /// <summary>Work that was missed today is not planned for today again.</summary>
    private int SoonestDay(FleetTask task, VehicleDays vehicle) =>
        _missedToday.Contains(task.Id) && vehicle.Free <= _today ? _today + 1 : vehicle.Earliest;

    /// <summary>
    /// The window stays open until the vehicle is free and the parts are there, and past the day of
    /// a miss.
    /// </summary>
    private int LastDay(FleetTask task, int freeDay)
    {
        var wasMissedToday = _brief.Situation.Misses.GetValueOrDefault(task.Id)?.At >= _today;
        var nextChance = wasMissedToday ? Math.Max(freeDay, _today + 1) : freeDay;
        return Math.Max(Math.Max(task.Last, nextChance), task.PartsReady ?? nextChance);
    }

    /// <summary>
    /// Each reading shifts a forecast by a few days. Without leeway, that would put a visit that is
    /// booked at the opening of its window outside it at the last moment. The leeway counts from
    /// the problem's window, so it cannot creep.
    /// </summary>
    private int OpeningWithLeeway(FleetTask task)
    {
        var followsMeter = task.Triggers is not { Km: null, Hours: null }
            || task.Component.Includes is not null;
        var isUsualWindow = task is { Component.EarlyDays: null, PostponedUntil: null };
        if (!followsMeter || !isUsualWindow) return task.First;
        var booked = _brief.PublishedRows(task.Id).FirstOrDefault();
        if (booked is not { State: null }) return task.First;
        var day = (int)booked.BeginsAt;
        var isSoon = day >= _today && day < _today + MeterLeeway;
        return isSoon && day >= task.First - MeterLeeway ? Math.Min(day, task.First) : task.First;
    }
}

/// <summary>The days from which a vehicle can take on more work.</summary>
/// <param name="Free">When its begun work is over, and no sooner than today.</param>
/// <param name="Earliest">
/// The first on which it can arrive; in the past if it is waiting at a workshop.
/// </param>
/// <param name="Repaired">The first on which what it waits for could be over.</param>
internal readonly record struct VehicleDays(int Free, int Earliest, int Repaired);
