using Replan.Scheduling;

namespace Replan.Importing;

/// <summary>
/// Names the columns that are not read, and warns of those that look as if they mattered.
/// </summary>
internal static class SpareColumns
{
    private static readonly HashSet<string> MeasureWords =
    [
        "odometer", "odo", "mileage", "meter", "reading", "interval", "every", "frequency", "due",
        "duration", "deadline",
    ];

    public static void Report(
        ImportLog log, TableMatch match, Column?[] columns, IReadOnlyList<GridRow> body)
    {
        var spare = new List<string>();
        var suspect = new List<string>();
        var used = match.Headers.Cells.Where((_, index) => match.Columns[index] is not null)
            .Select(cell => cell.Text ?? "").ToHashSet();
        var unused = match.Table.Columns.Except(columns.OfType<Column>())
            .Select(column => column.Name).ToList();
        var width = body.Select(line => line.Cells.Length).Append(columns.Length).Max();
        for (var index = 0; index < width; index++)
        {
            var header = match.Headers[index].Text;
            var column = columns.ElementAtOrDefault(index);
            if (header is not null && match.Columns[index] is null
                && (column is null ? used.Contains(header) : !used.Add(header)))
            {
                var place = $"{match.Grid.Place}, row {match.Headers.Number}";
                log.Faults.Add($"{place}, column {CellText.Quote(header)}", "is there twice");
                continue;
            }

            if (column is not null) continue;
            var content = new ColumnContent(body, index);
            if (header is null && content.IsEmpty) continue;
            var name = header is null
                ? $"column {index + 1}, without a header"
                : CellText.Quote(header);
            if (Spelling.Closest(header ?? "", unused) is { } meant)
            {
                name += $" (is it \"{meant}\"?)";
            }

            var isWanted = header is not null && match.Names.IsIgnored(header);
            if (!isWanted && LooksImportant(header ?? "", content)) suspect.Add(name);
            else spare.Add(name);
        }

        if (spare.Count > 0) log.Note(match.Grid, $"ignored {CellText.ListSome(spare, 30)}.");
        if (suspect.Count == 0) return;
        log.Warn(
            match.Grid,
            $"ignored {CellText.ListSome(suspect, 30)}, which may hold dates, readings, intervals "
            + "or their units. --map \"Your header=column\" reads one, and \"Your header=ignore\" "
            + "ends this warning.");
    }

    private static bool LooksImportant(string header, ColumnContent content)
    {
        if (content.HasDates || content.HasUnits) return true;
        if (content.Mostly(text => Measures.IsTimeOrDistance(NumberText.Parse(text)?.Unit)))
        {
            return true;
        }

        var words = CellText.Words(header).Select(word => word.ToLowerInvariant()).ToList();
        if (words.Exists(word => word is "interval" or "frequency" or "every"))
        {
            return !content.IsEmpty;
        }

        return content.HasNumbers && words.Exists(word =>
            MeasureWords.Contains(word) || word is "date" or "last" or "next"
            || (word is not ([_] or "year" or "yr") && Measures.IsTimeOrDistance(word)));
    }
}
