namespace Replan.Scheduling.Tests;

public sealed class WorkingTimeTests
{
    private static readonly string[] MondayToFriday = ["mon", "tue", "wed", "thu", "fri"];
    private static readonly PlanCalendar FromFriday = new("2027-01-08", TimeUnit.Hour);
    private static readonly Shift[] Days = [new(MondayToFriday, "08:00", "15:00")];
    private static readonly TimeRange Month = new(0, 30 * 24);

    [Fact]
    public void Work_pauses_over_the_weekend_or_fits_no_shift()
    {
        var time = WorkingTime.Of(FromFriday, Days, holidays: null, Month);

        Assert.Equal(81, time.Finish(0, 8));
        Assert.Equal(80, time.EarliestFit(9, 7));
        Assert.Equal(double.PositiveInfinity, time.EarliestFit(0, 8));
    }

    [Fact]
    public void A_holiday_takes_away_the_shifts_that_begin_on_it()
    {
        Shift[] nights = [new(WorkingDays.Weekdays, "22:00", "06:00")];

        var time = WorkingTime.Of(FromFriday, nights, holidays: [24], new TimeRange(0, 48));

        Assert.Equal([new(-2, 6), new(22, 30), new(70, 78)], time.Ranges);
    }

    [Fact]
    public void Without_shifts_only_holidays_are_closed()
    {
        var time = WorkingTime.Of(FromFriday, shifts: null, holidays: [30], Month);

        Assert.Equal(52, time.Finish(20, 8));
    }

    [Theory, InlineData("2026-03-28", 7), InlineData("2026-10-24", 9), InlineData("2026-06-06", 8)]
    public void A_night_shift_follows_the_clocks(string saturday, int hours)
    {
        var calendar = new PlanCalendar(saturday, TimeUnit.Hour, "Europe/Amsterdam");
        Shift[] shifts = [new(["sat"], "22:00", "06:00"), new(["mon"], "08:00", "09:00")];

        var time = WorkingTime.Of(calendar, shifts, holidays: null, new TimeRange(0, 72));

        Assert.Equal(hours, time.Ranges[0].Length);
        Assert.EndsWith("08:00", calendar.Describe(time.Ranges[1].From));
    }

    [Fact]
    public void Random_ranges_agree_with_a_count_of_hours()
    {
        const int Hours = 40;
        var random = new Random(1);
        for (var round = 0; round < 300; round++)
        {
            var own = RandomRanges();
            var extra = RandomRanges();
            var closed = RandomRanges();
            var other = RandomRanges();
            var time = WorkingTime.Of(own).With(extra).Without(closed)
                .Intersect(WorkingTime.Of(other));
            var from = random.Next(Hours);
            var length = random.Next(1, 5);
            var open = Enumerable.Range(from, 2 * Hours)
                .Where(hour => Holds(own, hour) || Holds(extra, hour))
                .Where(hour => Holds(other, hour) && !Holds(closed, hour))
                .ToList();
            var fits = open.Where(hour => Enumerable.Range(hour, length).All(open.Contains));
            var firstFit = fits.Select(hour => (double)hour)
                .DefaultIfEmpty(double.PositiveInfinity);
            var finish = open.Count < length ? double.PositiveInfinity : open[length - 1] + 1;

            Assert.Equal(open.Count, time.WorkBetween(from, 3 * Hours));
            Assert.Equal(finish, time.Finish(from, length));
            Assert.Equal(firstFit.First(), time.EarliestFit(from, length));
            Assert.Equal(fits.Contains(from), time.Covers(from, from + length));
        }

        TimeRange[] RandomRanges() =>
        [
            .. Enumerable.Range(0, 4)
                .Select(_ => random.Next(Hours))
                .Select(start => new TimeRange(start, start + random.Next(10))),
        ];

        static bool Holds(TimeRange[] ranges, int hour) =>
            ranges.Any(range => range.From <= hour && hour < range.To);
    }
}
