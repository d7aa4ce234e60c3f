using System.Globalization;
using System.Text.Json;

namespace Replan.Rescheduling;

/// <summary>
/// How a schedule on the wall clock follows it. Time reaches the schedule only as stored reports.
/// </summary>
internal static class WallTime
{
    /// <summary>By how much a sender's clock may run ahead.</summary>
    private static readonly TimeSpan Skew = TimeSpan.FromMinutes(5);

    /// <exception cref="BadInputException">Its periods have no dates.</exception>
    public static void MustHaveCalendar(Schedule schedule)
    {
        if (schedule.State.Settings.Clock != ClockMode.Wall
            || schedule.Scenario.Problem.Calendar is not null)
        {
            return;
        }

        throw new BadInputException(
            "clock", "can be \"wall\" only for a problem that has a calendar");
    }

    /// <exception cref="BadInputException">
    /// The report speaks of a time that is still to come.
    /// </exception>
    public static void MustHaveHappened(Schedule before, Report report, DateTimeOffset clock)
    {
        if (CalendarOf(before) is not { } calendar) return;
        var scenario = before.Scenario;
        var latest = TimeOf(scenario, calendar, clock + Skew);

        // In whole periods, work that ends today ends at the number of tomorrow.
        if (report.Type == ReportType.Completed && report.Meaning is { IsDay: false }
            && IsWhole(scenario))
        {
            latest++;
        }

        if (report.At <= Math.Max(latest, scenario.Situation.Now) + Assignment.Tolerance) return;
        var now = calendar.Describe(TimeOf(scenario, calendar, clock));
        throw new BadInputException(
            "at",
            $"{calendar.Describe(report.At)} is in the future: this schedule follows "
            + $"the wall clock, and it is {now} in {calendar.TimeZone ?? "UTC"}");
    }

    /// <summary>
    /// The report that brings now up to the clock; null when it is there already.
    /// </summary>
    public static JsonElement? Tick(Schedule schedule, DateTimeOffset clock)
    {
        if (CalendarOf(schedule) is not { } calendar) return null;
        var at = TimeOf(schedule.Scenario, calendar, clock);
        if (at <= schedule.Scenario.Situation.Now + Assignment.Tolerance) return null;
        return Json.ToElement(
            new { Id = $"wall-clock-{schedule.Version + 1}", Type = ReportType.Clock, At = at });
    }

    /// <summary>The midnight, in the schedule's time zone, that ends the day of a moment.</summary>
    public static DateTimeOffset EndOfDay(PlanCalendar calendar, DateTimeOffset moment)
    {
        var zone = calendar.ToMoment(0).Zone;
        var day = NodaTime.Instant.FromDateTimeOffset(moment).InZone(zone).Date;
        return zone.AtStartOfDay(day.PlusDays(1)).ToDateTimeOffset();
    }

    /// <summary>Null unless the schedule follows the wall clock.</summary>
    public static PlanCalendar? CalendarOf(Schedule schedule) =>
        schedule.State.FollowsWallClock ? schedule.Scenario.Problem.Calendar : null;

    private static bool IsWhole(Scenario scenario) =>
        scenario.Kind.HasWholePeriodsIn(scenario.Problem);

    /// <summary>The plan time of a moment, to the minute or to the whole period.</summary>
    private static double TimeOf(Scenario scenario, PlanCalendar calendar, DateTimeOffset moment)
    {
        const string toTheMinute = "yyyy-MM-dd'T'HH:mm'Z'";
        var text = moment.UtcDateTime.ToString(toTheMinute, CultureInfo.InvariantCulture);
        _ = calendar.TryGetTime(text, out var time, out _);
        return Math.Clamp(
            IsWhole(scenario) ? Math.Floor(time + Assignment.Tolerance) : time, 0,
            scenario.Kind.LatestTime);
    }
}
