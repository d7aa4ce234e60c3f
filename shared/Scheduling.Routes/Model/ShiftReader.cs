using System.Text.Json;

namespace Replan.Scheduling.Routes;

/// <summary>Reads a team's shifts and breaks.</summary>
internal static class ShiftReader
{
    private const int MostShifts = 1000;
    private const int MostBreaks = 20;
    private const int MinutesPerWeek = 7 * TimeOfDay.MinutesPerDay;

    public static IReadOnlyList<TeamShift> ReadShifts(Field field)
    {
        var faults = field.Faults.Count;
        var shifts = field.List(ReadShift, min: 1, max: MostShifts);
        if (field.Faults.Count > faults) return shifts;
        if (HaveOverlap(shifts.Select(shift => shift.Once).OfType<TimeRange>()))
        {
            field.Fault("two of the shifts overlap; a team works one at a time");
        }

        if (HaveOverlap(shifts.Select(shift => shift.Weekly).OfType<Shift>().SelectMany(InWeeks)))
        {
            field.Fault("two of the weekly shifts overlap; a team works one at a time");
        }

        return shifts;
    }

    /// <param name="isDaily">Whether the team has several shifts.</param>
    public static IReadOnlyList<Break> ReadBreaks(Field field, bool isDaily)
    {
        var breaks = field.List(item => ReadBreak(item, isDaily), min: 1, max: MostBreaks);
        var names = breaks.Select((rule, index) => rule.Id ?? $"{index + 1}").CountBy(id => id);
        foreach (var name in names.Where(name => name.Value > 1))
        {
            field.Fault($"two breaks are called \"{name.Key}\"");
        }

        return breaks;
    }

    public static Break ReadBreak(Field field, bool isDaily) => field.Object(fields =>
    {
        var duration = RoutesReader.ReadLength(fields["duration"]);
        Func<Field, IReadOnlyList<double>> read = isDaily ? ReadDailySpan : RoutesReader.ReadSpan;
        var (window, windows) = RoutesReader.ReadWindows(fields, read);
        if (windows is null) window ??= read(fields["window"]);
        return new Break(duration, window, RoutesReader.OptionalLength(fields, "after"))
        {
            Id = fields.Optional("id")?.Id(),
            Windows = windows,
            MaxLoad = RoutesReader.OptionalAmounts(fields, "maxLoad"),
            Description = fields.Optional("description")?.Text(),
        };
    });

    private static TeamShift ReadShift(Field field)
    {
        if (field.Value.ValueKind == JsonValueKind.Object)
        {
            if (field.Calendar is null) field.Fault("needs a calendar, to tell the time of day");
            return new TeamShift(null, field.Object(Shift.Read));
        }

        var span = RoutesReader.ReadSpan(field);
        if (span[0] == span[1] && field.Faults.Count == 0) field.Fault("ends when it begins");
        return new TeamShift(new TimeRange(span[0], span[1]), null);
    }

    /// <summary>Two times of day become the first such span of the plan.</summary>
    private static IReadOnlyList<double> ReadDailySpan(Field field)
    {
        if (field.Value.ValueKind != JsonValueKind.Array) return RoutesReader.ReadSpan(field);
        var minutes = field.Value.EnumerateArray().Select(MinuteOf).ToList();
        if (minutes is not [{ } opens, { } closes]) return RoutesReader.ReadSpan(field);
        if (closes < opens) closes += TimeOfDay.MinutesPerDay;
        var days = new PlanDays(field.Calendar);
        var day = days.TimeOn(0, opens) < 0 ? 1 : 0;
        return [days.TimeOn(day, opens), days.TimeOn(day, closes)];
    }

    private static int? MinuteOf(JsonElement value) =>
        value.ValueKind == JsonValueKind.String
            ? TimeOfDay.MinuteOf(value.GetRawText().Trim('"'))
            : null;

    /// <summary>In minutes over two weeks, so that Sunday night meets Monday morning.</summary>
    private static IEnumerable<TimeRange> InWeeks(Shift shift)
    {
        var begins = TimeOfDay.MinuteOf(shift.From) ?? 0;
        var ends = TimeOfDay.MinuteOf(shift.To) ?? 0;
        if (ends <= begins) ends += TimeOfDay.MinutesPerDay;
        return
            from weekday in WorkingDays.Weekdays.Index()
            where shift.Days.Contains(weekday.Item)
            from week in Enumerable.Range(0, 2)
            let midnight = (week * MinutesPerWeek) + (weekday.Index * TimeOfDay.MinutesPerDay)
            select new TimeRange(midnight + begins, midnight + ends);
    }

    private static bool HaveOverlap(IEnumerable<TimeRange> ranges)
    {
        var ordered = ranges.OrderBy(range => range.From).ToList();
        return ordered.Zip(ordered.Skip(1)).Any(pair => pair.Second.From < pair.First.To);
    }
}
