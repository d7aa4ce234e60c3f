using System.Text.Json.Nodes;

namespace Replan.Scheduling.Machines.Formats;

using Replan.Importing;
using static MachinesTables;

/// <summary>
/// Spells the Setups table out into each machine's matrix. The most particular row that fits a
/// change wins.
/// </summary>
internal sealed class SetupRows
{
    private const string Any = "*";
    private const double LongestTime = 1e7;

    private readonly Sheets _sheets;
    private readonly List<string> _names;
    private readonly string _noun;
    private readonly Dictionary<(string Machine, string From, string To), double> _times = [];

    /// <param name="names">The families, or the orders, in the order of the matrix.</param>
    /// <param name="noun">Which of the two they are.</param>
    public SetupRows(Sheets sheets, List<string> names, string noun, HashSet<string> machines)
    {
        _sheets = sheets;
        _names = names;
        _noun = noun;
        var known = names.Select(Key).Append(Any).Append("").ToHashSet();
        var unused = new SortedSet<string>(StringComparer.Ordinal);
        foreach (var same in sheets[Setups]
            .GroupBy(row => (row[Machine].Text, Key(row[From].Text), Key(row[To].Text))))
        {
            var time = same.Agreed(SetupTime);
            var row = same.First();
            if (time.Number is < 0 or > LongestTime)
            {
                time.Fault($"must be from 0 to {LongestTime} periods");
            }

            _times[same.Key] = Math.Clamp(time.Number ?? 0, 0, LongestTime);
            unused.UnionWith(
                new[] { row[From].Text, row[To].Text }.Where(name => !known.Contains(Key(name))));
            if (!row[Machine].IsEmpty && !machines.Contains(row[Machine].Text))
            {
                unused.Add(row[Machine].Text);
            }
        }

        // A standing table of changeovers outlives any one week's orders.
        if (unused.Count > 0)
        {
            sheets.Note(
                $"No order uses {string.Join(", ", unused.Take(10))}; those rows of Setups are "
                + "passed over.");
        }
    }

    /// <param name="made">The family or name of each order that the machine can make.</param>
    public void AddTo(RecordJson machine, string id, List<string> made)
    {
        var keys = _names.ConvertAll(Key);
        var counts = made.CountBy(Key).ToDictionary();
        var firstSetups = keys.ConvertAll(to => Find(id, "", to) ?? 0);
        var setups = keys.Select((_, from) => SetupsAfter(from)).ToArray();
        machine[nameof(Machines.Machine.FirstSetups)] = JsonValue.Create(firstSetups);
        machine[nameof(Machines.Machine.Setups)] = JsonValue.Create(setups);

        double[] SetupsAfter(int from) =>
            [.. keys.Select((next, to) => Find(id, keys[from], next) ?? Missing(from, to))];

        double Missing(int from, int to)
        {
            if (from == to || !counts.ContainsKey(keys[from]) || !counts.ContainsKey(keys[to]))
            {
                return 0;
            }

            _sheets.Fault(
                Setups,
                $"has no setup from {_noun} {_names[from]} to {_names[to]} on {id}; add one, or a "
                + "row from * to *");
            return 0;
        }
    }

    private static string Key(string name) => name.ToUpperInvariant();

    private double? Find(string machine, string from, string to)
    {
        var anyFrom = from.Length == 0 ? "" : Any;
        ReadOnlySpan<(string, string)> mostParticularFirst =
            [(from, to), (anyFrom, to), (from, Any), (anyFrom, Any)];
        foreach (var (before, next) in mostParticularFirst)
        {
            if (_times.TryGetValue((machine, before, next), out var own)) return own;
            if (_times.TryGetValue(("", before, next), out var shared)) return shared;
        }

        return null;
    }
}
