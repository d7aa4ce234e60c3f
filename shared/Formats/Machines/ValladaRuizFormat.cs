using System.Globalization;
using System.Text.Json.Nodes;
using Replan.Scheduling;

namespace Replan.Formats;

/// <summary>
/// Vallada and Ruiz's unrelated parallel machines: two header lines, a line of <c>machine time</c> pairs for each job,
/// <c>SSD</c>, and a setup matrix for each machine. There are no first setups, no splitting and no limit on crews.
/// </summary>
internal sealed class ValladaRuizFormat : ITextFormat
{
    private const int MostJobs = 20_000;
    private const int MostMachines = 500;
    private const int LongestTime = 10_000_000;

    public string Name => "vallada-ruiz";

    public double Likeness(InputFile file)
    {
        var marks = 0;
        foreach (var line in file.Text.AsSpan().EnumerateLines())
        {
            if (line.Trim() is "SSD" or "M0" && ++marks == 2) break;
        }

        var opensWithNumber = file.Text.AsSpan().TrimStart() is [>= '0' and <= '9', ..];
        return marks == 2 && opensWithNumber ? 1 : marks == 2 || (marks == 1 && opensWithNumber) ? 0.8 : 0;
    }

    public JsonObject Read(InputFile file, ImportOptions options, ICollection<string> notes)
    {
        using var lines = new Lines(file);
        var header = lines.Next("the numbers of jobs and machines", 2, 3);
        var jobs = lines.Whole(header[0], "the number of jobs", 1, MostJobs);
        var machines = lines.Whole(header[1], "the number of machines", 1, MostMachines);
        lines.Whole(lines.Next("the number of machines again", 1, 1)[0], "the number of machines", machines, machines);
        var times = Enumerable.Range(0, machines).Select(_ => new JsonArray()).ToArray();
        for (var job = 0; job < jobs; job++)
        {
            var pairs = lines.Next($"a machine and a time for job {job + 1} on each machine", 2 * machines, 2 * machines);
            for (var pair = 0; pair < machines; pair++)
            {
                var own = times[lines.Whole(pairs[2 * pair], "a machine", 0, machines - 1)];
                if (own.Count > job) throw lines.Fault($"machine {pairs[2 * pair]} is given twice");
                own.Add(lines.Whole(pairs[(2 * pair) + 1], "a time", 0, LongestTime));
            }
        }

        lines.Expect("SSD");
        var document = new JsonObject
        {
            ["kind"] = "machines",
            ["setupCrews"] = machines,
            ["splitting"] = false,
            ["jobs"] = Enumerable.Range(1, jobs).ToJson(job => new JsonObject { ["id"] = $"j{job}" }),
            ["machines"] = times.Index().ToJson(machine => new JsonObject
            {
                ["id"] = $"m{machine.Index + 1}",
                ["times"] = machine.Item,
                ["firstSetups"] = JsonValue.Create(new int[jobs]),
                ["setups"] = JsonValue.Create(ReadSetups(lines, machine.Index, jobs)),
            }),
        };
        lines.ExpectEnd();
        return document;
    }

    private static int[][] ReadSetups(Lines lines, int machine, int jobs)
    {
        lines.Expect($"M{machine}");
        return
        [
            .. Enumerable.Range(1, jobs).Select(job => Array.ConvertAll(
                lines.Next($"the setups after job {job} on M{machine}", jobs, jobs), word =>
                    lines.Whole(word, "a setup", 0, LongestTime))),
        ];
    }

    /// <summary>The lines that hold anything, as words.</summary>
    private sealed class Lines(InputFile file) : IDisposable
    {
        private readonly StringReader _reader = new(file.Text);
        private int _number;

        public BadInputException Fault(string message) =>
            new($"{file.Name}, line {Math.Max(1, _number)}", message) { IsMalformed = true };

        public string[] Next(string what, int fewest, int most)
        {
            var words = Read() ?? throw Fault($"the file ends before {what}");
            if (words.Length >= fewest && words.Length <= most) return words;
            throw Fault(
                $"expected {what} ({(fewest == most ? fewest : $"{fewest} or {most}")} values), but found {words.Length}");
        }

        public void Expect(string mark)
        {
            var words = Read() ?? throw Fault($"the file ends before {mark}");
            if (words is not [var word] || word != mark)
            {
                throw Fault($"expected {mark} on a line of its own, but found {CellText.Quote(words[0])}");
            }
        }

        public void ExpectEnd()
        {
            if (Read() is [var word, ..])
            {
                throw Fault($"expected the end of the file after the last machine's setups, but found {CellText.Quote(word)}");
            }
        }

        public int Whole(string word, string what, int min, int max) =>
            int.TryParse(word, NumberStyles.None, CultureInfo.InvariantCulture, out var value) && value >= min && value <= max
                ? value
                : throw Fault(
                    $"{what} must be {(min == max ? min : $"a whole number from {min} to {max}")}, not {CellText.Quote(word)}");

        public void Dispose() => _reader.Dispose();

        private string[]? Read()
        {
            while (_reader.ReadLine() is { } line)
            {
                _number++;
                if (line.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries) is [_, ..] words) return words;
            }

            return null;
        }
    }
}
