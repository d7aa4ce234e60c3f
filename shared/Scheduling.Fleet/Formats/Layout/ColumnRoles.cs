namespace Replan.Scheduling.Fleet.Formats;

using Replan.Importing;
using static FleetColumns;

/// <summary>
/// Settles what the columns of dates, readings, intervals, hours and costs hold: by the header's
/// words, and where those leave it open, by the cells and the columns around them.
/// </summary>
/// <param name="columns">
/// With those that name the vehicle, its class and the service marked.
/// </param>
internal sealed class ColumnRoles(
    Grid grid, List<FleetColumn> columns, JobRepeats repeats, WrittenMoment? start)
{
    // No job takes more hours than this, and no meter that is worth noting reads fewer.
    private const double LongestJob = 60;

    // Under "Days", fewer are the length of a job, and more its interval.
    private const double ShortestInterval = 14;

    private readonly List<FleetColumn> _open = columns.FindAll(column => column.Column is null);
    private readonly bool _namesService =
        columns.Exists(column => column.Column == Service || column.Column == Ticked);
    private readonly bool _namesVehicle =
        columns.Exists(column => column.Column == Vehicle || column.Column == Model);

    private bool IsProgramme =>
        !_namesVehicle && !_open.Exists(column => column.Measure == HeaderMeasure.Date);

    public void Settle()
    {
        var units = _open.FindAll(UnitColumns.IsOne);
        _open.RemoveAll(column => units.Contains(column) || !MayHoldFacts(column));

        var dates = new DateRoles(_open, start);
        _open.ForEach(dates.Settle);
        dates.SettleHistory(repeats.ByDate);
        var isOfFuel =
            columns.Exists(column => column.Says("litres", "liters", "gallons", "fuel", "mpg"));
        if (!_namesService && !ServiceNames.IsWork(grid.Name)) dates.SettleMeterLog(isOfFuel);

        _open.ForEach(CorrectRole);
        foreach (var column in _open.Where(column => column.Role == HeaderRole.None))
        {
            column.Role = RoleOf(column);
        }

        var numbers =
            new PlainNumbers(_open, columns.Exists(column => column.Content.HasDates), start);
        foreach (var column in _open)
        {
            column.UnitColumns = UnitColumns.Of(column, units);
            numbers.Settle(column);
        }

        ColumnMeanings.Assign(_open);
        foreach (var unit in _open.Where(column => column.Column is not null)
            .SelectMany(column => column.UnitColumns))
        {
            unit.Column = UnitOfAnother;
            unit.IsExact = true;
        }
    }

    private static bool HasIntervals(FleetColumn column) =>
        column.Content.Mostly(text => IntervalText.Parts(text).Count > 0);

    private bool Has(HeaderRole role, string? service = null) =>
        _open.Exists(column => column.Role == role && column.Service == service);

    private bool MayHoldFacts(FleetColumn column)
    {
        if (column.IsMapped || column.IsExact) return true;
        if (column.Role == HeaderRole.Derived || column.Header.Contains('%')) return false;
        if (column.Content is { HasWords: true, Dates.Count: 0 } && !HasIntervals(column))
        {
            return false;
        }

        if (column.Service is not { } service) return true;
        var hasOwner = _namesVehicle || columns.Exists(other => other.Column == Class);
        if (_namesService || !hasOwner || ServiceNames.IsPaperwork(service)) return false;
        return ServiceNames.IsWork(service) || columns.Exists(other => other.Service == service
            && other is
            {
                Role: HeaderRole.Last or HeaderRole.Due or HeaderRole.Expiry,
                Content.HasDates: true
            });
    }

    /// <summary>
    /// Alone, "Last odometer" is the latest reading. "Actual hours" may be a job's.
    /// </summary>
    private void CorrectRole(FleetColumn column)
    {
        var isOfWork = _namesService || column.Words.SpeaksOfWork || _open.Exists(other =>
            other is { Service: null, Measure: < HeaderMeasure.Distance }
                and
            {
                Role: HeaderRole.Last or HeaderRole.Dated or HeaderRole.Due
                    or HeaderRole.Every
            });
        if (column is { Role: HeaderRole.Last, Measure: >= HeaderMeasure.Distance, IsMapped: false }
            && !isOfWork)
        {
            column.Role = HeaderRole.Current;
        }

        if (column is { Measure: HeaderMeasure.Hours, Content.Median: <= LongestJob }
            && column.Says("actual"))
        {
            column.Role = HeaderRole.Length;
        }
    }

    /// <summary>
    /// Of a column whose header gives a measure and no role, such as "Miles" or "Hours".
    /// </summary>
    private HeaderRole RoleOf(FleetColumn column)
    {
        var isOfWork = _namesService || column.Words.SpeaksOfWork;
        return column.Measure switch
        {
            HeaderMeasure.None when HasIntervals(column)
                && (IsProgramme || column.Says("schedule")) =>
                HeaderRole.Every,
            HeaderMeasure.None or HeaderMeasure.Date => HeaderRole.None,
            HeaderMeasure.Hours when IsLengthOfJob(column, isOfWork) => HeaderRole.Length,
            HeaderMeasure.Span =>
                isOfWork && !column.Says("year") ? RoleOfSpan(column) : HeaderRole.None,
            _ when repeats.IsUndatedHistory(column) => HeaderRole.Last,
            _ when IsProgramme => HeaderRole.Every,
            _ when column.Service is null && Has(HeaderRole.Dated) => HeaderRole.Last,
            _ when column.Words.SpeaksOfWork => GuessReading(column),
            _ => HeaderRole.Current,
        };
    }

    private bool IsLengthOfJob(FleetColumn column, bool isOfWork) =>
        Measures.Ratio(column.Words.Unit, "h") < 1
        || (column.Content.Median <= LongestJob && (isOfWork || Has(HeaderRole.Dated))
            && !column.Says("engine", "meter", "operating", "hourmeter"));

    private HeaderRole RoleOfSpan(FleetColumn column)
    {
        var isInterval = column.Words.Unit is { } unit
            ? IsLong(unit) || column.Content.Median >= ShortestInterval
            : column.Content.Mostly(
                text => IntervalText.Parts(text).Exists(part => IsLong(part.Unit)));
        if (!isInterval) return HeaderRole.Length;
        return IsProgramme || column.Words.SpeaksOfWork ? HeaderRole.Every : HeaderRole.None;

        static bool IsLong(string unit) => Measures.Ratio(unit, "day") is null or > 1;
    }

    /// <summary>
    /// "Oil change mileage" may be its interval, or the reading at which it was done or is due.
    /// </summary>
    private HeaderRole GuessReading(FleetColumn column)
    {
        column.IsGuessed = true;
        var numbers = column.Content.Numbers;
        var meter = _open.Find(
            other => other is { Words.SpeaksOfWork: false, Measure: >= HeaderMeasure.Distance });
        var isRound = numbers.Count > 0 && numbers.All(number => number % 50 == 0);
        var isAlike = numbers.Distinct().Count() <= Math.Max(1, numbers.Count / 4);
        if (isRound && isAlike && column.Content.Median < meter?.Content.Median / 2)
        {
            return HeaderRole.Every;
        }

        if (Has(HeaderRole.Last, column.Service)) return HeaderRole.Last;
        var isAhead = meter is null
            ? Has(HeaderRole.Due, column.Service)
            : numbers.DefaultIfEmpty().Average() > meter.Content.Numbers.DefaultIfEmpty().Average();
        return isAhead ? HeaderRole.Due : HeaderRole.Last;
    }
}
