namespace Replan.EndToEnd.Tests;

/// <summary>What a release answered about its store, as lines of a path, a tab and the body.</summary>
internal sealed class RecordedAnswers(string lines)
{
    /// <summary>Each place where today's answer lacks or changes something. It may add fields.</summary>
    public async Task<List<string>> CompareAsync(Api api)
    {
        var broken = new List<string>();
        foreach (var line in lines.TrimEnd().Split('\n').Select(line => line.Split('\t', 2)))
        {
            var then = Scheduling.Json.Parse(line[1]);
            var now = (await api.GetAsync(line[0])).Expect(200).Body;
            broken.AddRange(Differences("", now, then)
                .Select(difference => $"{line[0]} ({then.At("name")}): {difference}"));
        }

        return broken;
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

        if (then.ValueKind == JsonValueKind.Array && now.GetArrayLength() == then.GetArrayLength())
        {
            return now.EnumerateArray().Zip(then.EnumerateArray())
                .SelectMany((pair, index) => Differences($"{place}[{index}]", pair.First, pair.Second));
        }

        return JsonElement.DeepEquals(now, then) ? [] : [Describe(place, now, then)];
    }

    private static string Describe(string place, JsonElement now, JsonElement then) =>
        $"{place} was {Shorten(then.Text())} and is {Shorten(now.Text())}";

    private static string Shorten(string text) => text.Length > 200 ? $"{text[..200]}..." : text;
}
