namespace Replan.Scheduling.Routes.Formats;

using Replan.Formats;
using Replan.Importing;

/// <summary>A key with its value, or a section's heading with its lines.</summary>
internal sealed record VrplibPart(string Key, RouteFileLine Head, List<RouteFileLine> Lines);

/// <summary>A VRPLIB file split into its <c>KEY : value</c> lines and its sections.</summary>
internal sealed class VrplibFile
{
    private const string SectionEnding = "_SECTION";

    private readonly string _name;
    private readonly Dictionary<string, VrplibPart> _parts = [];

    /// <param name="known">The keys and sections that are read. Any other is refused.</param>
    public VrplibFile(InputFile file, IReadOnlyList<string> known)
    {
        _name = file.Name;
        VrplibPart? section = null;
        foreach (var line in RouteFileLine.All(file).TakeWhile(line => line.Text != "EOF"))
        {
            if (line.IsNumeric)
            {
                if (section is null) throw line.Refusal("these numbers are in no section");
                section.Lines.Add(line);
                continue;
            }

            var key = KeyOf(line);
            if (!known.Contains(key))
            {
                var hint = Spelling.Hint(key, known);
                throw line.Refusal($"{CellText.Quote(key)} is not supported{hint}");
            }

            var value = line.Text[key.Length..].TrimStart(' ', '\t', ':');
            var part = new VrplibPart(key, new RouteFileLine(line.Place, value), []);
            if (!_parts.TryAdd(key, part) && key != "COMMENT")
            {
                throw line.Refusal($"{key} is given twice");
            }

            section = key.EndsWith(SectionEnding, StringComparison.Ordinal) ? part : null;
        }
    }

    /// <summary>In the order of the file.</summary>
    public IEnumerable<VrplibPart> Parts => _parts.Values;

    public VrplibPart? this[string key] => _parts.GetValueOrDefault(key);

    public static string KeyOf(RouteFileLine line) =>
        line.Words[0].Split(':')[0].ToUpperInvariant();

    /// <summary>
    /// The lines of a section that has one for each node or vehicle, with that one's index.
    /// </summary>
    /// <param name="values">How many values follow the number; null for any count.</param>
    /// <param name="countKey">The key that gives <paramref name="count"/>.</param>
    public static IEnumerable<(int Index, RouteFileLine Line)> LineForEach(
        VrplibPart section, string noun, int? values, int count, string countKey)
    {
        var seen = new HashSet<int>();
        foreach (var line in section.Lines)
        {
            if (values is { } due)
            {
                line.Expect(1 + due, $"a {noun} and its values for {section.Key}");
            }

            var number = line.Whole(0, $"the {noun}", 1, count);
            if (!seen.Add(number))
            {
                throw line.Refusal($"{noun} {number} is listed twice in {section.Key}");
            }

            yield return (number - 1, line);
        }

        if (seen.Count < count)
        {
            throw section.Head.Refusal(
                $"{section.Key} lists {seen.Count} {noun}s, but {countKey} is {count}");
        }
    }

    public bool Has(string key) => _parts.ContainsKey(key);

    public VrplibPart Need(string key) =>
        this[key] ?? throw new BadInputException(_name, $"{key} is missing") { IsMalformed = true };

    public double? Number(string key) => this[key]?.Head.Number(0, key);
}
