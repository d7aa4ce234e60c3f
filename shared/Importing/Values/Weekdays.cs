using System.Text.Json.Nodes;
using System.Text.RegularExpressions;

namespace Replan.Importing;

/// <summary>
/// Reads days of the week as people list them: "Mon-Fri", "Mon, Wed and Sat", "Sunday to Thursday".
/// </summary>
internal static partial class Weekdays
{
    private static readonly string[] Names =
        ["monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday"];

    /// <summary>The document's list of days, <c>mon</c> to <c>sun</c>.</summary>
    public static JsonNode Read(Cell cell)
    {
        if (cell.IsEmpty) return cell.Json;
        var days = Parse(cell.Text);
        if (days is null) cell.Fault("must be days of the week, such as Mon-Fri or Mon, Wed, Sat");
        return cell.As(days?.ToJson(day => Names[day][..3]));
    }

    public static bool AreNamedIn(string text) =>
        !text.All(char.IsAsciiDigit) && Parse(text) is { Count: > 0 };

    /// <summary>Opening hours may follow the days.</summary>
    private static SortedSet<int>? Parse(string written)
    {
        written = OpeningText.WithoutSpan(written);
        var text = CellText.Key(written) switch
        {
            "weekdays" or "workdays" or "mf" or "5" or "5days" => "mon-fri",
            "6" or "6days" => "mon-sat",
            "weekends" => "sat-sun",
            "all" or "daily" or "everyday" or "7" or "7days" or "247" => "mon-sun",
            _ => Through().Replace(written.ToLowerInvariant().Replace(".", ""), "-"),
        };
        var days = new SortedSet<int>();
        foreach (var part in Between().Split(text).Where(part => part.Length > 0))
        {
            if (Array.ConvertAll(part.Split('-'), IndexOf) is not { Length: <= 2 } ends
                || ends.Contains(-1))
            {
                return null;
            }

            days.UnionWith(
                Enumerable.Range(ends[0], (ends[^1] - ends[0] + 7) % 7 + 1).Select(day => day % 7));
        }

        return days;
    }

    private static int IndexOf(string word) =>
        word.Length < 2 ? -1 : Array.FindIndex(
            Names, name => $"{name}s".StartsWith(word, StringComparison.Ordinal));

    [GeneratedRegex(@" ?[-–—] ?| (to|through|thru) ")]
    private static partial Regex Through();

    [GeneratedRegex(@"\band\b|[\s,;/&+|]")]
    private static partial Regex Between();
}
