namespace Replan.Scheduling.Fleet.Formats;

using Replan.Importing;
using static FleetColumns;

/// <summary>Finds the columns that name a row's vehicle and its service.</summary>
internal static class KeyColumns
{
    // Under a header such as "PM", larger numbers are readings and no codes of services.
    private const double LargestCode = 1000;

    private static readonly HashSet<string> VehicleWords = CellText.Set(
        "vehicle veh asset unit equipment equip fleet truck lorry van car bus coach trailer "
        + "tractor plant "
        + "machine registration reg rego plate tag vrm vrn vin chassis");

    private static readonly HashSet<string> IdWords = CellText.Set(
        "id no number num nbr nr name code ref mark license licence");

    private static readonly HashSet<string> ServiceWords = CellText.Set(
        "service services maintenance maint task tasks job work repair pm item component activity "
        + "operation "
        + "reminder inspection schedule program programme");

    private static readonly HashSet<string> DescriptionWords = CellText.Set(
        "description desc type name title details performed done required carried out of summary "
        + "category");

    public static bool IsKeyHeader(string header)
    {
        var words = CellText.Words(header).Select(word => word.ToLowerInvariant()).ToList();
        return IsVehicleHeader(words) || words is ["description"]
            || (words.Exists(ServiceWords.Contains) && words.TrueForAll(IsServiceWord));
    }

    public static void Mark(List<FleetColumn> columns)
    {
        var isLong = MarkService(columns) || MarkTicks(columns);
        if (MarkVehicle(columns, isList: !isLong) || isLong) return;
        foreach (var column in columns.Where(
            column => column is { Column: null, Content.HasDates: false }))
        {
            if (column.Words.Words is [.., "make" or "model"]) column.Column = Model;
        }
    }

    /// <summary>
    /// Marks the best of the columns that name a vehicle, and in a list the others as its other
    /// names.
    /// </summary>
    private static bool MarkVehicle(List<FleetColumn> columns, bool isList)
    {
        var free = columns.FindAll(column => column.Column is null && !column.Content.HasUnits);
        var vague = free.FindAll(column => isList && Key(column) is "id" or "name" or "nickname");
        var named = free.Where(NamesVehicle)
            .OrderBy(column => !column.IsMapped)
            .ThenBy(column => column.Content.IsEmpty)
            .ThenBy(column => column.RankAs(Vehicle) ?? int.MaxValue)
            .ToList();
        if (named.Count == 0) named = vague;
        if (named is not [var best, ..]) return false;
        if (isList && !best.IsMapped)
        {
            // Beside "Reg", a leading "Van" is what people call it. But a column of makes names no
            // vehicle.
            var isWide = columns.Exists(
                column => column is { Role: HeaderRole.Last or HeaderRole.Due, Service: not null });
            var unique =
                named.FindAll(column => column.Content is { HasRepeats: false, IsEmpty: false });
            best = (isWide ? unique.MinBy(column => column.Index) : unique.FirstOrDefault())
                ?? best;
        }

        foreach (var other in named.Union(vague)
            .Where(column => isList && !column.Content.HasRepeats))
        {
            other.Take(OtherName);
        }

        best.Column = Vehicle;
        best.IsExact = best.RankAs(Vehicle) is not null;
        return true;
    }

    private static bool MarkService(List<FleetColumn> columns)
    {
        var repeatsVehicles = columns.Where(NamesVehicle).All(column => column.Content.HasRepeats);
        var best = columns
            .Where(
                column => column.Column is null
                    || (column.Column == Class && Key(column) == "category"))
            .Where(
                column => column.IsMapped
                    ? IsExactService(column)
                    : Describes(column, repeatsVehicles))
            .OrderBy(column => !column.IsMapped)
            .ThenBy(column => IsExactService(column) ? column.RankAs(Service) : int.MaxValue)
            .ThenBy(column => !column.Content.Mostly(ServiceNames.IsWork))
            .ThenBy(column => !column.Words.Words.Any(ServiceWords.Contains))
            .ThenBy(column => column.Content.Texts.Distinct().Count())
            .FirstOrDefault();
        best?.Column = Service;
        best?.IsExact = IsExactService(best);
        return best is not null;
    }

    /// <summary>
    /// A log may have a column for each service, with a tick on the days when it was done.
    /// </summary>
    private static bool MarkTicks(List<FleetColumn> columns)
    {
        var ticks = columns.FindAll(column =>
            column is
            {
                Column: null, Role: HeaderRole.None, Content.HasFlags: true,
                Service: { } name
            }
            && ServiceNames.IsWork(name));
        var isLog = columns.Exists(
            column => Key(column) is "date" or "servicedate" && column.Content.HasDates);
        if (isLog) ticks.ForEach(column => column.Column = Ticked);
        return isLog && ticks.Count > 0;
    }

    private static bool NamesVehicle(FleetColumn column) => column.RankAs(Vehicle) is not null
        || (column is { IsMapped: false, Content.HasDates: false }
            && IsVehicleHeader(column.Words.Words));

    private static bool IsVehicleHeader(IReadOnlyList<string> words) =>
        words.Any(VehicleWords.Contains)
            && words.All(word => VehicleWords.Contains(word) || IdWords.Contains(word));

    private static bool IsServiceWord(string word) =>
        ServiceWords.Contains(word) || DescriptionWords.Contains(word);

    private static bool IsExactService(FleetColumn column) =>
        column.RankAs(Service) is not null && column.Words.Measure == HeaderMeasure.None;

    /// <summary>
    /// "Description" and "Type" may as well describe the vehicle, so their cells must bear them
    /// out.
    /// </summary>
    private static bool Describes(FleetColumn column, bool repeatsVehicles)
    {
        var content = column.Content;
        var isYesOrNo = content.HasFlags && content.Texts.All(text => text.Length > 1);
        var isReading = !repeatsVehicles && content is { HasNumbers: true, Median: > LargestCode };
        if (content.HasDates || isYesOrNo || isReading) return false;
        if (IsExactService(column)) return true;

        var words = column.Words.Words;
        if (!content.HasWords || content.HasUnits || words.Count == 0 || !words.All(IsServiceWord))
        {
            return false;
        }

        if (content.Mostly(ServiceNames.IsWork)) return true;
        if (content.Mostly(text => IntervalText.Parts(text).Count > 0)) return false;
        return words.Any(ServiceWords.Contains)
            || (repeatsVehicles && !column.Says("type", "category", "name"));
    }

    private static string Key(FleetColumn column) => CellText.Key(column.Meaning);
}
