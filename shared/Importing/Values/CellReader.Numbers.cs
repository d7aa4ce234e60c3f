namespace Replan.Importing;

internal sealed partial class CellReader
{
    private double? ReadQuantity(Cell cell)
    {
        var wanted = cell.Column.Unit;
        if (wanted == "h" && Measures.Minutes(cell.Written) is { } minutes)
        {
            return Convert(cell, minutes, "min", wanted);
        }

        return ReadNumber(cell, cell.Raw, "is not a number") is (var number, var unit)
            ? Convert(cell, number, unit == "m" && wanted == "h" ? "min" : unit, wanted)
            : null;
    }

    private object? ReadShare(Cell cell) =>
        ReadNumber(cell, cell.Raw, "is not a share such as 15% or 0.15") switch
        {
            null => null,
            (var number, "%") => Tidy(number / 100),
            (var number, null) when IsInPercent(cell.Header) || IsInPercent(cell.Meaning) =>
                Tidy(number / 100),
            (var number, null) => number,
            _ => Refuse(cell, "is not a share such as 15% or 0.15"),
        };

    private static bool IsInPercent(string? header) =>
        header is not null && (header.Contains('%') || CellText.Key(header).Contains("percent"));

    private double? ReadDuration(Cell cell)
    {
        var period = Measures.NameOf(sheets.Unit);
        if (Measures.Minutes(cell.Written) is { } minutes)
        {
            return Convert(cell, minutes, "min", period);
        }

        var otherwise = $"is neither a number of {period}s nor a length such as 90 min or 1:30";
        return ReadNumber(cell, cell.Raw, otherwise) is (var number, var unit)
            ? Convert(cell, number, unit == "m" ? "min" : unit, period)
            : null;
    }

    private double[]? ReadNumbers(Cell cell)
    {
        // With no space after it, a comma separates only where it cannot be the decimal mark.
        var text = cell.Written.Replace(", ", " ");
        var commasSeparate = !text.AsSpan().ContainsAny(" ;|\n")
            && (text.Count(',') > 1 || HasDecimalPoint(cell) != false);
        var parts =
            Split(commasSeparate ? text.Replace(',', ' ') : text, [' ', ';', '|', '\n', '\t']);
        var numbers = parts
            .Select(
                part => ReadNumber(
                    cell,
                    cell.Raw with { Text = part },
                    "is not a list of numbers such as 10 10 5"))
            .TakeWhile(part => part is not null).Select(part => part.GetValueOrDefault().Number)
            .ToArray();
        return numbers.Length == parts.Length && parts.Length > 0 ? numbers : null;
    }

    private (double Number, string? Unit)? ReadNumber(Cell cell, RawCell raw, string otherwise)
    {
        if (NumberText.Parse(raw) is not { } written)
        {
            Refuse(cell, otherwise);
            return null;
        }

        if (written.IsAmbiguous && IsInThousands(cell))
        {
            var larger = Math.Max(written.WithPoint ?? 0, written.WithComma ?? 0);
            Assume(cell, "--decimal", $"{larger}");
            return (larger, written.Unit);
        }

        var hasPoint = written.IsAmbiguous
            ? HasDecimalPoint(cell)
            : _given.HasDecimalPoint ?? written.ShowsPoint ?? true;
        var number = hasPoint == true ? written.WithPoint : written.WithComma;
        if (hasPoint is null)
        {
            Ask(
                cell,
                "--decimal",
                $"is {written.WithPoint} with a decimal point and {written.WithComma} with a "
                + "decimal comma; "
                + "say which with --decimal point or --decimal comma");
        }
        else if (number is null)
        {
            Refuse(cell, $"is not a number under --decimal {options.Decimal}");
        }
        else if (written.IsAmbiguous && IsMarkAssumed(cell))
        {
            Assume(cell, "--decimal", $"{number}");
        }

        return hasPoint is not null && number is { } value ? (value, written.Unit) : null;
    }

    /// <summary>
    /// Of a reading, where neither an option, its file's cells nor commas between them tell the
    /// mark.
    /// </summary>
    private bool IsInThousands(Cell cell) =>
        cell.Column.IsLarge && cell.Row.Grid.Separator != ',' && IsMarkAssumed(cell);

    private bool IsMarkAssumed(Cell cell) =>
        options.Decimal is null && _shown.GetValueOrDefault(cell.Row.Grid)?.AssumesMark == true;

    private bool? HasDecimalPoint(Cell cell) =>
        _given.HasDecimalPoint ?? _shown.GetValueOrDefault(cell.Row.Grid)?.HasDecimalPoint;
}
