using System.Text.Json.Nodes;

namespace Replan.Scheduling.Generators.Formats;

using Replan.Importing;
using static GeneratorsTables;

/// <summary>A generators problem from the spreadsheets that an outage planner keeps.</summary>
internal sealed class GeneratorsSheets : ISheetSet
{
    /// <summary>
    /// The reader folds this field into the unit's crew, so no property has its name.
    /// </summary>
    private const string DurationField = "duration";

    public string Kind => GeneratorsKind.KindName;

    public TimeUnit Unit => TimeUnit.Week;

    public IReadOnlyList<Table> Tables => [Units, Demand, Exclusions, Ratings];

    public IReadOnlyList<Column> Settings => [SafetyMargin, Crew];

    public JsonObject Read(Sheets sheets)
    {
        CountFromZero(sheets);
        NoteDurations(sheets);
        var periods = PeriodsOf(sheets);
        var ratings = sheets[Ratings].ToLookup(row => row[Generator].Text);
        RefuseUnknownUnits(sheets);
        return new RecordJson
        {
            [nameof(GeneratorsProblem.Demand)] = periods.ToJson(rows => PeakOf(rows).Json),
            [nameof(GeneratorsProblem.SafetyMargin)] = sheets.Setting(SafetyMargin).Json,
            [nameof(GeneratorsProblem.Crew)] = ReadCrew(periods, sheets.Setting(Crew)),
            [nameof(GeneratorsProblem.Units)] = sheets[Units]
                .ToJson(row => ReadUnit(row, ratings[row[Generator].Text], periods.Count)),
            [nameof(GeneratorsProblem.Exclusions)] =
                sheets[Exclusions].By(Set).ToJson(rows => new RecordJson
                {
                    [nameof(Exclusion.Id)] = rows.First()[Set].Json,
                    [nameof(Exclusion.Units)] = MembersOf(rows),
                    [nameof(Exclusion.Max)] = rows.Agreed(MostOut).Or(1),
                }),
        };
    }

    private static Cell PeakOf(IEnumerable<Row> period) =>
        period.Select(row => row[Load]).OrderByDescending(load => load.Number).First();

    private static JsonArray MembersOf(IEnumerable<Row> exclusion) =>
        [.. exclusion.SelectMany(row => row[Members].Ids.Select(id => row[Members].As(id)))];

    /// <summary>
    /// The demand rows of each period in order. A gap is a fault, as it would shift all later
    /// periods.
    /// </summary>
    private static List<IGrouping<int, Row>> PeriodsOf(Sheets sheets)
    {
        var timed = sheets[Demand].Where(row => row[Period].Number is not null).ToList();
        foreach (var same in timed.GroupBy(row => row[Period].Number))
        {
            foreach (var row in same.Skip(1))
            {
                row[Period].Fault($"is given twice: here and in {same.First().Place}");
            }
        }

        var past = timed.RemoveAll(row => row[Period].Number < 0);
        if (past > 0) sheets.Note($"{past} rows of demand lie before the start and are left out.");
        var periods = timed.GroupBy(row => (int)Math.Floor(row[Period].Number ?? 0))
            .OrderBy(rows => rows.Key).ToList();
        if (periods.Count < timed.Count)
        {
            sheets.Note("Some periods have several rows of demand; the peak of each counts.");
        }

        if (!sheets[Demand].Any(row => row[Period].IsEmpty)) RefuseGaps(sheets, periods);
        return periods;
    }

    private static void RefuseGaps(Sheets sheets, List<IGrouping<int, Row>> periods)
    {
        var next = 0;
        foreach (var rows in periods)
        {
            if (rows.Key > next)
            {
                var date = sheets.Calendar is { } calendar ? $" ({calendar.Describe(next)})" : "";
                var hint = next == 0 ? "; periods count from 0 or 1" : "";
                rows.First()[Period].Fault($"leaves period {next}{date} without a demand{hint}");
            }

            next = rows.Key + 1;
        }
    }

    private static JsonNode ReadCrew(List<IGrouping<int, Row>> periods, Cell usual)
    {
        var given = periods.ConvertAll(LeastCrew);
        if (given.All(cell => cell is null) || (usual.IsEmpty && given.Contains(null)))
        {
            return usual.Json;
        }

        return given.ToJson(cell => (cell ?? usual).Json);
    }

    private static Cell? LeastCrew(IEnumerable<Row> period) =>
        period.Select(row => row[CrewThen]).Where(cell => !cell.IsEmpty).MinBy(cell => cell.Number);

