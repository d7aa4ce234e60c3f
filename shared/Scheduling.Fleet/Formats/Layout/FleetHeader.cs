namespace Replan.Scheduling.Fleet.Formats;

using Replan.Importing;

/// <summary>
/// What a column says of a service or vehicle. Where two columns say the same, the earlier role
/// wins.
/// </summary>
internal enum HeaderRole
{
    None,
    Last,
    Due,
    Expiry,
    Every,
    Current,
    Usage,

    /// <summary>The days or distance still to go.</summary>
    Left,

    /// <summary>The day of a job, which may be past or to come.</summary>
    Dated,
    Length,
    Cost,

    /// <summary>A figure that follows from others, or sets a reminder.</summary>
    Derived,
}

internal enum HeaderMeasure
{
    None,
    Date,

    /// <summary>Days, weeks, months or years.</summary>
    Span,
    Distance,
    Hours,

    /// <summary>A meter that may count either distance or hours.</summary>
    Meter,
}

/// <summary>
/// A fleet header taken apart by its words: "Last oil change (miles)" is the last distance of "Oil
/// change".
/// </summary>
internal sealed record FleetHeader(HeaderRole Role, HeaderMeasure Measure)
{
    // In order of precedence: "Service interval due" is an interval.
    private static readonly (HeaderRole Role, HashSet<string> Words)[] Roles =
    [
        (HeaderRole.Derived, CellText.Set("since overdue threshold soon alert warning warn lead "
            + "advance notice percent status running driven travelled traveled variance difference "
            + "diff over by notes note comments id count score")),
        (HeaderRole.Left, CellText.Set("left remaining remain until till togo")),
        (HeaderRole.Cost, CellText.Set("cost costs price amount charge fee spend")),
        (HeaderRole.Length, CellText.Set("duration labour labor takes length downtime")),
        (HeaderRole.Every, CellText.Set(
            "every interval intervals frequency freq cycle repeat repeats recurrence recurring "
            + "periodicity")),
        (HeaderRole.Expiry,
            CellText.Set(
                "expiry expires expire expiration exp expiring renewal deadline valid validity")),
        (HeaderRole.Due, CellText.Set("due next scheduled planned target upcoming")),
        (HeaderRole.Last,
            CellText.Set(
                "last previous prev prior latest recent done completed completion performed "
                + "carried")),
        (HeaderRole.Current, CellText.Set("current actual present now today todays live")),
    ];

    private static readonly Dictionary<string, string> Participles = new()
    {
        ["serviced"] = "service",
        ["changed"] = "change",
        ["inspected"] = "inspection",
        ["replaced"] = "replacement",
        ["rotated"] = "rotation",
        ["tested"] = "test",
        ["checked"] = "check",
        ["maintained"] = "maintenance",
        ["repaired"] = "repair",
    };

    private static readonly Dictionary<string, string> Rates = new()
    {
        ["daily"] = "day",
        ["weekly"] = "week",
        ["monthly"] = "month",
        ["yearly"] = "year",
        ["annual"] = "year",
    };

    private static readonly HashSet<string> DateWords =
        CellText.Set("date dt when timestamp datetime updated");
    private static readonly HashSet<string> DistanceWords =
        CellText.Set("mileage milage odometer odo odom distance kilometrage speedo");
    private static readonly HashSet<string> HourWords = CellText.Set("hourmeter hobbs smr smu");
    private static readonly HashSet<string> MeterWords = CellText.Set("meter reading usage");
    private static readonly HashSet<string> GenericWords =
        CellText.Set("service servicing svc serv pm maintenance maint job repair work");

    private static readonly HashSet<string> Fillers = CellText.Set(
        "of the in at on to go as or is for out most value primary vehicle asset unit units "
        + "estimated "
        + "est approx expected predicted projected forecast recommended standard std preventive "
        + "preventative routine total known average avg mean per time reminder entry record "
        + "recorded "
        + "read order invoice number type uom typical wo legal");

    /// <summary>Null where the header names no service, or only says "service" or "PM".</summary>
    public string? Service { get; init; }

    /// <summary>
    /// Whether it speaks of work at all, as "Last service km" does and "Last reading" does not.
    /// </summary>
    public bool SpeaksOfWork { get; init; }

    /// <summary>Whether it names both a date and a meter, as "Odometer date" does.</summary>
    public bool IsMeterDate { get; init; }

    /// <summary>The unit that it names.</summary>
    public string? Unit { get; init; }

    /// <summary>The span of a usage: day, week, month or year.</summary>
    public string? Per { get; init; }

    public IReadOnlyList<string> Words { get; init; } = [];

    public bool HasMeaning =>
        Role is not (HeaderRole.None or HeaderRole.Derived) || Measure != HeaderMeasure.None;

