using System.Globalization;

namespace Replan.Rescheduling;

/// <summary>Reads the query parameters whose meaning the framework cannot know.</summary>
internal static class QueryParameters
{
    /// <summary>PostgreSQL cannot compare with a text that holds a zero character.</summary>
    public static void MustBeText(string name, string? text)
    {
        if (text?.Contains('\0') != true) return;
        throw Refusal.BadParameter(name, "holds a character that is not text");
    }

    /// <summary>A number of periods or, under a calendar, a date or a date and time.</summary>
    /// <exception cref="Refusal">It is neither.</exception>
    public static double? ReadTime(string name, string? text, PlanCalendar? calendar)
    {
        if (string.IsNullOrEmpty(text)) return null;
        var isNumber = double.TryParse(text, CultureInfo.InvariantCulture, out var time);
        if (isNumber && double.IsFinite(time)) return time;
        if (calendar is null)
        {
            throw Refusal.BadParameter(name, $"must be a number of periods, not \"{text}\"");
        }

        if (calendar.TryGetTime(RestorePlusSign(text), out time, out var cause)) return time;
        throw Refusal.BadParameter(name, cause);
    }

    /// <summary>The end of a span. A date alone is its last day, as it is in a document.</summary>
    public static double? ReadEnd(string name, string? text, PlanCalendar? calendar)
    {
        var isDate = DateOnly.TryParseExact(text, "yyyy-MM-dd", out var day);
        var isLastDay = isDate && day < DateOnly.MaxValue && calendar is not null;
        return ReadTime(name, isLastDay ? day.AddDays(1).ToString("O") : text, calendar);
    }

    /// <summary>A moment of real time. Without an offset, it is UTC.</summary>
    public static DateTimeOffset? ReadMoment(string name, string? text)
    {
        if (text is null) return null;
        var written = RestorePlusSign(text);
        if (DateTimeOffset.TryParse(written, null, DateTimeStyles.AssumeUniversal, out var moment))
        {
            return moment;
        }

        throw Refusal.BadParameter(
            name, $"must be a time such as 2027-01-29T08:00:00Z, not \"{written}\"");
    }

    /// <summary>The unescaped plus sign of an offset arrives as a space.</summary>
    private static string RestorePlusSign(string time) =>
        time.Contains('T') ? time.Replace(' ', '+') : time;
}
