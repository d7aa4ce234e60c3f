using System.Globalization;
using System.Text.RegularExpressions;
using NodaTime;

namespace Replan.Importing;

/// <summary>
/// A date, a time of day or both as people write them, under each order of day and month that makes
/// sense of it.
/// </summary>
/// <param name="IsTelling">
/// False where even a single reading is no proof of the order, as in 27-01-29.
/// </param>
internal sealed partial record DateText(
    WrittenMoment? DayFirst, WrittenMoment? MonthFirst, bool IsTelling = true)
{
    private const int LongestText = 60;

    /// <summary>A year of two digits from this on is in the 1900s.</summary>
    private const int FirstOldYear = 70;

    // English, German, French, Spanish, Italian, Dutch and Portuguese. A word names a month if it
    // opens one of its names.
    private static readonly string[][] Months = [.. new[]
    {
        "january januar jänner janvier enero gennaio januari janeiro",
        "february februar février febrero febbraio februari fevereiro",
        "march märz mrz mars marzo maart mrt março",
        "april avril abril aprile",
        "may mai mayo maggio mei maio",
        "june juni juin junio giugno junho",
        "july juli juillet julio luglio julho",
        "august août agosto augustus",
        "september septembre septiembre settembre setembro",
        "october oktober octobre octubre ottobre outubro",
        "november novembre noviembre novembro",
        "december dezember décembre diciembre dicembre dezembro",
    }.Select(names => names.Split(' '))];

    /// <summary>
    /// What it shows of its writer's habit: true for day first, false for month first, null for
    /// nothing.
    /// </summary>
    public bool? ShowsDayFirst => this switch
    {
        { IsTelling: false } => null,
        { MonthFirst: null } => true,
        { DayFirst: null } => false,
        _ => null,
    };

    /// <summary>Null when the order is needed and unknown, or makes no date of it.</summary>
    public WrittenMoment? Resolve(bool? isDayFirst) => (isDayFirst ?? ShowsDayFirst) switch
    {
        true => DayFirst,
        false => MonthFirst,
        null => DayFirst == MonthFirst ? DayFirst : null,
    };

    public static DateText? Parse(string text)
    {
        if (text.Length > LongestText) return null;
        text = CellText.Narrow(text);
        var clock = Clock().Match(text);
        if ((clock.Success ? SecondsOf(clock) : 0) is not { } seconds) return null;
        var offset = clock.Groups["offset"] is { Success: true, Value: var written }
            ? OffsetOf(written)
            : null;
        var date = Weekday().Replace(clock.Success ? text[..clock.Index] : text, "");
        if (date.Length == 0)
        {
            return clock.Success && offset is null
                ? Either(WrittenMoment.TimeOfDay(seconds))
                : null;
        }

        if (DateShape().Match(date) is not { Success: true } shape) return null;
        var a = shape.Groups["a"].Value;
        var b = shape.Groups["b"].Value;
        var c = shape.Groups["c"].Value;
        var isYearFirst = a.Length == 4 && char.IsDigit(a[0]);
        if (isYearFirst) return Either(At(a, b, c));
        if (char.IsLetter(a[0])) return Either(At(c, a, b));

        // Nobody who writes dates with points puts the month first.
        if (char.IsLetter(b[0]) || date.Contains('.')) return Either(At(c, b, a));
        var dayFirst = At(c, b, a);
        var monthFirst = At(c, a, b);
        return (dayFirst ?? monthFirst) is null
            ? null
            : new(dayFirst, monthFirst, IsTelling: c.Length == 4 || !date.Contains('-'));

        WrittenMoment? At(string year, string month, string day) =>
            DateOf(year, month, day) is { } found
                ? new(found.AtMidnight().PlusSeconds(seconds), HasDate: true, offset)
                : null;
    }

    /// <summary>
    /// The first day of a month that is written without a day: "March 2027", "Mar-27", "03/2027",
    /// "2027-03".
    /// </summary>
    public static WrittenMoment? MonthOf(string text) =>
        MonthShape().Match(text) is { Success: true } shape
        && DateOf(shape.Groups["year"].Value, shape.Groups["month"].Value, "1") is { } first
            ? new(first.AtMidnight(), HasDate: true, null)
            : null;

    /// <summary>A spreadsheet's own count of days, in which 46,391 is 4 January 2027.</summary>
    public static WrittenMoment FromSerial(double serial) =>
        new(
            new LocalDateTime(1899, 12, 30, 0, 0).PlusMinutes((long)Math.Round(serial * 1440)),
            HasDate: true,
            null);

    private static DateText? Either(WrittenMoment? moment) =>
        moment is null ? null : new(moment, moment);

    private static LocalDate? DateOf(string yearText, string monthText, string dayText)
    {
        if (yearText.Length is not (2 or 4) || !int.TryParse(yearText, out var year)
            || !int.TryParse(dayText, out var day))
        {
            return null;
        }

        if (yearText.Length == 2) year += year < FirstOldYear ? 2000 : 1900;
        if (!int.TryParse(monthText, out var month)) month = MonthNamed(monthText);

        var exists = year is >= 1900 and <= 9000 && month is >= 1 and <= 12 && day >= 1
            && day <= DateTime.DaysInMonth(year, month);
        return exists ? new LocalDate(year, month, day) : null;
    }

    /// <summary>From 1; 0 when the word opens the names of no month, or of several.</summary>
    private static int MonthNamed(string word)
    {
        var named = Months.Index().Where(month => month.Item.Any(Opens)).ToList();
        return named is [var only] ? only.Index + 1 : 0;

        bool Opens(string name) => name.StartsWith(word, StringComparison.OrdinalIgnoreCase);
    }

    private static int? SecondsOf(Match clock)
    {
        var hour = Part("hour");
        var minute = Part("minute");
        var second = Part("second");
        if (clock.Groups["half"] is { Success: true, Value: var half })
        {
            if (hour > 12) return null;
            hour = hour % 12 + (half is "p" or "P" ? 12 : 0);
        }

        var seconds = (hour * 60 + minute) * 60 + second;
        return seconds <= NodaConstants.SecondsPerDay ? seconds : null;

        int Part(string name) =>
            clock.Groups[name].Success
                ? int.Parse(clock.Groups[name].ValueSpan, CultureInfo.InvariantCulture)
                : 0;
    }

    private static string OffsetOf(string written)
    {
        if (char.IsLetter(written[0])) return "Z";
        return written.Length == "+0100".Length ? written.Insert(3, ":") : written;
    }

    [GeneratedRegex(@"(?i)(^|,? +|(?<=[0-9])T)(?<hour>[0-9]{1,2})(?=:| ?[ap]\.?m)"
        + @"(:(?<minute>[0-5][0-9])(:(?<second>[0-5][0-9])([.,][0-9]+)?)?)?"
        + @"( ?(?<half>[ap])\.?m\.?)?( ?(?<offset>Z|UTC|GMT|[-+][01][0-9](:?[0-5][0-9])?))?$")]
    private static partial Regex Clock();

    [GeneratedRegex(@"(?i)^(mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,? +")]
    private static partial Regex Weekday();

    [GeneratedRegex(@"(?i)^((?<a>(19|20)[0-9]{2})(?<b>[0-9]{2})(?<c>[0-9]{2})"
        + @"|(?<a>[0-9]{1,4}|\p{L}{3,10})(st|nd|rd|th)?[-/., 年]{1,2}"
        + @"(?<b>[0-9]{1,2}|\p{L}{3,10})(st|nd|rd|th)?[-/., 月]{1,2}(?<c>[0-9]{1,4})[.日]?)$")]
    private static partial Regex DateShape();

    [GeneratedRegex(@"^((?<month>\p{L}{3,10})([ -](?<year>20[0-9]{2})|-(?<year>[0-9]{2}))"
        + @"|(?<month>[0-9]{1,2})/(?<year>20[0-9]{2})|(?<year>20[0-9]{2})-(?<month>[0-9]{2}))$")]
    private static partial Regex MonthShape();
}
