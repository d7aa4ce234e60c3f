using System.Text.RegularExpressions;
using Replan.Scheduling;

namespace Replan.Importing;

/// <summary>
/// The keys under which a header may stand for a column, with the user's own mapping applied.
/// </summary>
internal sealed partial class HeaderNames
{
    public const int LongestHeader = 200;

    private const string Ignore = "ignore";

    private readonly IReadOnlyList<ITableSet> _sets;
    private readonly HashSet<string> _known;
    private readonly Dictionary<string, string> _mapped = [];
    private readonly Dictionary<string, string> _unused = [];

    /// <exception cref="BadInputException">A header is mapped to no column.</exception>
    public HeaderNames(IReadOnlyList<ITableSet> sets, ImportOptions options)
    {
        _sets = sets;
        Start = options.Start is null ? null : DateText.Parse(options.Start)?.DayFirst;
        var columns = sets.SelectMany(set => set.Tables).Append(SharedSettings.Table)
            .SelectMany(table => table.Columns.Concat(table.AlsoTakes)).ToList();
        _known = [.. columns.SelectMany(column => column.Keys)];
        var faults = new Faults();
        foreach (var (header, name) in options.Columns ?? new Dictionary<string, string>())
        {
            _mapped[CellText.Key(header)] = name;
            _unused[CellText.Key(header)] = header;
            if (IsIgnored(header) || IsKnown(header)) continue;
            var hint = Spelling.Hint(name, columns.Select(column => column.Name));
            faults.Add(
                $"--map {CellText.Quote($"{header}={name}")}",
                $"there is no column {CellText.Quote(name)}{hint}");
        }

        faults.ThrowIfAny();
    }

    /// <summary>The mapped headers that no table has had so far.</summary>
    public IEnumerable<string> Unused => _unused.Values;

    /// <summary>The start that the options give, which tells past dates from future ones.</summary>
    public WrittenMoment? Start { get; }

    public bool IsKnown(string header) =>
        KeysOf(header).Length > 0
            || (header.Length <= LongestHeader && _sets.Any(set => set.Understands(Meant(header))));

    /// <summary>The name to which the user mapped it, or else the header itself.</summary>
    public string Meant(string header) => _mapped.GetValueOrDefault(CellText.Key(header), header);

    public bool IsMapped(string header) => _mapped.ContainsKey(CellText.Key(header));

    public bool IsIgnored(string header) =>
        IsMapped(header) && CellText.Key(Meant(header)) == Ignore;

    public void Use(string header) => _unused.Remove(CellText.Key(header));

    /// <summary>
    /// Best first: the whole header, then without a unit or remark at its end. None if no column
    /// has either.
    /// </summary>
    public string[] KeysOf(string header)
    {
        if (header.Length > LongestHeader) return [];
        var keys = WithAndWithoutRemark(Meant(header));
        return keys.Any(_known.Contains) ? keys : [];
    }

    public static string[] WithAndWithoutRemark(string header) =>
        [CellText.Key(header), CellText.Key(Remark().Replace(CellText.Narrow(header), ""))];

    [GeneratedRegex(@"(?i)\s*[(\[][^()\[\]]*[)\]]\W*$"
        + @"|[\s_,]+(in\s+)?(km|mi|miles|kw|mw|gw|kg|eur|usd|gbp"
        + @"|mins?|minutes|h|hrs?|hours|days|weeks)$")]
    private static partial Regex Remark();
}
