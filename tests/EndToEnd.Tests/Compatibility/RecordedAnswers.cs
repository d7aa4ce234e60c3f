using System.Text.RegularExpressions;

namespace Replan.EndToEnd.Tests;

/// <summary>
/// What a release answered about its store, as lines of a path, a tab and the body.
/// </summary>
/// <param name="corrections">
/// Lines of a schedule's name, a tab, a pattern for places in its view, a tab and a reason: the
/// derived values that the release had wrong.
/// </param>
internal sealed class RecordedAnswers(string lines, IEnumerable<string> corrections)
{
    private readonly List<(string Path, JsonElement Body)> _answers =
    [
        .. lines.TrimEnd().Split('\n')
            .Select(line => line.Split('\t', 2))
            .Select(line => (line[0], Scheduling.Json.Parse(line[1]))),
    ];

    private readonly ILookup<string, string> _corrections =
        corrections.Select(line => line.Split('\t'))
            .ToLookup(line => line[0], line => $"^(?:{line[1]})");

    /// <summary>As the release listed it; undefined when it has no schedule of that name.</summary>
    public JsonElement Listed(string name) =>
        Answer("schedules").At("items").EnumerateArray()
            .FirstOrDefault(item => item.At("name").Text() == name);

    /// <summary>
    /// Each place where today's answer lacks or changes something. It may add fields.
    /// </summary>
    /// <param name="replanned">
    /// The listing of a schedule that the upgrade adds events to; it is read as it then stood.
    /// </param>
    public async Task<List<string>> CompareAsync(Api api, JsonElement replanned)
    {
        var broken = new List<string>();
        var id = replanned.At("id").Text();
        foreach (var (path, then) in _answers)
        {
            var isReplanned = id.Length > 0 && path.Contains(id);
            var now = (await api.GetAsync(isReplanned ? AsItStood(path, replanned) : path))
                .Expect(200).Body;
            var name = then.At("name").Text();
            var excused = path.StartsWith("schedules/", StringComparison.Ordinal)
                ? _corrections[name].ToList()
                : [];
            if (isReplanned && path.Contains("/events")) excused.Add(@"^\.version");
            if (isReplanned && path.Contains("/audit"))
            {
                excused.Add(@"^\.(events|revisions|anchors|head)");
            }

            if (path == "schedules" && id.Length > 0)
            {
                excused.Add($@"^\.items\[{then.At("items").Each("id").IndexOf(id)}]");
            }

            broken.AddRange(Differences("", now, then)
                .Where(difference => !excused.Exists(pattern => Regex.IsMatch(difference, pattern)))
                .Select(difference => $"{path} ({name}): {difference}"));
        }

        return broken;
    }

    private static string AsItStood(string path, JsonElement listed)
    {
        if (path.Contains("/events")) return $"{path.Split('?')[0]}?limit={listed.At("version")}";
        if (path.Contains('?') || path.Contains("/audit")) return path;
        return path.StartsWith("plans/", StringComparison.Ordinal)
            ? $"{path}?revision={listed.At("revision")}"
            : $"{path}?version={listed.At("version")}";
    }

    private static IEnumerable<string> Differences(string place, JsonElement now, JsonElement then)
    {
        if (now.ValueKind != then.ValueKind) return [Describe(place, now, then)];
        if (then.ValueKind == JsonValueKind.Object)
        {
            return then.EnumerateObject().SelectMany(field => Differences(
                $"{place}.{field.Name}",
                now.TryGetProperty(field.Name, out var value) ? value : default,
                field.Value));
        }

        if (then.ValueKind == JsonValueKind.Array && MayBeAsLong(place, now, then))
        {
            return now.EnumerateArray().Zip(then.EnumerateArray())
                .SelectMany(
                    (pair, index) => Differences($"{place}[{index}]", pair.First, pair.Second));
        }

        return JsonElement.DeepEquals(now, then) ? [] : [Describe(place, now, then)];
    }

    /// <summary>A later release may offer more objectives to choose from, after the old.</summary>
    private static bool MayBeAsLong(string place, JsonElement now, JsonElement then) =>
        place == ".objectives"
            ? now.GetArrayLength() >= then.GetArrayLength()
            : now.GetArrayLength() == then.GetArrayLength();

    private static string Describe(string place, JsonElement now, JsonElement then) =>
        $"{place} was {Shorten(then.Text())} and is {Shorten(now.Text())}";

    private static string Shorten(string text) => text.Length > 200 ? $"{text[..200]}..." : text;

    private JsonElement Answer(string path) => _answers.Find(answer => answer.Path == path).Body;
}
