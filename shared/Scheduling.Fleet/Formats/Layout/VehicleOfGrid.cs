namespace Replan.Scheduling.Fleet.Formats;

using Replan.Importing;
using static FleetColumns;

/// <summary>Names the one vehicle of a file or sheet that has no column of vehicles.</summary>
internal static class VehicleOfGrid
{
    private static readonly HashSet<string> FileWords = CellText.Set(
        "service services servicing maintenance history log logs record records export report "
        + "schedule due "
        + "list reminders reminder repairs repair sheet upload body file data standard input "
        + "fleet vehicles "
        + "vans trucks book entries jobs servicerecords");

    /// <summary>
    /// Null if it looks more like a file of several vehicles whose column is missing or unknown.
    /// </summary>
    public static string? Find(Grid grid, int headerRow, List<FleetColumn> columns)
    {
        var isHistory = columns.Exists(column => column.Column == JobDate)
            || columns.Exists(
                column => column is { Role: HeaderRole.Last, Words.Role: HeaderRole.None });
        var repeatsServices =
            columns.Exists(column => column.Column == Service && column.Content.HasRepeats);
        if (columns.Exists(MayNameVehicles) || (repeatsServices && !isHistory)) return null;
        var hasMeter = columns.Exists(column => column.Column?.Unit == "km");
        return ByTitle(grid, headerRow) ?? ByName(grid.Name)
            ?? (isHistory || hasMeter ? grid.Name : null);
    }

    private static bool MayNameVehicles(FleetColumn column)
    {
        if (column.Column is not null) return false;
        if (Spelling.Closest(column.Header, [Vehicle.Name]) is not null) return true;
        return column is { Index: 0, Content.HasWords: true }
            && column.Content.Texts.Distinct().Count() > 1
            && !column.Says(
                "id", "no", "number", "ref", "invoice", "order", "category", "type", "notes");
    }

    /// <summary>From a line such as "Vehicle: Van 7" above the headers.</summary>
    private static string? ByTitle(Grid grid, int headerRow)
    {
        const StringSplitOptions Tidy =
            StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries;
        foreach (var title in grid.Rows.Take(headerRow))
        {
            var parts = title.Cells.SelectMany(cell => (cell.Text ?? "").Split(':', Tidy)).ToList();
            var name = parts.SkipWhile(part => !Vehicle.Keys.Contains(CellText.Key(part))).Skip(1)
                .FirstOrDefault();
            if (name is not null && CellText.Key(name) != "all") return name;
        }

        return null;
    }

    /// <summary>"van-7 service history" is of "van-7".</summary>
    private static string? ByName(string file)
    {
        var words = file.Split([' ', '_'], StringSplitOptions.RemoveEmptyEntries)
            .Select(word => string.Join('-', word.Split('-').Where(part => !IsFileWord(part))))
            .Where(word => word.Length > 0);
        var name = string.Join(' ', words);
        var firstWord = CellText.Words(file).FirstOrDefault()?.ToLowerInvariant();
        var isNumberedFile = !name.Any(char.IsLetter) && firstWord is "upload" or "file" or "sheet";
        return name.Length == 0 || isNumberedFile ? null : name;
    }

    private static bool IsFileWord(string word) => FileWords.Contains(word.ToLowerInvariant())
        || CellText.Key(word).TrimEnd([.. "0123456789"]) is "sheet" or "book";
}
