namespace Replan.Scheduling.Fleet.Formats;

using Replan.Importing;

/// <summary>
/// Tells by their size and their neighbours what the numbers under a header with no unit measure.
/// </summary>
/// <param name="columns">Those of the grid that may hold dates, readings or intervals.</param>
/// <param name="hasWrittenDates">Whether any column of the grid writes dates as dates.</param>
internal sealed class PlainNumbers(
    List<FleetColumn> columns, bool hasWrittenDates, WrittenMoment? start)
{
    // The medians from which an interval is on a meter, or in days, and a job's length in minutes.
    private const double LeastKm = 1000;
    private const double LeastHours = 100;
    private const double LeastDays = 25;
    private const double LeastMinutes = 15;

    // How far from the start a spreadsheet's date may fall, beside a meter and without one.
    private const int YearsBesideMeter = 5;
    private const int YearsAlone = 10;

    private bool CountsHours =>
        columns.Exists(
            other => other.Words.Measure == HeaderMeasure.Hours && other.Role != HeaderRole.Length)
        && !columns.Exists(other => other.Words.Measure == HeaderMeasure.Distance);

    private HeaderMeasure Meter => CountsHours ? HeaderMeasure.Hours : HeaderMeasure.Distance;

    public void Settle(FleetColumn column)
    {
        if (column.Role is HeaderRole.None or HeaderRole.Cost or HeaderRole.Derived) return;
        if (column.Measure == HeaderMeasure.Meter)
        {
            column.Measure = Meter;
        }
        else if (column.LacksMeasure)
        {
            var numbers = column.Content.Texts.Where(
                text => NumberText.Parse(text) is { Unit: null })
                .Select(ColumnContent.NumberOf).OfType<double>().Where(number => number != 0)
                .Order().ToList();
            (column.Measure, column.Unit) = Guess(column, numbers);
            column.IsGuessed |= numbers.Count > 0 && column.UnitColumns.Count == 0
                && column.Measure != HeaderMeasure.Date;
        }
    }

    private (HeaderMeasure Measure, string? Unit) Guess(FleetColumn column, List<double> numbers)
    {
        var median = numbers.Count > 0 ? numbers[numbers.Count / 2] : 0;
        var saysNothing = column.Measure == HeaderMeasure.None;
        return column.Role switch
        {
            // "Labour" alone is as often money as time.
            HeaderRole.Length when saysNothing && column.Says("labour", "labor") =>
                (HeaderMeasure.None, null),
            HeaderRole.Length =>
                (HeaderMeasure.Hours, median >= LeastMinutes ? "minutes" : "hours"),
            HeaderRole.Every when saysNothing && median >= (CountsHours ? LeastHours : LeastKm) =>
                (Meter, null),
            HeaderRole.Every => (HeaderMeasure.Span, median >= LeastDays ? "days" : "months"),
            HeaderRole.Last or HeaderRole.Due or HeaderRole.Expiry =>
                (AreReadings(numbers) ? Meter : HeaderMeasure.Date, null),
            _ => (HeaderMeasure.None, null),
        };
    }

    /// <summary>
    /// Under a header such as "Next service", they may also be days or a spreadsheet's dates.
    /// </summary>
    /// <param name="numbers">In rising order.</param>
    private bool AreReadings(List<double> numbers)
    {
        if (numbers.TrueForAll(number => DateText.Parse($"{number}") is not null)) return false;
        if (numbers[^1] <= CellReader.LongestPlan) return CountsHours && hasWrittenDates;
        if (numbers[0] < CellReader.FirstSerial || numbers[^1] > CellReader.LastSerial) return true;
        var hasMeter = columns.Exists(other => other.Words.Measure >= HeaderMeasure.Distance);
        var years = numbers.Max(
            number => Math.Abs(DateText.FromSerial(number).Local.Year - start?.Local.Year ?? 0));
        return hasMeter ? hasWrittenDates || years > YearsBesideMeter : years > YearsAlone;
    }
}
