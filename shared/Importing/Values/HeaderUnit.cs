using System.Text.RegularExpressions;

namespace Replan.Importing;

/// <summary>
/// What a header says of its column's unit: "Distance (miles)", "Cost per hour", "Cost (k€)".
/// </summary>
/// <param name="Per">What the unit is divided by.</param>
/// <param name="Scale">1,000 for thousands, and 0.01 for cents.</param>
/// <param name="Remark">What stands in brackets, if it names no unit.</param>
internal sealed partial record HeaderUnit(string? Unit, string? Per, double Scale, string? Remark)
{
    public static HeaderUnit None { get; } = new(null, null, 1, null);

    public string Written => Per is null ? Unit ?? "" : $"{Unit}/{Per}";

    /// <summary>
    /// A unit counts when it stands in brackets, is a currency, or measures the same as
    /// <paramref name="like"/>. So the "days" of "Setup days" is one, and that of "Days off cost"
    /// is not.
    /// </summary>
    public static HeaderUnit Of(string? header, string? like)
    {
        if (header is null) return None;
        var text = CellText.Narrow(header);
        var remark = Brackets().Match(text).Groups[1].Value.Trim();
        if (Measures.IsUnit(remark) && ScaleOf(remark) == 1) return new(remark, null, 1, null);

        string? per = null;
        if (Rate().Matches(text).LastOrDefault(rate => IsDivisor(rate, like)) is { } found)
        {
            per = found.Groups["per"].Value;
            text = text.Remove(found.Groups["by"].Index, found.Groups["by"].Length);
        }

        var stated = Symbols().Matches(Brackets().Match(text).Groups[1].Value)
            .Select(word => word.Value)
            .ToList();
        var words = CellText.Words(text).Where(word => word.Length > 1 || word == "h").ToList();
        var unit = stated.FindLast(word => Measures.Ratio(word, like) is not null)
            ?? stated.FindLast(word => word is not ([_] or "min" or "Min") && Measures.IsUnit(word))
            ?? words.FindLast(word => Measures.Ratio(word, like) is not null)
            ?? Measures.CurrencyIn(text);
        var scale = stated.Select(ScaleOf).FirstOrDefault(scale => scale != 1, 1);
        if (scale != 1 && unit is ['k' or 'K', _, ..] && ScaleOf(unit) != 1) unit = unit[1..];
        var isPlain = unit is null && per is null && scale == 1;
        return new(unit, per, scale, isPlain && remark.Length > 0 ? remark : null);
    }

    /// <summary>Whether it is like "Time per piece" or "Run (min/pc)".</summary>
    public static bool IsPerPiece(string? header) =>
        header is not null && PerPiece().IsMatch(header);

    /// <summary>"km/miles" offers two units, and divides nothing.</summary>
    private static bool IsDivisor(Match rate, string? like)
    {
        var per = rate.Groups["per"].Value;
        return Measures.IsUnit(per) && (like != "km" || Measures.Ratio(per, like) is null);
    }

    private static double ScaleOf(string word) => word.ToLowerInvariant() switch
    {
        "000" or "000s" or "1000" or "1000s" or "thousand" or "thousands" or "k" => 1000,
        ['k', .. var rest] when Measures.IsCurrency(rest) && rest != "r" => 1000,
        "cents" or "pence" => 0.01,
        _ => 1,
    };

    [GeneratedRegex(@"[(\[]([^()\[\]]*)[)\]]\W*$")]
    private static partial Regex Brackets();

    [GeneratedRegex(@"(?<by>(/|(?<![A-Za-z])(?i:per)(?![a-z])|(?<=[a-z])Per)[ _]*(?<per>\p{L}+))")]
    private static partial Regex Rate();

    [GeneratedRegex(@"(?i)(/|per)[ _]*(piece|pc|unit|part|item|each|ea)s?(?![a-z])")]
    private static partial Regex PerPiece();

    [GeneratedRegex(@"[\p{L}\p{Sc}%]+3?|[0-9]+s?")]
    private static partial Regex Symbols();
}
