using System.Collections.ObjectModel;
using System.Text.Json;
using System.Text.RegularExpressions;

namespace Replan.Lab;

/// <summary>
/// A method as it enters a race: with its parameters, and perhaps a budget of its own.
/// </summary>
/// <param name="Label">As the user wrote it.</param>
public sealed partial record Entrant(string Label, string Method)
{
    public IReadOnlyDictionary<string, string> Parameters { get; init; } =
        ReadOnlyDictionary<string, string>.Empty;

    public double? Seconds { get; init; }

    public double? Work { get; init; }

    /// <summary>The kind that its tuning file was made for.</summary>
    public string? Kind { get; init; }

    /// <summary>
    /// Reads a list such as <c>default@1s,ga@10s,population=50,tuned.json@500w</c>.
    /// </summary>
    /// <param name="load">Reads the tuning file at a path.</param>
    /// <exception cref="BadInputException">
    /// The list, or a tuning file in it, has a fault.
    /// </exception>
    public static IReadOnlyList<Entrant> ReadList(string list, Func<string, JsonElement> load)
    {
        var entrants = new List<Entrant>();
        foreach (var item in list.Split(',', StringSplitOptions.TrimEntries))
        {
            if (item.Split('=', 2) is not [var name, var value])
            {
                entrants.Add(Read(item, load));
            }
            else if (entrants is [.., var last])
            {
                var parameters = new Dictionary<string, string>(last.Parameters) { [name] = value };
                entrants[^1] = last with
                {
                    Label = $"{last.Label},{item}",
                    Parameters = parameters,
                };
            }
            else
            {
                throw new BadInputException(
                    "method", $"\"{item}\" must follow the method that it is a parameter of");
            }
        }

        return entrants;
    }

    internal SolveOptions Apply(SolveOptions shared) => shared with
    {
        Method = Method,
        Parameters = Parameters,
        Seconds = Work is null ? Seconds ?? shared.Seconds : null,
        Work = Seconds is null ? Work ?? shared.Work : null,
    };

    private static Entrant Read(string item, Func<string, JsonElement> load)
    {
        var budget = OwnBudget().Match(item);
        var name = budget.Success ? item[..budget.Index] : item;
        var isFile = name.EndsWith(".json", StringComparison.OrdinalIgnoreCase);
        if (!isFile && (name.Length == 0 || name.Contains('@')))
        {
            throw new BadInputException(
                "method",
                $"must read like ga, ga@10s, ga@250ms, ga@500w or tuned.json, not \"{item}\"");
        }

        var entrant = isFile ? FromTuning(item, name, load(name)) : new Entrant(item, name);
        if (!budget.Success) return entrant;
        var size = double.Parse(budget.Groups[1].Value);
        return budget.Groups[2].Value switch
        {
            "w" => entrant with { Work = size },
            "ms" => entrant with { Seconds = size / 1000 },
            _ => entrant with { Seconds = size },
        };
    }

    private static Entrant FromTuning(string label, string path, JsonElement file)
    {
        var setting = MethodSetting.Read(file, path);
        return new Entrant(label, setting.Method ?? Scheduling.Method.DefaultName)
        {
            Parameters = setting.Parameters ?? ReadOnlyDictionary<string, string>.Empty,
            Kind = setting.Kind,
        };
    }

    [GeneratedRegex(@"@([0-9]*\.?[0-9]+(?:e[0-9]+)?)(s|ms|w)$")]
    private static partial Regex OwnBudget();
}
