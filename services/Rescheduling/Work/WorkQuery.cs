using System.Globalization;

namespace Replan.Rescheduling;

/// <summary>Reads the parameters that the lists of work share.</summary>
internal static class WorkQuery
{
    /// <summary>A number of periods or, under a calendar, a date or a date and time.</summary>
    /// <exception cref="Refusal">It is neither.</exception>
    public static double? ReadTime(string name, string? text, PlanCalendar? calendar)
    {
        if (string.IsNullOrEmpty(text)) return null;
        if (double.TryParse(text, CultureInfo.InvariantCulture, out var time) && double.IsFinite(time)) return time;
        if (calendar is null) throw Refusal.BadParameter(name, $"must be a number of periods, not \"{text}\"");

        // An unescaped plus sign in a query arrives as a space.
        var written = text.Contains('T') ? text.Replace(' ', '+') : text;
        return calendar.TryGetTime(written, out time, out var cause) ? time : throw Refusal.BadParameter(name, cause);
    }

    /// <summary>The end of a span. A date alone is its last day, as it is in a document.</summary>
    public static double? ReadEnd(string name, string? text, PlanCalendar? calendar)
    {
        var isDate = DateOnly.TryParseExact(text, "yyyy-MM-dd", out var day) && day < DateOnly.MaxValue;
        return ReadTime(name, isDate && calendar is not null ? day.AddDays(1).ToString("O") : text, calendar);
    }

    public static Page<T> PageOf<T>(IReadOnlyList<T> all, Paging paging, int usualSize)
    {
        var offset = paging.Offset < 0 ? throw Refusal.BadParameter("offset", "must be at least 0") : paging.Offset ?? 0;
        var items = all.Skip(offset).Take(Paging.Size(paging.Limit ?? usualSize)).ToList();
        return new Page<T>(items, all.Count, (long)offset + items.Count < all.Count ? offset + items.Count : null);
    }
}
