using Replan.Scheduling;
using static Replan.Formats.FleetColumns;

namespace Replan.Formats;

/// <summary>Finds the columns that name a row's vehicle and service, or the vehicle of a whole file.</summary>
internal static class KeyColumns
{
    private static readonly HashSet<string> VehicleWords = Set("vehicle veh asset unit equipment equip fleet truck lorry van "
        + "car bus coach trailer tractor plant machine registration reg rego plate tag vrm vrn vin chassis");

    private static readonly HashSet<string> IdWords = Set("id no number num nbr nr name code ref mark license licence");

    private static readonly HashSet<string> ServiceWords = Set("service services maintenance maint task tasks job work repair "
        + "pm item component activity operation reminder inspection schedule program programme");

    private static readonly HashSet<string> DescriptionWords =
        Set("description desc type name title details performed done required carried out of summary category");

    private static readonly HashSet<string> FileWords = Set("service services servicing maintenance history log logs record "
        + "records export report schedule due list reminders reminder repairs repair sheet upload body file data standard "
        + "input fleet vehicles vans trucks book entries jobs servicerecords");

    public static bool IsKeyHeader(string header)
    {
        var words = CellText.Words(header).Select(word => word.ToLowerInvariant()).ToList();
        return words.Count > 0 && (IsVehicleHeader(words) || words is ["description"]
            || (words.Exists(ServiceWords.Contains) && words.TrueForAll(IsServiceWord)));
    }

    /// <summary>Marks the best of the columns that name a vehicle, and the others as its other names.</summary>
    public static FleetColumn? FindVehicle(List<FleetColumn> columns, bool isList)
    {
        var named = columns.Where(column => column.Column is null && !column.Content.HasUnits && NamesVehicle(column))
            .OrderBy(column => !column.IsMapped)
            .ThenBy(column => column.Content.IsEmpty)
            .ThenBy(RankOf)
            .ToList();
        var vague = columns.FindAll(column => isList && column.Column is null && Key(column) is "id" or "name" or "nickname");
        if (named.Count == 0) named = vague;
        if (named is not [var best, ..]) return null;
        if (isList && !best.IsMapped)
        {
            // Beside "Reg", a leading "Van" is what people call it. But a column of makes names no vehicle.
            var isWide = columns.Exists(column => column.Role is HeaderRole.Last or HeaderRole.Due && column.Service is not null);
            var unique = named.FindAll(column => column.Content is { HasRepeats: false, IsEmpty: false });
            best = (isWide ? unique.MinBy(column => column.Index) : unique.FirstOrDefault()) ?? best;
        }

        foreach (var column in named.Union(vague))
        {
            column.Column = column == best ? Vehicle : isList && !column.Content.HasRepeats ? OtherName : null;
            column.IsExact = Vehicle.Keys.Contains(Key(column)) || column != best;
        }

        return best;
    }

    public static FleetColumn? FindService(List<FleetColumn> columns)
    {
        var vehicles = columns.FindAll(NamesVehicle);
        var isLong = vehicles.TrueForAll(column => column.Content.HasRepeats);
        var best = columns
            .Where(column => column.Column is null || (column.Column == Class && Key(column) == "category"))
            .Where(column => column.IsMapped ? IsExactService(column) : Describes(column, isLong))
            .OrderBy(column => !column.IsMapped)
            .ThenBy(column => !IsExactService(column))
            .ThenBy(column => Array.IndexOf(Service.Keys, Key(column)))
            .ThenBy(column => !column.Content.Mostly(ServiceNames.IsWork))
            .ThenBy(column => !column.Words.Words.Any(ServiceWords.Contains))
            .ThenBy(column => column.Content.Texts.Distinct().Count())
            .FirstOrDefault();
        if (best is null) return null;
        best.Column = Service;
        best.IsExact = IsExactService(best);
        return best;
    }

