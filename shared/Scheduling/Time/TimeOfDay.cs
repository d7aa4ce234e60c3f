using System.Globalization;

namespace Replan.Scheduling;

/// <summary>A wall-clock time such as "08:00". "24:00" is the midnight that ends a day.</summary>
public static class TimeOfDay
{
    public const int MinutesPerDay = 24 * 60;

    /// <summary>Minutes from midnight; null when the text is no time of day.</summary>
    public static int? MinuteOf(string text)
    {
        if (text == "24:00") return MinutesPerDay;
        var culture = CultureInfo.InvariantCulture;
        return TimeOnly.TryParseExact(text, "H:mm", culture, DateTimeStyles.None, out var time)
            ? (int)time.ToTimeSpan().TotalMinutes
            : null;
    }

    /// <summary>Null after a fault.</summary>
    public static string? Read(Field field)
    {
        var text = field.Text();
        if (MinuteOf(text) is not null) return text;
        field.Fault($"must be a time of day such as \"08:00\", not \"{text}\"");
        return null;
    }
}
