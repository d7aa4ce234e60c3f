using Replan.Importing;

namespace Replan.Formats;

/// <summary>How one file or sheet was understood.</summary>
/// <param name="Table">The table that it was taken for; null when it is none.</param>
/// <param name="Choices">The columns that its headers can be mapped to.</param>
public sealed record TableReading(
    string Place,
    string? Table,
    IReadOnlyList<ColumnReading> Columns,
    IReadOnlyList<string> Choices)
{
    private const int MostColumns = 200;
    private const int LongestExample = 60;

    internal static TableReading Of(Grid grid, TableMatch? match, IReadOnlyList<ITableSet> sets)
    {
        var headers = match?.Headers
            ?? grid.Rows.Take(TableMatch.DeepestHeader).MaxBy(row => row.Cells.Length)!;
        var body = grid.Rows.Where(row => row.Number > headers.Number);
        var columns = headers.Cells.Index().Where(entry => entry.Item.Text is not null)
            .Take(MostColumns)
            .Select(entry => new ColumnReading(
                entry.Item.Text ?? "",
                match?.Columns[entry.Index]?.Name ?? OtherName(match, entry.Item.Text ?? ""),
                match?.Layout?.SubjectOf(entry.Index),
                ExampleOf(body, entry.Index)));
        var choices = sets.SelectMany(set => set.Tables)
            .SelectMany(table => table.Columns.Concat(table.AlsoTakes))
            .Select(column => column.Name).Distinct().Order(StringComparer.Ordinal);
        return new TableReading(grid.Place, match?.Table.Name, [.. columns], [.. choices]);
    }

    private static string? OtherName(TableMatch? match, string header) =>
        match is null || match.Names.IsIgnored(header) ? null : match.Table.Others?.Name;

    private static string? ExampleOf(IEnumerable<GridRow> body, int index) =>
        body.Select(row => row[index].Text).FirstOrDefault(text => text is not null) is { } example
            ? string.Concat(example.EnumerateRunes().Take(LongestExample))
            : null;
}

/// <param name="TakenFor">The column that the header stands for; null when it is not read.</param>
/// <param name="Service">The service that it is about, where the header names one.</param>
/// <param name="Example">Its first value.</param>
public sealed record ColumnReading(
    string Header, string? TakenFor, string? Service, string? Example);
