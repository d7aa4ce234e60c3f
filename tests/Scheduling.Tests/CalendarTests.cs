namespace Replan.Scheduling.Tests;

public sealed class CalendarTests
{
    [Theory, InlineData("2026-03-28", "2026-03-29", 7), InlineData("2026-10-24", "2026-10-25", 9),
        InlineData("2026-06-01", "2026-06-02", 8)]
    public void A_night_is_as_long_as_the_clocks_make_it(string evening, string morning, int hours)
    {
        var calendar = new PlanCalendar($"{evening}T22:00", TimeUnit.Hour, "Europe/Amsterdam");
        Assert.True(calendar.TryGetTime($"{morning}T06:00", out var end, out _));
        Assert.Equal((hours, $"{morning} 06:00"), (end, calendar.Describe(end)));
    }

    [Fact]
    public void Days_follow_the_wall_calendar_across_a_change_of_the_clocks()
    {
        var calendar = new PlanCalendar("2026-03-28", TimeUnit.Day, "Europe/Amsterdam");
        Assert.True(calendar.TryGetTime("2026-03-31", out var day, out _));
        Assert.Equal((3, "2026-03-31"), (day, calendar.Describe(3)));
    }

    [Theory, InlineData("2026-03-29T02:30", "does not exist"), InlineData(
        "29/03/2026", "must be a number of periods or a date")]
    public void A_time_that_cannot_be_is_refused_with_the_cause(string text, string cause)
    {
        Assert.False(
            new PlanCalendar("2026-03-28", TimeUnit.Minute, "Europe/Amsterdam").TryGetTime(
                text, out _, out var refusal));
        Assert.Contains(cause, refusal);
    }
}
