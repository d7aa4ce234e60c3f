using static Replan.Formats.FleetColumns;

namespace Replan.Formats;

/// <summary>
/// Settles what the columns of dates, readings, intervals, hours and costs hold: by the header's words, and where those
/// leave it open, by the cells and the columns around them.
/// </summary>
/// <param name="hasServiceColumn">Whether a row names its service, so that no header does.</param>
/// <param name="start">Tells the dates of past work from those of work to come.</param>
internal sealed class ColumnRoles(List<FleetColumn> columns, bool hasServiceColumn, bool hasVehicleColumn, WrittenMoment? start)
{
    // No job takes more hours than this, and no meter that is worth noting reads fewer.
    private const double LongestJob = 60;

    private readonly List<FleetColumn> _open = columns.FindAll(column => column.Column is null);

    /// <summary>The column for a role and a measure, or null if they make no sense together.</summary>
    public static Column? ColumnFor(HeaderRole role, HeaderMeasure measure, string? unit) => (role, measure) switch
    {
        (HeaderRole.Last, HeaderMeasure.Date) => LastDone,
        (HeaderRole.Last, HeaderMeasure.Distance) => LastKm,
        (HeaderRole.Last, HeaderMeasure.Hours) => LastHours,
        (HeaderRole.Due, HeaderMeasure.Date) or (HeaderRole.Left, HeaderMeasure.Span) => Due,
        (HeaderRole.Due or HeaderRole.Expiry, HeaderMeasure.Distance) => DueKm,
        (HeaderRole.Due or HeaderRole.Expiry, HeaderMeasure.Hours) => DueHours,
        (HeaderRole.Expiry, HeaderMeasure.Date) => Deadline,
        (HeaderRole.Dated, HeaderMeasure.Date) => JobDate,
        (HeaderRole.Left, HeaderMeasure.Distance) => KmLeft,
        (HeaderRole.Every, HeaderMeasure.Span) => Measures.Ratio(unit, "months") is null ? EveryDays : EveryMonths,
        (HeaderRole.Every, HeaderMeasure.Distance) => EveryKm,
        (HeaderRole.Every, HeaderMeasure.Hours) => EveryHours,
        (HeaderRole.Current, HeaderMeasure.Date) => ReadOn,
        (HeaderRole.Current, HeaderMeasure.Distance) => Odometer,
        (HeaderRole.Current, HeaderMeasure.Hours) => EngineHours,
        (HeaderRole.Usage, HeaderMeasure.Distance) => KmPerDay,
        (HeaderRole.Usage, HeaderMeasure.Hours) => HoursPerDay,
        (HeaderRole.Length, HeaderMeasure.Span) => Days,
        (HeaderRole.Length, HeaderMeasure.Hours) => JobHours,
        (HeaderRole.Cost, HeaderMeasure.None) => Cost,
        _ => null,
    };

    /// <param name="repeatsJobs">Whether the rows are jobs done, although the header of their dates says "last".</param>
    public void Settle(Func<FleetColumn, bool> repeatsJobs, bool isNamedForWork)
    {
        var units = _open.FindAll(column => column.Content.HasUnits && !column.Says("threshold", "soon", "fuel"));
        _open.RemoveAll(column => units.Contains(column) || !MayHoldFacts(column));
        _open.ForEach(SettleDate);
        if (_open.Find(column => column is { Role: HeaderRole.Last, Measure: HeaderMeasure.Date, Service: null }) is { } last
            && (last.Says("done", "completed", "completion", "performed") && !last.Says("last") || repeatsJobs(last)))
        {
            last.Role = HeaderRole.Dated;
        }

        if (!hasServiceColumn && !isNamedForWork) SettleMeterLog();
        _open.ForEach(SettleRole);
        foreach (var column in _open)
        {
            column.UnitColumns = UnitColumnsOf(column, units);
            SettleMeasure(column);
        }

        Assign();
        foreach (var unit in _open.Where(column => column.Column is not null).SelectMany(column => column.UnitColumns))
        {
            unit.Column = UnitOfAnother;
            unit.IsExact = true;
        }
    }

    private bool Has(HeaderRole role, string? service = null) =>
        _open.Exists(column => column.Role == role && column.Service == service);

