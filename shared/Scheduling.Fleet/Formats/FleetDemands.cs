using System.Text.Json.Nodes;

namespace Replan.Scheduling.Fleet.Formats;

using Replan.Importing;
using static FleetColumns;
using static FleetTables;

/// <summary>The spans in which vehicles are needed.</summary>
internal static class FleetDemands
{
    /// <summary>
    /// An unnamed demand is called after what it holds, not its row, so that a newer export gives
    /// it the same id.
    /// </summary>
    public static JsonArray Read(Sheets sheets)
    {
        var taken = sheets[Demands].Select(row => row[Demand].Text).ToHashSet();
        var repeats = new Dictionary<string, int>();
        return sheets[Demands].ToJson(row =>
        {
            var demand = ReadSpan(row);
            demand[nameof(Fleet.Demand.Id)] = row[Demand].IsEmpty
                ? row[Demand].As(FreeId(row))
                : row[Demand].Json;
            demand[nameof(Fleet.Demand.Vehicles)] = row[Needed].Json;
            demand[nameof(Fleet.Demand.Class)] = row[Class].Json;
            demand[nameof(Fleet.Demand.Site)] = row[Site].Json;
            return demand;
        });

        string FreeId(Row row)
        {
            var first = row[FirstDay].Number ?? 0;
            var day = sheets.Calendar?.Describe(first) ?? $"day {first}";
            string[] parts = [day, row[Class].Text, row[Site].Text];
            var stem = string.Join(' ', parts.Where(part => part.Length > 0));
            var id = stem;
            while (!taken.Add(id))
            {
                repeats[stem] = repeats.GetValueOrDefault(stem, 1) + 1;
                id = $"{stem} ({repeats[stem]})";
            }

            return id;
        }
    }

    public static RecordJson ReadSpan(Row row)
    {
        if (row[LastDay].Number <= row[FirstDay].Number)
        {
            row[LastDay].Fault($"is before the first day, {row[FirstDay].Text}");
        }

        return new RecordJson
        {
            [nameof(Fleet.Demand.From)] = row[FirstDay].Json,
            [nameof(Fleet.Demand.To)] = row[LastDay].Json,
        };
    }
}