    /// <summary>The vehicle that a title above the headers names, or else the name of the file or sheet.</summary>
    public static string? VehicleOfGrid(Grid grid, int headerRow)
    {
        foreach (var title in grid.Rows.Take(headerRow))
        {
            var parts = title.Cells.SelectMany(cell => (cell.Text ?? "").Split(':', StringSplitOptions.TrimEntries))
                .Where(part => part.Length > 0).ToList();
            var label = parts.FindIndex(part => Vehicle.Keys.Contains(CellText.Key(part)));
            if (label >= 0 && label + 1 < parts.Count && CellText.Key(parts[label + 1]) != "all") return parts[label + 1];
        }

        var words = grid.Name.Split([' ', '_'], StringSplitOptions.RemoveEmptyEntries)
            .Select(word => string.Join('-', word.Split('-').Where(part => !IsFileWord(part))))
            .Where(word => word.Length > 0).ToList();
        var name = string.Join(' ', words);
        var isNumberedFile = name != grid.Name && name.Length < 3 && !name.Any(char.IsLetter)
            && CellText.Words(grid.Name).First().ToLowerInvariant() is "upload" or "file" or "sheet";
        return name.Length == 0 || isNumberedFile ? null : name;
    }

    /// <summary>A column that is ignored although it may well name each row's vehicle.</summary>
    public static bool MayNameVehicle(FleetColumn column) => column.Column is null
        && (Spelling.Closest(column.Header, [Vehicle.Name]) is not null
            || (column.Index == 0 && column.Content.HasWords && column.Content.Texts.Distinct().Count() > 1
                && !column.Says("id", "no", "number", "ref", "invoice", "order", "category", "type", "notes")));

    public static bool NamesVehicle(FleetColumn column)
    {
        if (RankOf(column) < Vehicle.Keys.Length) return true;
        return !column.IsMapped && !column.Content.HasDates && IsVehicleHeader(column.Words.Words);
    }

    private static bool IsVehicleHeader(IReadOnlyList<string> words) =>
        words.Any(VehicleWords.Contains) && words.All(word => VehicleWords.Contains(word) || IdWords.Contains(word));

    private static bool IsServiceWord(string word) => ServiceWords.Contains(word) || DescriptionWords.Contains(word);

    private static int RankOf(FleetColumn column) => HeaderNames.WithAndWithoutRemark(column.Meaning)
        .Select(key => Array.IndexOf(Vehicle.Keys, key)).FirstOrDefault(rank => rank >= 0, Vehicle.Keys.Length);

    private static bool IsExactService(FleetColumn column) =>
        HeaderNames.WithAndWithoutRemark(column.Meaning).Any(Service.Keys.Contains)
        && column.Words.Measure == HeaderMeasure.None;

    /// <summary>"Description" and "Type" may as well describe the vehicle, so their cells must bear them out.</summary>
    private static bool Describes(FleetColumn column, bool isLong)
    {
        if (column.Content.HasFlags && column.Content.Texts.All(text => text.Length > 1)) return false;
        if (column.Content.HasDates || (!isLong && column.Content.HasNumbers && column.Content.Median > 1000)) return false;
        if (IsExactService(column)) return true;
        var words = column.Words.Words;
        if (!column.Content.HasWords || column.Content.HasUnits || words.Count == 0) return false;
        if (!words.All(IsServiceWord)) return false;
        if (column.Content.Mostly(ServiceNames.IsWork)) return true;
        if (column.Content.Mostly(text => IntervalText.Parts(text).Count > 0)) return false;
        return words.Any(ServiceWords.Contains) || (isLong && !column.Says("type", "category", "name"));
    }

    private static bool IsFileWord(string word) =>
        FileWords.Contains(word.ToLowerInvariant()) || CellText.Key(word).TrimEnd([.. "0123456789"]) is "sheet" or "book";

    private static string Key(FleetColumn column) => CellText.Key(column.Meaning);

    private static HashSet<string> Set(string words) => [.. words.Split(' ')];
}
