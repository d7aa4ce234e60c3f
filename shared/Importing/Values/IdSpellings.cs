namespace Replan.Importing;

/// <summary>
/// Makes "Oil change" and "oil Change" one name, as a spreadsheet's own look-ups do. The commonest
/// spelling wins.
/// </summary>
internal static class IdSpellings
{
    public static void Unify(Sheets sheets)
    {
        var counts = new Dictionary<(string Names, string Id), int>();
        Rewrite(sheets, (names, id) =>
        {
            counts[(names, id)] = counts.GetValueOrDefault((names, id)) + 1;
            return id;
        });

        var winners = new Dictionary<(string Names, string Id), string>();
        foreach (var spellings in counts.GroupBy(
            entry => (entry.Key.Names.ToUpperInvariant(), Fold(entry.Key.Id))))
        {
            var winner = spellings.GroupBy(entry => entry.Key.Id, entry => entry.Value)
                .OrderByDescending(same => same.Sum()).ThenBy(same => same.Key.Length)
                .ThenBy(same => Math.Abs(same.Key.Count(char.IsUpper) - 1))
                .ThenBy(same => same.Key, StringComparer.Ordinal)
                .First().Key;
            foreach (var (loser, _) in spellings.Where(entry => entry.Key.Id != winner))
            {
                winners[loser] = winner;
                sheets.Note($"{CellText.Quote(loser.Id)} was read as {CellText.Quote(winner)}.");
            }
        }

        if (winners.Count > 0)
        {
            Rewrite(sheets, (names, id) => winners.GetValueOrDefault((names, id), id));
        }
    }

    private static string Fold(string id)
    {
        var words =
            CellText.Narrow(id).Split([' ', '\t', '\n'], StringSplitOptions.RemoveEmptyEntries);
        return string.Join(' ', words).TrimEnd('.').ToUpperInvariant();
    }

    private static void Rewrite(Sheets sheets, Func<string, string, string> spell)
    {
        foreach (var cell in sheets.Cells)
        {
            var names = cell.Column.Names;
            if (cell is { Column.Type: ColumnType.Id, Value: string id })
            {
                cell.Value = spell(names, id);
            }
            else if (cell.Value is string[] ids)
            {
                cell.Value = ids.Select(item => spell(names, item)).Distinct().ToArray();
            }
        }

        foreach (var cell in sheets.Rows.SelectMany(row => row.Others))
        {
            cell.Header = spell(cell.Column.Names, cell.Header);
        }
    }
}