    private static JsonObject ReadUnit(Row row, IEnumerable<Row> ratings, int periods)
    {
        var unit = new RecordJson
        {
            [nameof(Generators.Unit.Id)] = row[Generator].Json,
            [nameof(Generators.Unit.Capacity)] = ratings.Any() && !row[Capacity].IsEmpty
                && periods > 0
                ? ReadRatings(row[Capacity], ratings, periods)
                : row[Capacity].Json,
        };
        if (row[Length].Number == 0 && row[FailedOn].IsEmpty) return unit;

        unit[nameof(Generators.Unit.Earliest)] = row[Earliest].Json;
        unit[nameof(Generators.Unit.Latest)] = row[Latest].Json;
        unit[DurationField] = row[Length].As(WholePeriods(row[Length]));
        unit[nameof(Generators.Unit.Crew)] = row[CrewNeeded].Numbers is [var crew]
            ? row[CrewNeeded].As(crew)
            : row[CrewNeeded].Json;
        unit[nameof(Generators.Unit.FailedAt)] = row[FailedOn].Json;
        return unit;
    }

    /// <summary>An outage that reaches into a period takes all of it.</summary>
    private static double? WholePeriods(Cell length) =>
        length.Number is { } periods ? Math.Ceiling(periods - Assignment.Tolerance) + 0.0 : null;

    private static void NoteDurations(Sheets sheets)
    {
        var rounded = sheets[Units]
            .Where(row => WholePeriods(row[Length]) - row[Length].Number > Assignment.Tolerance)
            .Select(row => $"{row[Generator].Text} from {row[Length].Number:0.##} to "
                + $"{WholePeriods(row[Length])}").ToList();
        if (rounded.Count > 0)
        {
            sheets.Log.Assume($"Outages are rounded up to whole {Measures.NameOf(sheets.Unit)}s: "
                + $"{CellText.ListSome(rounded, 5)}. A shorter --unit, with a demand for each "
                + "period, "
                + "rounds less.");
        }

        var spared =
            sheets[Units].Where(row => row[Length].Number == 0 && row[FailedOn].IsEmpty).ToList();
        if (spared.Count == 0) return;
        sheets.Log.Assume(
            "A duration of 0 is no outage: "
            + $"{CellText.QuoteSome(spared.Select(row => row[Generator].Text))}.");
    }

    /// <summary>
    /// Where the demand's numbered periods begin at 1, every period's number is lowered by 1.
    /// </summary>
    private static void CountFromZero(Sheets sheets)
    {
        var numbers = sheets[Demand].Select(row => row[Period].Value as double?).ToList();
        if (numbers.Contains(null) || numbers.Min() != 1) return;
        foreach (var cell in sheets.Cells.Where(
            cell => cell.Column.Type is ColumnType.Time or ColumnType.End))
        {
            if (cell.Value is double number) cell.Value = Math.Max(0, number - 1);
        }

        sheets.Log.Assume(
            "The demand's periods count from 1, so every table's period 1 is the plan's "
            + "period 0. Number them from 0, or give dates, to change that.");
    }

    /// <summary>Where ratings share a period, the lowest holds.</summary>
    private static JsonArray ReadRatings(Cell usual, IEnumerable<Row> ratings, int periods)
    {
        var cells = new Cell?[periods];
        foreach (var row in ratings)
        {
            if (row[From].Number is not { } from || row[Through].Number is not { } until
                || row[Capacity].IsEmpty)
            {
                continue;
            }

            if (until <= from) row[Through].Fault($"is before the first period, {row[From].Text}");
            for (var period = (int)Math.Max(0, from); period < Math.Min(until, periods); period++)
            {
                if (cells[period] is not { } other || row[Capacity].Number < other.Number)
                {
                    cells[period] = row[Capacity];
                }
            }
        }

        return cells.ToJson(cell => (cell ?? usual).Json);
    }

    private static void RefuseUnknownUnits(Sheets sheets)
    {
        var known = sheets[Units].Select(row => row[Generator].Text).ToHashSet();
        foreach (var cell in sheets[Ratings].Select(row => row[Generator])
            .Where(cell => !cell.IsEmpty && !known.Contains(cell.Text)))
        {
            cell.Fault(
                $"there is no unit {CellText.Quote(cell.Text)}{Spelling.Hint(cell.Text, known)}");
        }
    }
}
