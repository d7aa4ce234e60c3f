namespace Replan.Scheduling.Fleet.Formats;

using Replan.Importing;

/// <summary>
/// What the words of a service's name tell: whether it is workshop work, and which other name it
/// means.
/// </summary>
internal static class ServiceNames
{
    /// <summary>The service of a file that names none.</summary>
    public const string Unnamed = "Service";

    private static readonly HashSet<string> Legal = CellText.Set(
        "mot tüv tuv apk itv nct cvrt wof cof dot loler tacho tachograph roadworthiness roadworthy "
        + "statutory");

    private static readonly HashSet<string> Work = CellText.Set(
        "service servicing pm pmi maintenance inspection test oil lube lof filter brake tyre "
        + "rotation "
        + "alignment coolant transmission gearbox belt cambelt battery wiper spark plug fluid "
        + "grease "
        + "greasing calibration tune overhaul clutch suspension exhaust emission smog aircon lift "
        + "differential dpf");

    private static readonly HashSet<string> Paperwork = CellText.Set(
        "insurance tax licence license registration rego reg lease warranty permit payment fuel "
        + "contract finance loan card driver medical policy ved tag plate sticker ifta irp cover "
        + "purchase purchased sale sold hire rental trip seen login contact modified created "
        + "update "
        + "sync location gps ping report reported used fill acquired acquisition disposal");

    private static readonly HashSet<string> Repairs = CellText.Set(
        "repair repaired fix fixed breakdown accident damage damaged collision puncture flat tow "
        + "towed towing recovery recall leak broken fault faulty failure failed corrective "
        + "unscheduled unplanned emergency warranty windscreen windshield bodywork dent diagnostic "
        + "diagnosis fuel wash purchase");

    // A name means the same with or without these.
    private static readonly HashSet<string> Incidental = CellText.Set(
        "change replacement replace service annual yearly engine and the of full routine regular "
        + "scheduled safety test new");

    private static readonly Dictionary<string, string> Spellings = new()
    {
        ["tire"] = "tyre",
        ["check"] = "inspection",
        ["inspect"] = "inspection",
        ["inspected"] = "inspection",
        ["insp"] = "inspection",
        ["changed"] = "change",
        ["replaced"] = "replacement",
        ["rotate"] = "rotation",
        ["rotated"] = "rotation",
        ["svc"] = "service",
        ["pm"] = "service",
        ["servicing"] = "service",
        ["maintenance"] = "service",
    };

    public static bool IsWork(string name) =>
        WordsOf(name).Any(word => Work.Contains(word) || Legal.Contains(word));

    /// <summary>Whether it is a test that the law requires by a date.</summary>
    public static bool IsLegal(string name) => WordsOf(name).Any(Legal.Contains);

    /// <summary>Whether it has a date but takes no workshop, as insurance does.</summary>
    public static bool IsPaperwork(string name) =>
        !IsWork(name) && WordsOf(name).Any(Paperwork.Contains);

    /// <summary>Whether it mends a fault, and so does not recur.</summary>
    public static bool IsRepair(string name) => WordsOf(name).Any(Repairs.Contains);

    /// <summary>The usual interval of a few routine services; null for any other.</summary>
    public static int? UsualMonths(string name)
    {
        var words = WordsOf(name).ToHashSet();
        if (IsRepair(name)) return null;
        if (words.Overlaps(["oil", "rotation", "lube", "lof"])) return 6;
        var isService = words.Contains("service") && words.Count <= 2;
        var isYearly = words.Overlaps(["inspection", "annual", "preventive", "preventative"]);
        return isService || isYearly || IsLegal(name) ? 12 : null;
    }

    /// <summary>
    /// "OIL CHANGE" and "oil change" become "Oil change", and "mot" becomes "MOT".
    /// </summary>
    public static string Tidy(string name)
    {
        var words = name.Split(' ').Select(word => word.ToLowerInvariant() switch
        {
            "pm" or "pmi" or "loler" or "cvrt" => word.ToUpperInvariant(),
            { Length: 3 } lower when Legal.Contains(lower) => word.ToUpperInvariant(),
            var lower when lower.Length > 3 || lower == "oil" => lower,
            _ => word,
        });
        var tidy = string.Join(' ', words);
        return char.ToUpperInvariant(tidy[0]) + tidy[1..];
    }

    /// <summary>
    /// The same for all spellings of one service: "Oil &amp; filter change" and "Engine oil".
    /// </summary>
    public static string Key(string name)
    {
        var words = WordsOf(name).ToHashSet();
        if (words.Contains("oil")) words.Remove("filter");
        var essential = words.Where(word => !Incidental.Contains(word)).ToList();
        return string.Join(
            ' ', (essential.Count > 0 ? essential : [.. words]).Order(StringComparer.Ordinal));
    }

    /// <summary>The one known name that means the same, if there is one.</summary>
    /// <param name="mayBeShort">
    /// Whether it may leave words out, as a header's "Brakes" does for "Brake inspection".
    /// </param>
    public static string? Find(string name, IReadOnlyCollection<string> known, bool mayBeShort)
    {
        var words = WordsOf(name).ToHashSet();
        var key = Key(name);
        return Only(other => other == name)
            ?? Only(other => words.SetEquals(WordsOf(other)))
            ?? Only(other => Key(other) == key)
            ?? Only(other => mayBeShort && words.IsSubsetOf(WordsOf(other))
                && (name != Unnamed || Key(other).Contains("service")));

        string? Only(Func<string, bool> fits) =>
            known.Where(fits).Take(2).ToList() is [var only] ? only : null;
    }

    private static IEnumerable<string> WordsOf(string name) => CellText.Words(name)
        .Select(word => word.ToLowerInvariant())
        .Select(word => word is [_, _, .., not 's', 's'] ? word[..^1] : word)
        .Select(word => Spellings.GetValueOrDefault(word, word));
}
