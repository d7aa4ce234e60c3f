using System.Globalization;
using System.Text.RegularExpressions;

namespace Replan.Importing;

/// <summary>
/// A number as people write it, under each decimal mark that makes sense of it: 1,240 has two
/// readings, 12,5 one.
/// </summary>
/// <param name="Unit">The currency, unit or percent sign beside it.</param>
internal readonly partial record struct NumberText(
    double? WithPoint, double? WithComma, string? Unit)
{
    private const int ExactDigits = 15;
    private const int LongestText = 60;

    public bool IsAmbiguous => WithPoint is { } point && WithComma is { } comma && point != comma;

    /// <summary>
    /// What it shows of its writer's habit: true for a decimal point, false for a comma, null for
    /// nothing.
    /// </summary>
    public bool? ShowsPoint => this switch
    {
        { WithComma: null } => true,
        { WithPoint: null } => false,
        _ => null,
    };

    public static NumberText? Parse(RawCell cell)
    {
        if (cell.Text is not { } text || Parse(text) is not { } number) return null;
        return cell.IsNumber ? number with { WithComma = number.WithPoint } : number;
    }

    public static NumberText? Parse(string text)
    {
        if (text.Length <= ExactDigits
            && long.TryParse(text, NumberStyles.None, null, out var whole))
        {
            return new(whole, whole, null);
        }

        if (text.Length > LongestText) return null;
        var match = Shape().Match(CellText.Narrow(text).Replace('\u2212', '-'));
        if (!match.Success) return null;
        var before = match.Groups["before"].Value;
        var after = match.Groups["after"].Value;
        if (before != "" && !Measures.IsCurrency(before)) return null;
        if (after != "" && !Measures.IsUnit(after)) return null;
        var signs = match.Groups["sign"].Captures;
        if (signs.Count > 1) return null;
        var digits = match.Groups["digits"].Value;
        var exponent = match.Groups["exponent"].Value;
        var sign = signs is [{ Value: "-" or "(" }] ? -1 : 1;
        var point = sign * Read(digits, exponent, '.');
        var comma = sign * Read(digits, exponent, ',');
        if ((point ?? comma) is null) return null;
        var unit = after != "" ? after : before;
        return new(point, comma, unit == "" ? null : unit);
    }

    private static double? Read(string digits, string exponent, char mark)
    {
        var parts = digits.Split(mark);
        var fraction = parts.Length == 2 ? parts[1] : "";
        if (parts.Length > 2 || !fraction.All(char.IsAsciiDigit) || !WholePart().IsMatch(parts[0]))
        {
            return null;
        }

        var plain = $"0{string.Concat(parts[0].Where(char.IsAsciiDigit))}.{fraction}{exponent}";
        return double.TryParse(plain, CultureInfo.InvariantCulture, out var number)
            && Math.Abs(number) < 1e100 ? number : null;
    }

    [GeneratedRegex(@"^(?<sign>[-+]|\((?=.*\)$))?\s*(?<before>[\p{L}\p{Sc}]{1,4})?\s*(?<sign>[-+])?"
        + @"(?<digits>[.,]?[0-9]([0-9.,'’ ]*[0-9])?)(?<exponent>[eE][-+]?[0-9]{1,3})?"
        + @"\s*(?<after>[\p{L}\p{Sc}%°][\p{L}\p{Sc}/]*)?\.?\)?$")]
    private static partial Regex Shape();

    // Plain, in thousands, or in lakhs.
    [GeneratedRegex(@"^([0-9]*|[1-9][0-9]{0,2}(?<mark>[.,'’ ])[0-9]{3}(\k<mark>[0-9]{3})*"
        + @"|[1-9][0-9]?(,[0-9]{2})+,[0-9]{3})$")]
    private static partial Regex WholePart();
}
