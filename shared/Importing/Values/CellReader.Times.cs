using Replan.Scheduling;

namespace Replan.Importing;

internal sealed partial class CellReader
{
    // The spreadsheet day numbers of 1954 to 2119. No plan runs for that many days or weeks.
    public const double FirstSerial = 20_000;
    public const double LastSerial = 80_000;

    /// <summary>In days: a larger number is no count of them.</summary>
    public const double LongestPlan = 3660;

    // How far from the start a number may fall as a date, in a column of written dates and in one
    // of numbers.
    private const double YearsAmongDates = 5;
    private const double YearsAlone = 30;

    // So many minutes or hours are possible, so there a number is a date only if it falls near the
    // start.
    private const double NearDays = 400;

    private readonly Dictionary<(Grid, Column, RawCell), PlanMoment> _moments = [];
    private readonly Dictionary<(Grid, string, Column), ColumnContent> _neighbours = [];

    /// <summary>Whether there are dates, and no start to count from.</summary>
    public bool LacksStart { get; private set; }

    public string? ReadStart(Cell cell)
    {
        if (cell.Raw.Text is null) return null;
        var start = MomentOfStart(cell);
        if (start is { HasDate: true, Offset: null }) return start.Iso;
        Refuse(cell, "is not a date such as 2027-01-04 or 2027-01-04 08:00");
        LacksStart = true;
        return null;
    }

    private WrittenMoment? MomentOfStart(Cell cell)
    {
        if (DateText.Parse(cell.Written) is { } date) return Resolve(cell, date);
        var number = NumberText.Parse(cell.Raw)?.WithPoint;
        return number is >= FirstSerial and <= LastSerial
            ? DateText.FromSerial(number.Value)
            : null;
    }

    /// <summary>
    /// A long table holds the same few hundred dates over and over, and parsing one is slow.
    /// </summary>
    private object? ReadTime(Cell cell)
    {
        var key = (cell.Row.Grid, cell.Column, cell.Raw);
        if (_moments.TryGetValue(key, out var known)) return known;
        var time = ParseTime(cell);
        if (time is PlanMoment moment) _moments[key] = moment;
        return time;
    }

    private object? ParseTime(Cell cell)
    {
        if (DateText.Parse(cell.Written) is { } date)
        {
            return Resolve(cell, date) is { } moment ? Place(cell, moment) : null;
        }

        const string Otherwise =
            "is not a date such as 2027-01-29, a time such as 08:30 or a number of periods";
        if (cell.Written.Length == 8 && cell.Written.All(char.IsAsciiDigit))
        {
            return Refuse(cell, Otherwise);
        }

        if (ReadNumber(cell, cell.Raw, Otherwise) is not (var number, var unit)) return null;
        var period = Measures.NameOf(sheets.Unit);
        var named = unit ?? StatedBy(cell, "km").Unit ?? StatedBy(cell, period).Unit;

        // "Due (hours)" counts something, while "First day" and "Date (d/m/y)" hold dates.
        var counts = unit is not null
            || named?.ToLowerInvariant() is "km" or "mi" or "h" or [_, .., 's'];
        if (!counts && IsSerial(number)) return ReadSerial(cell, number);
        if (Measures.Ratio(named, "km") is not null)
        {
            return RefuseUnit(cell, unit is not null, named ?? "", period);
        }

        if (NeighboursOf(cell).HasDates && unit is null)
        {
            sheets.Log.Warn(
                cell.Row.Grid,
                $"read the plain numbers among the dates of {CellText.Quote(cell.Header)} as "
                + $"{period}s from "
                    + "the start.");
        }

        var time = Convert(cell, number, unit, period);
        return time is { } last && cell.Column.Type == ColumnType.End && sheets.Unit >= TimeUnit.Day
            ? last + 1
            : time;
    }

    /// <summary>
    /// A number is a spreadsheet's date only if nothing around it says otherwise.
    /// </summary>
    private object? ReadSerial(Cell cell, double number)
    {
        var date = DateText.FromSerial(number);
        var neighbours = NeighboursOf(cell);
        var years = (DaysFromStart(date) ?? 0) / 365;
        var isAmongOthers = sheets.Unit >= TimeUnit.Day
            && neighbours.Numbers.Any(
                other => other is > LongestPlan and (< FirstSerial or > LastSerial) and < 1e7);
        if (isAmongOthers || years > (neighbours.HasDates ? YearsAmongDates : YearsAlone))
        {
            return Refuse(cell, "is hardly a date: as a spreadsheet's day number it would be "
                + $"{date.Iso}. Write a date, or say what the column holds with --map "
                + $"\"{cell.Header}=column\"");
        }

        sheets.Log.Note(
            cell.Row.Grid,
            $"read the numbers in {CellText.Quote(cell.Header)} as a spreadsheet's dates.");
        return Place(cell, date);
    }

    private ColumnContent NeighboursOf(Cell cell)
    {
        var key = (cell.Row.Grid, cell.Header, cell.Column);
        if (_neighbours.TryGetValue(key, out var known)) return known;
        var cells = sheets.Rows.Where(row => row.Grid == cell.Row.Grid)
            .Select(row => row.Find(cell.Column))
            .OfType<Cell>().Where(other => other.Header == cell.Header);
        var lines = cells.Select(other => new GridRow(0, [other.Raw]));
        _neighbours[key] = new ColumnContent(lines, index: 0);
        return _neighbours[key];
    }

    private bool IsSerial(double number) =>
        number is >= FirstSerial and <= LastSerial
        && (sheets.Unit >= TimeUnit.Day || DaysFromStart(DateText.FromSerial(number)) < NearDays);

    private double? DaysFromStart(WrittenMoment date) => sheets.Calendar is { } calendar
        ? Math.Abs((date.Local.InUtc() - calendar.ToMoment(0)).TotalDays)
        : null;

    private WrittenMoment? Resolve(Cell cell, DateText date)
    {
        var shown = _shown.GetValueOrDefault(cell.Row.Grid);
        var isDayFirst = _given.IsDayFirst ?? date.ShowsDayFirst ?? shown?.IsDayFirst;
        if (date.Resolve(isDayFirst) is { } moment)
        {
            var isAssumed = _given.IsDayFirst is null && shown is { AssumesOrder: true }
                && date.Resolve(null) is null;
            if (isAssumed) Assume(cell, "--date-order", moment.Iso);
            return moment;
        }

        if (isDayFirst is { } order)
        {
            Refuse(cell, $"is not a date with the {(order ? "day" : "month")} first");
            return null;
        }

        var readings = date is { DayFirst: { } one, MonthFirst: { } other }
            ? $"is {one.Iso} with the day first and {other.Iso} with the month first"
            : "could have its day, month or year first";
        Ask(
            cell,
            "--date-order",
            $"{readings}; say which with --date-order dmy or --date-order mdy");
        return null;
    }

    private object? Place(Cell cell, WrittenMoment written)
    {
        if (sheets.Calendar is not { } calendar)
        {
            if (LacksStart) cell.Excuse();
            LacksStart = true;
            return Refuse(
                cell,
                "needs the day on which the plan begins: give --start 2027-01-04, or Start in "
                + "Settings");
        }

        // Exports give plain dates a time of 12:00 AM, so where plans count in days that still
        // means the whole day.
        var isWholeDay = written is { HasDate: true, IsMidnight: true }
            && (calendar.HasWholeDays || !cell.Written.Contains(':'));
        if (cell.Column.Type == ColumnType.End && isWholeDay) written = written.NextDay();
        return PlanMoment.Of(written, calendar, out var cause)
            ?? Refuse(cell, $"cannot be used: {cause}");
    }
}