    private bool MayHoldFacts(FleetColumn column)
    {
        if (column.IsMapped || column.IsExact) return true;
        var content = column.Content;
        if (column.Role == HeaderRole.Derived || column.Header.Contains('%')) return false;
        if (content.HasWords && !content.Mostly(text => IntervalText.Parts(text).Count > 0) && content.Dates.Count == 0) return false;
        if (column.Service is not { } service) return true;
        if (hasServiceColumn || !hasVehicleColumn || ServiceNames.IsPaperwork(service)) return false;
        return ServiceNames.IsWork(service) || columns.Exists(other => other.Service == service
            && other.Role is HeaderRole.Last or HeaderRole.Due or HeaderRole.Expiry && other.Content.HasDates);
    }

    /// <summary>A column of dates whose header does not say whether they are past or to come.</summary>
    private void SettleDate(FleetColumn column)
    {
        if (column.Words.IsMeterDate && column.Role != HeaderRole.Due && !column.Words.SpeaksOfWork)
        {
            column.Role = HeaderRole.Current;
            column.Measure = HeaderMeasure.Date;
            return;
        }

        var isTime = column.Measure == HeaderMeasure.Span && column.Words.Unit is null;
        if (column.Content.HasDates && (column.Measure == HeaderMeasure.None || isTime)) column.Measure = HeaderMeasure.Date;
        if (column.Measure != HeaderMeasure.Date) return;
        var isInService = string.Join(' ', column.Words.Words) is var phrase
            && (phrase.Contains("in service") || phrase.Contains("of service date") || phrase.StartsWith("out of", StringComparison.Ordinal));
        if (isInService || column.Says("updated")) column.Role = HeaderRole.Derived;
        if (column.Role != HeaderRole.None) return;
        if (column.Service is null && (column.Words.SpeaksOfWork || column.Says("date", "dt", "when", "timestamp", "datetime")))
        {
            column.Role = Has(HeaderRole.Last) && _open.Exists(IsLastDate) ? HeaderRole.Derived : HeaderRole.Dated;
        }
        else if (column.Service is { } service)
        {
            var dates = column.Content.Dates;
            var ahead = dates.Count(date => (date.DayFirst ?? date.MonthFirst)?.Local >= start?.Local);
            var isDue = Has(HeaderRole.Last, service) || (!Has(HeaderRole.Due, service) && 4 * ahead > dates.Count);
            column.Role = isDue ? HeaderRole.Due : HeaderRole.Last;
            column.IsGuessed = true;
        }

        static bool IsLastDate(FleetColumn other) => other is { Role: HeaderRole.Last, Service: null, Content.HasDates: true };
    }

    /// <summary>Beside a meter and no word of any service, "Date" is the day of the reading.</summary>
    private void SettleMeterLog()
    {
        var hasMeter = _open.Exists(column => column.Measure >= HeaderMeasure.Distance);
        var isFuelLog = columns.Exists(column => column.Says("litres", "liters", "gallons", "fuel", "mpg"));
        foreach (var column in _open.Where(column => column is { Role: HeaderRole.Dated, Words.SpeaksOfWork: false }))
        {
            if (column.Words.Role == HeaderRole.Last || (Has(HeaderRole.Cost) && !isFuelLog)) continue;
            column.Role = hasMeter ? HeaderRole.Current : HeaderRole.Derived;
        }
    }

    /// <summary>A column of numbers whose header gives a measure and no role, such as "Miles" or "Hours".</summary>
    private void SettleRole(FleetColumn column)
    {
        var isProgramme = !hasVehicleColumn && !_open.Exists(other => other.Measure == HeaderMeasure.Date);
        var isMeter = column.Measure >= HeaderMeasure.Distance;
        var isOfWork = hasServiceColumn || column.Words.SpeaksOfWork;
        if (column.Role == HeaderRole.Last && isMeter && !isOfWork && !column.IsMapped && !HasDateOfWork())
        {
            column.Role = HeaderRole.Current;
        }

        var isShort = column.Content.Median <= LongestJob;
        if (column.Role == HeaderRole.Current && column.Measure == HeaderMeasure.Hours && column.Says("actual") && isShort)
        {
            column.Role = HeaderRole.Length;
        }

        if (column.Role != HeaderRole.None) return;
        var hasIntervals = column.Content.Mostly(text => IntervalText.Parts(text).Count > 0);
        var isEngine = column.Says("engine", "meter", "operating", "hourmeter");
        var isMinutes = Measures.Ratio(column.Words.Unit, "h") < 1;
        column.Role = column.Measure switch
        {
            HeaderMeasure.None when hasIntervals && (isProgramme || column.Says("schedule")) => HeaderRole.Every,
            HeaderMeasure.None or HeaderMeasure.Date => HeaderRole.None,
            HeaderMeasure.Hours when isMinutes || (isShort && !isEngine && (isOfWork || Has(HeaderRole.Dated))) =>
                HeaderRole.Length,
            HeaderMeasure.Span => RoleOfSpan(column, isProgramme, isOfWork),
            _ when isProgramme => HeaderRole.Every,
            _ when column.Service is null && Has(HeaderRole.Dated) => HeaderRole.Last,
            _ when column.Words.SpeaksOfWork => GuessReading(column),
            _ => HeaderRole.Current,
        };
    }

