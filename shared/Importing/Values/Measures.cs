using System.Globalization;
using System.Text.RegularExpressions;
using Replan.Scheduling;

namespace Replan.Importing;

/// <summary>The units that people put beside numbers and in headers.</summary>
internal static partial class Measures
{
    private const string Time = "time";
    private const string Months = "months";
    private const string Distance = "length";
    private const double DaysInMonth = 365.25 / 12;

    private static readonly (string Names, string Quantity, double Size)[] Units =
    [
        ("ms", Time, 1.0 / 60_000), ("s sec secs second seconds", Time, 1.0 / 60),
        ("min mins minute minutes", Time, 1), ("h hr hrs hour hours", Time, 60),
        ("d day days", Time, 1440), ("w wk wks week weeks", Time, 10_080),
        ("mo mos mth mths month months", Months, 1), ("yr yrs year years annum", Months, 12),
        ("m metre metres meters", Distance, 0.001),
        ("km kms kilometre kilometres kilometer kilometers", Distance, 1),
        ("mi mile miles", Distance, 1.609344), ("yd yds yards", Distance, 0.0009144),
        ("feet", Distance, 0.0003048),
        ("nmi", Distance, 1.852),
        ("km/h kph kmh", "speed", 1), ("mph", "speed", 1.609344),
        ("kw", "power", 0.001), ("mw", "power", 1), ("gw", "power", 1000),
        ("kg kgs", "mass", 1), ("t tonne tonnes", "mass", 1000), ("lb lbs", "mass", 0.45359237),
        ("l litre litres liter liters", "volume", 1), ("m3", "volume", 1000),
        ("pc pcs piece pieces part parts ea each item items unit units x", "count", 1),
        ("°", "angle", 1),
        ("%", "share", 1),

        // These have no one size, or measure what no column does. They are known so that they are
        // refused, not dropped.
        .. "shifts tons gallons pallets mpg mva kva hp kwh mwh".Split(' ')
            .Select(name => (name, name, 1.0)),
    ];

    private static readonly Dictionary<string, (string Quantity, double Size)> Sizes = Units
        .SelectMany(
            unit => unit.Names.Split(' ')
                .Select(name => KeyValuePair.Create(name, (unit.Quantity, unit.Size))))
        .ToDictionary(StringComparer.OrdinalIgnoreCase);

    private static readonly HashSet<string> Currencies = new(
        ("EUR USD GBP CHF CAD AUD NZD JPY CNY INR SEK NOK DKK PLN CZK HUF RON BRL MXN ZAR SGD HKD "
            + "KRW TRY AED "
            + "euro euros kr zł Kč Ft Fr Rs R").Split(' '),
        StringComparer.OrdinalIgnoreCase);

    public static bool IsCurrency(string text) =>
        Currencies.Contains(text)
            || text.Any(
                letter => char.GetUnicodeCategory(letter) == UnicodeCategory.CurrencySymbol);

    public static bool IsUnit(string text) => Sizes.ContainsKey(text) || IsCurrency(text);

    /// <summary>Whether a cell under a header says how its column is measured or written.</summary>
    public static bool IsUnitLabel(string? text) =>
        text is not null
        && (text is ['(', .., ')'] or ['[', .., ']'] || IsUnit(text)
            || text.Contains("yy", StringComparison.OrdinalIgnoreCase));

    /// <summary>Whether it is a unit other than a currency.</summary>
    public static bool IsMeasure(string text) => Sizes.ContainsKey(text);

    public static bool IsTimeOrDistance(string? unit) =>
        unit is not null && Sizes.TryGetValue(unit, out var size)
            && size.Quantity is Time or Months or Distance;

    /// <summary>
    /// The unit of time or distance that a cell names, as "Miles", "month(s)" or "Engine hours".
    /// </summary>
    public static string? UnitIn(string text)
    {
        var unit =
            CellText.Key(text.Replace("(s)", "")).Replace("engine", "").Replace("calendar", "");
        return unit is not ("m" or "s" or "w" or "d") && IsTimeOrDistance(unit) ? unit : null;
    }

    /// <summary>The currency that a header names by its sign or its three letters.</summary>
    public static string? CurrencyIn(string header) =>
        CellText.Words(header)
            .FirstOrDefault(word => word.Length == 3 && word != "try" && Currencies.Contains(word))
        ?? header.Select(letter => $"{letter}")
        .FirstOrDefault(sign => !char.IsLetter(sign[0]) && IsCurrency(sign));

    /// <summary>A currency's three letters, where its sign or name leaves no doubt.</summary>
    public static string CurrencyCode(string currency) => currency.ToUpperInvariant() switch
    {
        "€" or "EURO" or "EUROS" => "EUR",
        "£" => "GBP",
        "₹" => "INR",
        var code when code.Length == 3 && Currencies.Contains(code) => code,
        _ => currency,
    };

    /// <summary>
    /// How many of <paramref name="to"/> make one <paramref name="from"/>; null when they measure
    /// different things.
    /// </summary>
    public static double? Ratio(string? from, string? to) =>
        Sizes.TryGetValue(from ?? "", out var given) && Sizes.TryGetValue(to ?? "", out var wanted)
        && given.Quantity == wanted.Quantity
            ? given.Size / wanted.Size
            : null;

    /// <summary>
    /// As <see cref="Ratio"/>, and from days to the average month, which is close enough for a
    /// rate.
    /// </summary>
    public static double? RoughRatio(string from, string to) =>
        Ratio(from, to) ?? (Ratio(from, "day") / DaysInMonth * Ratio("month", to));

    public static bool AreSame(string unit, string other) =>
        CurrencyCode(unit).Equals(CurrencyCode(other), StringComparison.OrdinalIgnoreCase)
            || Ratio(unit, other) == 1
        || (unit == "$" && IsDollar(other)) || (other == "$" && IsDollar(unit));

    public static string NameOf(TimeUnit unit) => unit.ToString().ToLowerInvariant();

    /// <summary>The minutes in a length such as 1:30, 1:30:00 or 1 h 30 min.</summary>
    public static double? Minutes(string text)
    {
        if (Length().Match(text) is not { Success: true } match) return null;
        return 60 * Part("hours") + Part("minutes") + Part("seconds") / 60;

        double Part(string name) =>
            match.Groups[name].Success
                ? int.Parse(match.Groups[name].ValueSpan, CultureInfo.InvariantCulture)
                : 0;
    }

    private static bool IsDollar(string currency) =>
        CurrencyCode(currency) is "USD" or "CAD" or "AUD" or "NZD" or "SGD" or "HKD" or "MXN";

    [GeneratedRegex(@"(?i)^(?<hours>[0-9]{1,6})(:(?<minutes>[0-5][0-9])(:(?<seconds>[0-5][0-9]))?"
        + @"| ?(h|hrs?|hours?) ?(?<minutes>[0-5]?[0-9]) ?(m|mins?|minutes?)?)$")]
    private static partial Regex Length();
}
