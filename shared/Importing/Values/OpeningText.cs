using System.Text.RegularExpressions;

namespace Replan.Importing;

/// <summary>
/// Reads opening hours as people write them: "8-17", "8am to 5pm", "07.30 – 16.00", "0800-1700".
/// </summary>
internal static partial class OpeningText
{
    private const int Noon = 12 * 60;
    private const int Midnight = 24 * 60;

    /// <summary>
    /// The minutes from midnight at which it opens and closes, if the text ends in such a span.
    /// </summary>
    public static (int Opens, int Closes)? Span(string text)
    {
        if (CellText.Key(text) is "24h" or "24hours" or "247") return (0, Midnight);
        if (Ends().Match(text) is not { Success: true } span) return null;
        if (Clock(span.Groups["opens"].Value) is not { } opens
            || Clock(span.Groups["closes"].Value) is not { } closes)
        {
            return null;
        }

        return (opens, After(opens, closes));
    }

    /// <summary>The text without the span at its end: the "Mon-Fri" of "Mon-Fri 8-17".</summary>
    public static string WithoutSpan(string text) =>
        Ends().Replace(text, "").TrimEnd(' ', ',', ':', ';');

    /// <summary>A closing time of 5 after an opening time of 8 is in the afternoon.</summary>
    public static int After(int opens, int closes)
    {
        if (closes == 0) return Midnight;
        return closes <= opens && opens < Noon ? closes + Noon : closes;
    }

    public static int? Clock(string text)
    {
        if (Time().Match(text.Trim()) is not { Success: true } time) return null;
        var hour = int.Parse(time.Groups["hour"].Value);
        if (time.Groups["half"].Success)
        {
            hour = hour % 12 + (time.Groups["half"].Value is "p" or "P" ? 12 : 0);
        }

        var minutes = 60 * hour
            + (time.Groups["minute"].Success ? int.Parse(time.Groups["minute"].Value) : 0);
        return minutes <= Midnight ? minutes : null;
    }

    public static string Write(int minutes) => $"{minutes / 60:00}:{minutes % 60:00}";

    [GeneratedRegex(@"(?i)(?<opens>[0-9][0-9:.h]*( ?[ap]\.?m\.?)?) ?([-–—]|to|till|until) ?"
        + @"(?<closes>[0-9][0-9:.h]*( ?[ap]\.?m\.?)?)$")]
    private static partial Regex Ends();

    [GeneratedRegex(@"(?i)^(?<hour>[0-9]{1,2})([:.h]?(?<minute>[0-5][0-9])(:00)?|h)?"
        + @"( ?(?<half>[ap])\.?m\.?)?$")]
    private static partial Regex Time();
}