    private bool HasDateOfWork() => _open.Exists(other =>
        other is { Role: HeaderRole.Last or HeaderRole.Dated or HeaderRole.Due or HeaderRole.Every, Service: null });

    private static HeaderRole RoleOfSpan(FleetColumn column, bool isProgramme, bool isOfWork)
    {
        if (!isOfWork || column.Says("year")) return HeaderRole.None;
        var unit = column.Words.Unit;
        var isInterval = unit is null
            ? column.Content.Mostly(text => IntervalText.Parts(text).Exists(part => !(Measures.Ratio(part.Unit, "day") <= 1)))
            : Measures.Ratio(unit, "day") != 1 || column.Content.Median >= 14;
        return !isInterval ? HeaderRole.Length : isProgramme || column.Words.SpeaksOfWork ? HeaderRole.Every : HeaderRole.None;
    }

    /// <summary>"Oil change mileage" may be its interval, or the reading at which it was done or is due.</summary>
    private HeaderRole GuessReading(FleetColumn column)
    {
        column.IsGuessed = true;
        var numbers = column.Content.Numbers;
        var meter = _open.Find(other => other is { Service: null, Words.SpeaksOfWork: false, Measure: >= HeaderMeasure.Distance });
        var isRound = numbers.Count > 0 && numbers.All(number => number % 50 == 0);
        var isAlike = numbers.Distinct().Count() <= Math.Max(1, numbers.Count / 4);
        if (isRound && isAlike && column.Content.Median < (meter?.Content.Median ?? 0) / 2) return HeaderRole.Every;
        if (meter is null) return Has(HeaderRole.Due, column.Service) && !Has(HeaderRole.Last, column.Service) ? HeaderRole.Due : HeaderRole.Last;
        return numbers.Sum() / Math.Max(1, numbers.Count) > meter.Content.Numbers.DefaultIfEmpty().Average()
            && !Has(HeaderRole.Last, column.Service)
                ? HeaderRole.Due
                : HeaderRole.Last;
    }

    /// <summary>Those that share its role or a word of its header come first, then the nearest.</summary>
    private static List<FleetColumn> UnitColumnsOf(FleetColumn column, List<FleetColumn> units)
    {
        if (column.Words.Unit is not null || column.Measure == HeaderMeasure.Date || column.Role == HeaderRole.Cost) return [];
        var isLength = column.Role == HeaderRole.Length;
        return [.. units
            .Where(unit => unit.Service is null || unit.Service == column.Service || !ServiceNames.IsWork(unit.Service))
            .Where(unit => isLength ? unit.Role == HeaderRole.Length || unit.Index == column.Index + 1 : unit.Role != HeaderRole.Length)
            .Where(unit => unit.Content.Texts.Any(text => UnitFits(column, unit, Measures.UnitIn(text))))
            .OrderByDescending(unit => unit.Words.Words.Intersect(column.Words.Words).Count())
            .ThenBy(unit => Math.Abs(unit.Index - column.Index - 0.5))];
    }

    /// <summary>Whether a unit that another column gives can be this one's.</summary>
    public static bool UnitFits(FleetColumn column, FleetColumn source, string? unit)
    {
        if (unit is null) return false;
        var measure = MeasureOf(unit);
        if (column.Role == HeaderRole.Length) return measure != HeaderMeasure.Distance;
        return column.Words.Measure switch
        {
            HeaderMeasure.None => column.Role == HeaderRole.Every ? source.Words.Measure < HeaderMeasure.Distance || measure != HeaderMeasure.Span
                : measure != HeaderMeasure.Span,
            HeaderMeasure.Meter => measure != HeaderMeasure.Span,
            HeaderMeasure.Distance => measure == HeaderMeasure.Distance
                || (measure == HeaderMeasure.Hours && source.Words.Measure >= HeaderMeasure.Distance),
            var own => measure == own,
        };
    }

    public static HeaderMeasure MeasureOf(string unit) =>
        Measures.Ratio(unit, "km") is not null ? HeaderMeasure.Distance
        : Measures.Ratio(unit, "h") <= 1 ? HeaderMeasure.Hours
        : HeaderMeasure.Span;

