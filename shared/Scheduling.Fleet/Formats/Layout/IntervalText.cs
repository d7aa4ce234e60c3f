using System.Text.RegularExpressions;

namespace Replan.Scheduling.Fleet.Formats;

using Replan.Importing;

/// <summary>
/// Reads intervals as people write them: "Annual", "6 weekly", "10,000 miles or 12 months".
/// </summary>
internal static partial class IntervalText
{
    private static readonly Dictionary<string, (string Number, string Unit)> Words = new()
    {
        ["daily"] = ("1", "days"),
        ["weekly"] = ("1", "weeks"),
        ["fortnightly"] = ("2", "weeks"),
        ["monthly"] = ("1", "months"),
        ["quarterly"] = ("3", "months"),
        ["halfyearly"] = ("6", "months"),
        ["semiannual"] = ("6", "months"),
        ["semiannually"] = ("6", "months"),
        ["twiceayear"] = ("6", "months"),
        ["annual"] = ("1", "years"),
        ["annually"] = ("1", "years"),
        ["yearly"] = ("1", "years"),
        ["biennial"] = ("2", "years"),
        ["everyweek"] = ("1", "weeks"),
        ["everymonth"] = ("1", "months"),
        ["everyyear"] = ("1", "years"),
    };

    /// <summary>Each number with its unit; none unless the whole text is made of them.</summary>
    public static List<(string Number, string Unit)> Parts(string text)
    {
        if (text.Length > 80) return [];
        if (Words.TryGetValue(CellText.Key(text), out var known)) return [known];
        var parts = new List<(string Number, string Unit)>();
        var rest = Part().Replace(text, part =>
        {
            var written = part.Groups["unit"].Value.ToLowerInvariant();
            var unit = written switch
            {
                "weekly" or "monthly" or "yearly" => written[..^2],
                "d" => "days",
                _ => written,
            };
            if (Measures.UnitIn(unit) is null) return part.Value;
            var isThousands = part.Groups["k"].Success;
            parts.Add((part.Groups["number"].Value + (isThousands ? "E3" : ""), unit));
            return " ";
        });
        return Joins().IsMatch(rest) ? parts : [];
    }

    [GeneratedRegex(@"(?i)(?<number>[0-9]+([.,' ][0-9]{3})*([.,][0-9]+)?)(?<k>k(?= ))?"
        + @"[ -]?(engine )?(?<unit>\p{L}+)(\(s\))?")]
    private static partial Regex Part();

    [GeneratedRegex(@"(?i)^([\s/,;|().&]|every|each|at|or|and|whichever|comes|is|first|sooner)*$")]
    private static partial Regex Joins();
}