    public static FleetHeader Of(string header)
    {
        var written = WordsOf(header);

        // Fleet systems call the odometer "Meter 1".
        if (written is [.., var before, "1"] && MeterWords.Contains(before.ToLowerInvariant()))
        {
            written.Remove("1");
        }

        var words = written.ConvertAll(word => word.ToLowerInvariant());
        var stated = HeaderUnit.Of(header, "km");

        // The "month" of "6 month service" is part of a name.
        var free = words.Where((_, index) => !IsCounted(words, index)).ToList();
        var unit = free.FindLast(
            word => IsUnit(word) && !word.Equals(stated.Per, StringComparison.OrdinalIgnoreCase));
        var meter = MeterOf(free, unit);
        var name = written.Where(
            (_, index) => IsCounted(words, index) || IsNamePart(words[index], words))
            .Select(word => Participles.GetValueOrDefault(word.ToLowerInvariant(), word)).ToList();
        var isGeneric = name.TrueForAll(word => GenericWords.Contains(word.ToLowerInvariant()));
        if (meter != HeaderMeasure.None && UsagePer(stated, name) is { } per)
        {
            return new(HeaderRole.Usage, meter) { Unit = unit, Per = per, Words = words };
        }

        if (words is ["read", "on"])
        {
            return new(HeaderRole.Current, HeaderMeasure.Date) { Words = words };
        }

        var hasDate = free.Exists(DateWords.Contains);
        var measure = MeasureOf(hasDate, meter, hasSpan: unit is not null || free.Contains("time"));
        return new(RoleOf(free), measure)
        {
            Service = isGeneric ? null : ServiceNames.Tidy(string.Join(' ', name)),
            SpeaksOfWork = name.Count > 0,
            IsMeterDate = hasDate && meter != HeaderMeasure.None,
            Unit = measure == HeaderMeasure.None ? null : unit,
            Words = words,
        };
    }

    /// <summary>A header with both a date and a meter, as "Odometer date", has neither.</summary>
    private static HeaderMeasure MeasureOf(bool hasDate, HeaderMeasure meter, bool hasSpan)
    {
        if (hasDate) return meter == HeaderMeasure.None ? HeaderMeasure.Date : HeaderMeasure.None;
        if (meter != HeaderMeasure.None) return meter;
        return hasSpan ? HeaderMeasure.Span : HeaderMeasure.None;
    }

    /// <summary>Of a remark in brackets, only the words with a meaning count.</summary>
    private static List<string> WordsOf(string header)
    {
        var remark = header.IndexOfAny(['(', '[']);
        if (remark < 1) return [.. CellText.Words(header)];
        var known = CellText.Words(header[remark..]).Where(word =>
            IsUnit(word.ToLowerInvariant()) || ServiceNames.IsWork(word)
                || word.ToLowerInvariant() is "last" or "next" or "due");
        return [.. CellText.Words(header[..remark]), .. known];
    }

    private static HeaderRole RoleOf(List<string> words)
    {
        var phrase = string.Join(' ', words);
        if (phrase.Contains("valid until") || phrase.Contains("valid till"))
        {
            return HeaderRole.Expiry;
        }

        if (phrase.Contains("due by")) return HeaderRole.Due;
        if (words.Contains("to")
            && words.Exists(word => word is "go" or "next" or "due" or "service"))
        {
            return HeaderRole.Left;
        }

        if (phrase.Contains("due in ") && words.Exists(IsUnit) && words.Contains("days"))
        {
            return HeaderRole.Left;
        }

        var role = Array.Find(Roles, role => words.Exists(role.Words.Contains)).Role;
        return role == HeaderRole.None && words.Exists(Participles.ContainsKey)
            ? HeaderRole.Last
            : role;
    }

    private static HeaderMeasure MeterOf(List<string> words, string? unit)
    {
        if (Measures.Ratio(unit, "km") is not null) return HeaderMeasure.Distance;
        if (Measures.Ratio(unit, "h") <= 1 || words.Exists(HourWords.Contains))
        {
            return HeaderMeasure.Hours;
        }

        if (words.Exists(DistanceWords.Contains)) return HeaderMeasure.Distance;
        return words.Exists(MeterWords.Contains) ? HeaderMeasure.Meter : HeaderMeasure.None;
    }

    private static string? UsagePer(HeaderUnit stated, List<string> name) => name switch
    {
        [] when Measures.RoughRatio("day", stated.Per ?? "") is not null => stated.Per,
        [var word] => Rates.GetValueOrDefault(word.ToLowerInvariant()),
        _ => null,
    };

    private static bool IsUnit(string word) =>
        (word.Length > 1 || word == "h") && word is not ("second" or "ms")
            && Measures.IsTimeOrDistance(word);

    private static bool IsCounted(List<string> words, int index) =>
        index > 0 && index < words.Count - 1 && char.IsDigit(words[index - 1][0])
            && IsUnit(words[index]);

    private static bool IsNamePart(string word, List<string> words)
    {
        var isOfHours = word is "engine" or "operating" or "run"
            && words.Exists(other => Measures.Ratio(other, "h") == 1);
        if (isOfHours && !words.Contains("oil")) return false;
        return !IsUnit(word) && !Fillers.Contains(word) && !DateWords.Contains(word)
            && !DistanceWords.Contains(word)
            && !HourWords.Contains(word) && !MeterWords.Contains(word)
            && !(word.Length == 3 && Measures.IsCurrency(word))
            && !Array.Exists(Roles, role => role.Words.Contains(word));
    }
}