    /// <summary>The measure of the plain numbers in a column whose header gives none.</summary>
    private void SettleMeasure(FleetColumn column)
    {
        var isOpen = column.Measure is HeaderMeasure.None or HeaderMeasure.Meter
            || (column.Measure == HeaderMeasure.Span && column.Words.Unit is null);
        if (!isOpen || column.Role is HeaderRole.None or HeaderRole.Cost or HeaderRole.Derived) return;
        var plain = column.Content.Texts.Where(text => NumberText.Parse(text) is { Unit: null })
            .Select(ColumnContent.NumberOf).OfType<double>().Where(number => number != 0).Order().ToList();
        var median = plain.Count > 0 ? plain[plain.Count / 2] : 0;
        var countsHours = _open.Exists(other => other.Words.Measure == HeaderMeasure.Hours && other.Role != HeaderRole.Length)
            && !_open.Exists(other => other.Words.Measure == HeaderMeasure.Distance);
        var meter = countsHours ? HeaderMeasure.Hours : HeaderMeasure.Distance;
        var wasMeter = column.Measure == HeaderMeasure.Meter;
        (HeaderMeasure Measure, string? Unit) guess = column.Role switch
        {
            _ when wasMeter => (meter, null),

            // "Labour" alone is as often money as time.
            HeaderRole.Length when column.Says("labour", "labor") && column.Measure == HeaderMeasure.None => (HeaderMeasure.None, null),
            HeaderRole.Length => (HeaderMeasure.Hours, median >= 15 ? "minutes" : "hours"),
            HeaderRole.Every when column.Measure == HeaderMeasure.None && median >= (countsHours ? 100 : 1000) => (meter, null),
            HeaderRole.Every => (HeaderMeasure.Span, median <= 24 ? "months" : "days"),
            HeaderRole.Last or HeaderRole.Due or HeaderRole.Expiry => (AreReadings(plain, countsHours) ? meter : HeaderMeasure.Date, null),
            _ => (HeaderMeasure.None, null),
        };
        column.Measure = guess.Measure;
        column.Unit = guess.Unit;
        column.IsGuessed |= plain.Count > 0 && column.UnitColumns.Count == 0 && !wasMeter && guess.Measure != HeaderMeasure.Date;
    }

    /// <summary>Whether the numbers under a header such as "Next service" are readings, not days or a spreadsheet's dates.</summary>
    private bool AreReadings(List<double> numbers, bool countsHours)
    {
        if (numbers.Count == 0 || numbers.TrueForAll(number => number is >= 19_000_000 and < 21_000_000)) return false;
        var hasWrittenDates = columns.Exists(other => other.Content.HasDates);
        var hasMeter = _open.Exists(other => other.Words.Measure >= HeaderMeasure.Distance);
        if (numbers[^1] <= CellReader.LongestPlan) return countsHours && hasWrittenDates;
        if (numbers[0] < CellReader.FirstSerial || numbers[^1] > CellReader.LastSerial) return true;
        var isFar = start is not null && numbers.Exists(
            number => Math.Abs(DateText.FromSerial(number).Local.Year - start.Local.Year) > (hasMeter ? 5 : 10));
        return isFar || (hasMeter && hasWrittenDates);
    }

    /// <summary>Gives each service at most one column of each meaning: a mapped one, then an exact one, then the first.</summary>
    private void Assign()
    {
        var taken = new HashSet<(string?, Column)>();
        var ranked = _open.OrderBy(column => !column.IsMapped).ThenBy(column => column.Content.IsEmpty)
            .ThenBy(column => column.Role == HeaderRole.Left).ThenBy(column => !column.IsExact)
            .ThenBy(column => column.Words.Role == HeaderRole.None).ThenBy(RankOf);
        foreach (var column in ranked)
        {
            var meant = ColumnFor(column.Role, column.Measure, column.Unit ?? column.Words.Unit);
            if (meant is null || (column.Service is not null && FleetTables.VehicleFacts.Contains(meant))) continue;
            var isOpen = column.UnitColumns.Count > 0;
            if (meant == KmLeft && taken.Contains((column.Service, DueKm))) continue;
            if (!taken.Add((column.Service, meant)) && !isOpen) continue;
            column.Column = meant;
            column.IsExact = column.IsMapped || HeaderNames.WithAndWithoutRemark(column.Meaning).Any(meant.Keys.Contains);
        }

        int RankOf(FleetColumn column) => column.Says("total") && column.Role == HeaderRole.Cost ? -1
            : Array.IndexOf(ColumnFor(column.Role, column.Measure, column.Words.Unit)?.Keys ?? [], CellText.Key(column.Meaning));
    }
}
