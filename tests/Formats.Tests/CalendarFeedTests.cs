using System.Text;
using Replan.Scheduling;

namespace Replan.Formats.Tests;

public class CalendarFeedTests
{
    private static readonly PlanCalendar Days = new("2027-01-04", TimeUnit.Day, "Europe/Rome");
    private static readonly DateTimeOffset Changed =
        new(2027, 1, 3, 9, 30, 0, TimeSpan.FromHours(1));
    private static readonly Assignment Brakes = new("van-7/brakes", "north/1", 4, 6);

    [Fact]
    public void Work_of_whole_days_is_an_all_day_event()
    {
        var lines = Lines(Days, new FeedEntry(Brakes, 2, IsCancelled: true, Changed));

        string[] expected =
        [
            "DTSTART;VALUE=DATE:20270108", "DTEND;VALUE=DATE:20270110", "DTSTAMP:20270103T083000Z",
            "SEQUENCE:2", "STATUS:CANCELLED", "SUMMARY:CANCELLED: van-7/brakes",
        ];
        Assert.All(expected, line => Assert.Contains(line, lines));
    }

    [Theory]
    [InlineData("Europe/Amsterdam", 270, "20261025T003000Z", "20261025T013000Z")]
    [InlineData("Europe/Amsterdam", 540, "20261025T050000Z", "20261025T060000Z")]
    [InlineData(null, 540, "20261025T070000", "20261025T080000")]
    public void Times_are_right_in_the_night_when_the_clocks_go_back(
        string? zone, int minute, string start, string end)
    {
        var lines = Lines(
            new PlanCalendar("2026-10-24T22:00", TimeUnit.Minute, zone),
            Entry(new("j1", "t1", minute, minute + 60)));

        Assert.Contains($"DTSTART:{start}", lines);
        Assert.Contains($"DTEND:{end}", lines);
    }

    [Theory]
    [InlineData("America/Chicago", "DTSTART:20270107T150000Z", "SUMMARY:van-7/fault-1: Windscreen")]
    [InlineData(null, "DTSTART:20270107T090000", "SUMMARY:van-7/fault-1: Windscreen (09:00)")]
    public void Times_without_a_zone_take_the_feed_s_or_stand_in_the_title(
        string? zone, string start, string summary)
    {
        var row = new Assignment("van-7/fault-1", "north/1", 3.375, 3.5) { Label = "Windscreen" };

        var lines = Unfold(
            CalendarFeed.Write("Feed", "scope", Days with { TimeZone = null }, [Entry(row)],
                new FeedOptions { TimeZone = zone }));

        Assert.Contains(start, lines);
        Assert.Contains(summary, lines);
    }

    [Theory]
    [InlineData(0, "BEGIN:VTIMEZONE")]
    [InlineData(1, "BEGIN:VEVENT")]
    public void A_feed_hints_when_to_ask_again_and_always_holds_a_component(
        int events, string component)
    {
        var feed =
            CalendarFeed.Write("Feed", "scope", Days, Enumerable.Repeat(Entry(Brakes), events));

        var properties = Unfold(feed).TakeWhile(line => line != component).ToList();
        Assert.Contains(component, Unfold(feed));
        Assert.Contains("REFRESH-INTERVAL;VALUE=DURATION:PT15M", properties);
        Assert.Contains("X-PUBLISHED-TTL:PT15M", properties);
        Assert.Equal(
            events, Ical.Net.Calendar.Load(Encoding.UTF8.GetString(feed.Bytes))?.Events.Count);
    }

    [Fact]
    public void A_uid_survives_a_move_and_differs_by_scope_task_pass_and_part()
    {
        var half = Brakes with { Share = 0.5 };
        Assignment[] rows =
        [
            Brakes, Brakes with { Task = "van-7/oil" }, Brakes with { Pass = 1 }, half, half,
            half with { Resource = "m2" },
        ];

        var uids = Uids("one", rows);

        Assert.Equal(rows.Length, uids.Distinct().Count());
        Assert.Equal(
            [uids[0]], Uids("one", Brakes with { Resource = "south/1", Start = 20, End = 22 }));
        Assert.Equal([uids[^1]], Uids("one", rows[^1]));
        Assert.Empty(uids.Intersect(Uids("other", rows)));
    }

    [Theory]
    [InlineData("a;b,c", @"a\;b\,c")]
    [InlineData(@"C:\new\;", @"C:\\new\\\;")]
    [InlineData("x\r\nEND:VEVENT\rBEGIN:VALARM\a", @"x\nEND:VEVENT\nBEGIN:VALARM")]
    public void Text_is_escaped(string text, string escaped)
    {
        var lines = Unfold(CalendarFeed.Write(text, "scope", Days, [Entry(new(text, text, 0, 1))]));

        string[] expected =
        [
            $"SUMMARY:{escaped}", $"LOCATION:{escaped}", $"X-WR-CALNAME:{escaped}",
            $"DESCRIPTION:Resource: {escaped}",
        ];
        Assert.All(expected, line => Assert.Contains(line, lines));
    }

    [Fact]
    public void Long_lines_are_folded_between_characters()
    {
        var task = string.Concat(Enumerable.Repeat("Größe 👷", 20));

        var feed = CalendarFeed.Write("Feed", "scope", Days, [Entry(Brakes with { Task = task })]);

        Assert.All(
            Encoding.UTF8.GetString(feed.Bytes).Split("\r\n"),
            line => Assert.InRange(Encoding.UTF8.GetByteCount(line), 0, 75));
        Assert.Equal(
            $"SUMMARY:{task}",
            Unfold(feed).Single(line => line.StartsWith("SUMMARY", StringComparison.Ordinal)));
    }

    private static FeedEntry Entry(Assignment row) => new(row, 0, IsCancelled: false, Changed);

    private static string[] Lines(PlanCalendar calendar, FeedEntry entry) =>
        Unfold(CalendarFeed.Write("Feed", "scope", calendar, [entry]));

    private static string[] Uids(string scope, params Assignment[] rows) =>
        Array.FindAll(
            Unfold(CalendarFeed.Write("Feed", scope, Days, rows.Select(Entry))),
            line => line.StartsWith("UID:", StringComparison.Ordinal));

    private static string[] Unfold(Export feed) =>
        Encoding.UTF8.GetString(feed.Bytes).Replace("\r\n ", "").Split("\r\n");
}
