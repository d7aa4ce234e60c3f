namespace Replan.Scheduling.Fleet.Formats;

using Replan.Importing;
using static HistoryTables;

/// <summary>Reads a table that has a row for each life.</summary>
internal static class LifeTable
{
    private const int MostAlike = 1_000_000;

    public static MaintenanceHistory Read(Sheets sheets, FitOptions options)
    {
        var rows = sheets[Lives];
        if ((options.From ?? options.Until) is not null)
        {
            sheets.Log.Faults.Add(
                options.From is null ? "until" : "from",
                "is for a service history; a table of lives has its own ages and entries");
        }

        var (unit, ratio) = UnitOf(sheets, options.By);
        var isByClass = !options.Pool && rows.Any(row => !row[FleetColumns.Class].IsEmpty);
        var groups = rows.GroupBy(row => (
            Class: isByClass ? row[FleetColumns.Class].Text : null,
            Service: row[Service].IsEmpty ? null : row[Service].Text));
        return new MaintenanceHistory([.. groups.Select(ReadGroup)], [], []);

        LifeGroup ReadGroup(IGrouping<(string? Class, string? Service), Row> same)
        {
            var lives = same.Select(row => ReadLife(row, ratio)).ToList();
            var costs = same.Zip(lives, (row, life) => (life.Failed, row[FleetColumns.Cost].Number))
                .Where(cost => cost.Number > 0)
                .ToLookup(cost => cost.Failed, cost => cost.Number);
            return new LifeGroup(same.Key.Class, same.Key.Service, unit, lives)
            {
                PlannedCost = costs[false].Average(),
                RepairCost = costs[true].Average(),
            };
        }
    }

    /// <summary>The unit of the result, and what turns the table's ages into it.</summary>
    private static (string? Unit, double Ratio) UnitOf(Sheets sheets, string? wanted)
    {
        var cells = sheets[Lives].SelectMany(row => row.Cells);
        var written = cells.FirstOrDefault(IsAgeWithUnit)?.WrittenUnit;
        if (written is null) return (wanted, 1);
        if (wanted is null)
        {
            var known = AgeUnits.All.FirstOrDefault(unit => Measures.Ratio(written, unit) == 1);
            return (known ?? written, 1);
        }

        if (Measures.RoughRatio(written, wanted) is { } ratio) return (wanted, ratio);
        sheets.Log.Faults.Add("by", $"is {wanted}, but the table's ages are in {written}");
        return (wanted, 1);

        static bool IsAgeWithUnit(Cell cell) =>
            cell.WrittenUnit is not null && (cell.Column == Age || cell.Column == Entry);
    }

    private static ObservedLife ReadLife(Row row, double ratio)
    {
        var age = row[Age].Number ?? 0;
        var entry = row[Entry].Number ?? 0;
        var count = row[Count].Number ?? 1;
        var hasFailed = HasFailed(row);
        if (age is < 0 or > Field.Largest) row[Age].Fault($"must be from 0 to {Field.Largest}");
        if (age == 0 && hasFailed) row[Age].Fault("must be above 0 for a part that failed");
        if (entry < 0 || (entry > age && !row[Age].HasFault))
        {
            row[Entry].Fault($"must be from 0 to the part's age, {age}");
        }

        if (count is < 1 or > MostAlike || !double.IsInteger(count))
        {
            row[Count].Fault($"must be a whole number from 1 to {MostAlike}");
        }

        return new ObservedLife(age * ratio, hasFailed, entry * ratio, (int)count);
    }

    private static bool HasFailed(Row row)
    {
        var said = row.Find(Failed) ?? row.Find(Censored) ?? row.Find(LifeStatus);
        if (said is null)
        {
            row.Sheets.Log.Warn(
                row.Grid, "has no column Failed, so every part is taken to have failed.");
            return true;
        }

        if (said.IsEmpty) said.Fault("is empty; say yes or no");
        return said.Column == Censored ? said.Flag == false : SaysFailed(said) == true;
    }
}
