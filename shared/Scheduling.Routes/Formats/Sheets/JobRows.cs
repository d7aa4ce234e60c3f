using System.Text.Json.Nodes;

namespace Replan.Scheduling.Routes.Formats;

using Replan.Importing;
using static RoutesColumns;
using static RoutesTables;

/// <summary>The document's jobs, from the tables Jobs and Windows.</summary>
internal sealed class JobRows(Sheets sheets, LoadCells loads)
{
    private const int AssumedLateCost = 100;
    private const int MediumPriority = 10;
    private const int HighPriority = 100;

    private readonly ILookup<string, Row> _windows = sheets[Windows].ToLookup(row => row[Job].Text);

    private readonly bool _hasSeveralDays = sheets[Teams].Any(row => row.HasAny(Days, ShiftDate));

    /// <summary>A job with coordinates of its own and no location is its own site.</summary>
    public static Cell SiteOf(Row job) =>
        job[Location].IsEmpty && job.HasAny(Latitude, Longitude) ? job[Job] : job[Location];

    public JsonArray Read()
    {
        var known = sheets[Jobs].Select(row => row[Job].Text).ToHashSet();
        RoutesSheets.RefuseUnknown(sheets[Windows].Select(row => row[Job]), "job", known);
        return sheets[Jobs].ToJson(ReadJob);
    }

    /// <summary>The price of a day late, for the jobs that have a due date and no price.</summary>
    public JsonNode ReadLateCost()
    {
        var setting = sheets.Setting(LateCost);
        var isNeeded = sheets[Jobs].Any(row => row.HasAny(Due) && !row.HasAny(LateCost));
        if (!isNeeded || !setting.IsEmpty) return setting.Json;
        sheets.Log.Assume($"Each day after a job's due date is taken to cost {AssumedLateCost}. A "
            + $"column or setting \"{LateCost.Name}\" changes that.");
        return setting.As(AssumedLateCost);
    }

    private JsonObject ReadJob(Row row)
    {
        var day = DayOf(row);
        var windows = WindowsOf(row, day)
            .Concat(_windows[row[Job].Text].SelectMany(own => WindowsOf(own, DayOf(own))))
            .OrderBy(window => window.From.Number ?? 0)
            .Select(window => RoutesSheets.ReadSpan(window.From, window.Until))
            .ToList();
        var job = new RecordJson
        {
            [nameof(Routes.Job.Id)] = row[Job].Json,
            [nameof(Routes.Job.Description)] = row[Description].Json,
            [nameof(Routes.Job.Location)] = SiteOf(row).Json,
            [nameof(Routes.Job.Duration)] = row[Length].Json,
            [nameof(Routes.Job.Setup)] = row[Setup].Json,
            [nameof(Routes.Job.Skills)] = row[Skills].Json,
            [nameof(Routes.Job.Urgent)] = row[Urgent].Json,
            [nameof(Routes.Job.Priority)] = row[Priority].As(PriorityIn(row[Priority])),
            [nameof(Routes.Job.Window)] = windows is [var only] ? only : null,
            [nameof(Routes.Job.Windows)] = windows.Count > 1 ? windows.ToJson(span => span) : null,
            [nameof(Routes.Job.LatestEnd)] =
                Dated(row[LatestEnd], day).After(row[Earliest].On(day)).Json,
            [nameof(Routes.Job.Due)] = row[Due].Json,
            [nameof(Routes.Job.LateCostPerDay)] = row[LateCost].Json,
            [nameof(Routes.Job.SkipCost)] = row[SkipCost].Json,
            [nameof(Routes.Job.With)] = row[With].Json,
            [nameof(Routes.Job.After)] = row[After].Json,
            [nameof(Routes.Job.Delivers)] = row[Delivers].Json,
        };
        loads.AddToJob(job, row);
        return job;
    }

    /// <summary>
    /// The row's appointment. A date before the plan is far more often the day of the order, so it
    /// is left out.
    /// </summary>
    private Cell DayOf(Row row)
    {
        var day = row[Appointment];
        if (day.IsEmpty) return day;
        if (day.Value is PlanMoment { IsTimeOfDay: false }
            && sheets.Calendar?.DayOf(day.Number ?? 0) >= 0)
        {
            return day;
        }

        sheets.Log.Warn(
            row.Grid,
            $"cells under {CellText.Quote(day.Header)} that are no date from the start on were "
            + "left out, so those jobs may be done on any day.");
        return day.Derive(Appointment, null);
    }

    private IEnumerable<(Cell From, Cell Until)> WindowsOf(Row row, Cell day)
    {
        var given = FurtherWindows.Prepend(new WindowColumns(Earliest, Latest))
            .Where(window => row.HasAny(window.From, window.Until))
            .Select(window => (From: row[window.From], Until: row[window.Until]))
            .Select(window => (From: Dated(window.From, day), Until: Dated(window.Until, day)));
        if (day.IsEmpty || sheets.Calendar is not { } calendar) return given;

        // An end that is left open stops at the appointment's own day.
        var date = calendar.DayOf(day.Number ?? 0);
        var opens = day.Derive(Earliest, Math.Max(0, calendar.TimeOn(date, 0)));
        var closes = day.Derive(Latest, calendar.TimeOn(date, TimeOfDay.MinutesPerDay - 1));
        return given.DefaultIfEmpty((From: opens, Until: closes)).Select(window => (
            window.From.IsEmpty || window.From.Number < 0 ? opens : window.From,
            window.Until.IsEmpty ? closes : window.Until));
    }

    private Cell Dated(Cell time, Cell day)
    {
        if (_hasSeveralDays && day.IsEmpty && time.TimeOfDay is not null)
        {
            sheets.Log.Note(
                time.Row.Grid,
                "a time of day without a date is on the plan's first day; a column "
                + $"\"{Appointment.Name}\" changes that.");
        }

        return time.On(day);
    }

    /// <summary>
    /// Dispatchers rank in many ways, so a priority that is not understood is no fault.
    /// </summary>
    private double? PriorityIn(Cell cell)
    {
        if (cell.IsEmpty) return null;
        if (NumberText.Parse(cell.Raw)
            is { Unit: null, WithPoint: >= 0 and <= HighPriority and var number }
                && double.IsInteger(number))
        {
            sheets.Log.Note(
                cell.Row.Grid,
                "a higher Priority is more important. If yours count from 1 as the highest, turn "
                + "them round.");
            return number;
        }

        double? named = CellText.Key(cell.Text) switch
        {
            "low" => 0,
            "medium" or "normal" => MediumPriority,
            "high" => HighPriority,
            _ => null,
        };
        if (named is not null) return named;
        sheets.Log.Warn(
            cell.Row.Grid,
            $"the priority {CellText.Quote(cell.Text)} was read as none. Write low, medium, high "
            + $"or a whole number from 0 to {HighPriority}.");
        return null;
    }
}
