using System.Text.Json.Nodes;

namespace Replan.Scheduling.Fleet.Formats;

using Replan.Importing;
using static FleetColumns;
using static FleetTables;

/// <summary>
/// The document's workshops: as their table gives them, with what it leaves open assumed and noted.
/// </summary>
internal sealed class FleetWorkshops(Sheets sheets, RepairTerms terms, int vehicles)
{
    private const string AssumedName = "Workshop";
    private const int VehiclesToABay = 15;
    private const int UsualOpening = 8 * 60;
    private const int UsualClosing = 17 * 60;

    private readonly ILookup<string,
    Row> _holidays = sheets[Holidays].ToLookup(row => row[Workshop].Text);
    private readonly ILookup<string,
    Row> _closures = sheets[Closures].ToLookup(row => row[Workshop].Text);

    /// <summary>The days on which no workshop works.</summary>
    public JsonArray? CommonHolidays => ReadHolidays(_holidays[""]);

    public JsonArray Read()
    {
        var workshops = sheets[Workshops].By(Workshop).ToList();
        var named = sheets[Holidays].Concat(sheets[Closures]).Select(row => row[Workshop])
            .Where(cell => !cell.IsEmpty).ToList();
        List<string> known = workshops.Count > 0
            ? workshops.ConvertAll(rows => rows.Key)
            : [named.FirstOrDefault()?.Text ?? AssumedName];
        foreach (var cell in named.Where(cell => !known.Contains(cell.Text)))
        {
            cell.Fault(
                "there is no workshop "
                + $"{CellText.Quote(cell.Text)}{Spelling.Hint(cell.Text, known)}");
        }

        return workshops.Count > 0 ? workshops.ToJson(ReadWorkshop) : [Assume(known[0])];
    }

    private JsonObject Assume(string name)
    {
        var bays = Math.Max(1, (vehicles + VehiclesToABay - 1) / VehiclesToABay);
        var hasWeek = sheets.Calendar is { Unit: TimeUnit.Day };
        var open = (hasWeek ? ", open Mon-Fri" : "") + (terms.IsInHours ? " 08:00-17:00" : "");
        sheets.Log.Assume(
            $"There is no table of workshops, so one workshop is assumed, with {bays} "
            + $"{(bays == 1 ? "bay" : "bays")}{open}. A table with the columns Workshop, Bays, "
            + "Working "
            + "days and Opening hours changes that.");
        return new RecordJson
        {
            [nameof(Fleet.Workshop.Id)] = name,
            [nameof(Fleet.Workshop.Teams)] = bays,
            [nameof(Fleet.Workshop.WorkingDays)] = hasWeek
                ? new JsonArray("mon", "tue", "wed", "thu", "fri")
                : null,
            [nameof(Fleet.Workshop.Holidays)] = ReadHolidays(_holidays[name]),
            [nameof(Fleet.Workshop.Closures)] =
                _closures[name].ToJson(row => FleetDemands.ReadSpan(row)).OrNothing(),
            [nameof(Fleet.Workshop.Repairs)] = terms.RepairsOf([]),
        };
    }

    private JsonObject ReadWorkshop(IGrouping<string, Row> rows)
    {
        var teams = rows.Agreed(Teams);
        var grid = rows.First().Grid;
        var countsTeams = rows.Any(row => row.Find(Teams) is not null);
        if (!countsTeams)
        {
            sheets.Log.Note(
                grid, "each workshop is taken to have 1 bay; a Bays column changes that.");
        }

        var days = DaysOf(rows);
        if (days.IsEmpty && terms.IsInHours)
        {
            sheets.Log.Note(
                grid,
                "a workshop without Working days, such as Mon-Fri, works on every day of "
                + "the week.");
        }

        var workshop = new RecordJson
        {
            [nameof(Fleet.Workshop.Id)] = rows.First()[Workshop].Json,
            [nameof(Fleet.Workshop.Teams)] = countsTeams ? teams.Json : 1,
            [nameof(Fleet.Workshop.SetupTime)] = rows.Agreed(SetupHours).IsEmpty
                ? rows.Agreed(SetupDays).Json
                : null,
            [nameof(Fleet.Workshop.SetupHours)] = rows.Agreed(SetupHours).Json,
            [nameof(Fleet.Workshop.SetupCost)] = rows.Agreed(SetupCost).Json,
            [nameof(Fleet.Workshop.WorkingDays)] = Weekdays.Read(days),
            [nameof(Fleet.Workshop.Holidays)] = ReadHolidays(_holidays[rows.Key]),
            [nameof(Fleet.Workshop.Closures)] =
                _closures[rows.Key].ToJson(row => FleetDemands.ReadSpan(row)).OrNothing(),
            [nameof(Fleet.Workshop.Repairs)] = terms.RepairsOf([.. rows]),
        };
        AddOpeningHours(workshop, rows);
        return workshop;
    }

    private static Cell DaysOf(IEnumerable<Row> rows)
    {
        var days = rows.Agreed(WorkingDays);
        return days.IsEmpty && rows.Agreed(OpeningHours) is var hours
            && Weekdays.AreNamedIn(hours.Text)
            ? hours
            : days;
    }

    private void AddOpeningHours(RecordJson workshop, IEnumerable<Row> rows)
    {
        var (source, span) = SpanOf(rows);
        if (span is var (opens, closes))
        {
            workshop[nameof(Fleet.Workshop.Opens)] = source.As(OpeningText.Write(opens));
            workshop[nameof(Fleet.Workshop.Closes)] = source.As(OpeningText.Write(closes));
        }
        else if (terms.IsInHours)
        {
            sheets.Log.Note(
                source.Row.Grid, "a workshop without Opening hours is open 08:00-17:00.");
        }
    }

    private (Cell Source, (int Opens, int Closes)? Span) SpanOf(IEnumerable<Row> rows)
    {
        var opens = rows.Agreed(Opens);
        var closes = rows.Agreed(Closes);
        if (!opens.IsEmpty || !closes.IsEmpty)
        {
            var from = ClockOf(opens) ?? UsualOpening;
            return (closes.IsEmpty ? opens : closes,
                (from, OpeningText.After(from, ClockOf(closes) ?? UsualClosing)));
        }

        var hours = rows.Agreed(OpeningHours);
        if (hours.IsEmpty)
        {
            return (rows.Agreed(WorkingDays), OpeningText.Span(rows.Agreed(WorkingDays).Text));
        }

        if (OpeningText.Span(hours.Text) is { } span) return (hours, span);
        var number = NumberText.Parse(hours.Raw);
        if ((number?.WithPoint ?? number?.WithComma) is > 0 and <= 24 and var length)
        {
            var first = Math.Min(UsualOpening, (int)((24 - length) * 60));
            sheets.Log.Note(hours.Row.Grid,
                "a number of opening hours runs from 08:00 where it can; write 07:00-15:00 to "
                + "change that.");
            return (hours, (first, first + (int)(length * 60)));
        }

        hours.Fault("must be opening hours, such as 08:00-17:00");
        return (hours, null);
    }

    private static int? ClockOf(Cell cell)
    {
        var minutes = OpeningText.Clock(cell.Text);
        if (minutes is null && !cell.IsEmpty) cell.Fault("must be a time of day, such as 08:00");
        return minutes;
    }

    private static JsonArray? ReadHolidays(IEnumerable<Row> rows) => rows.Select(row => row[Date])
        .Where(day => !day.IsEmpty).DistinctBy(day => day.Number).ToJson(day => day.Json)
        .OrNothing();
}
