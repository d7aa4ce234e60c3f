using System.Globalization;
using System.Text.Json.Nodes;

namespace Replan.Scheduling.Machines.Formats;

using Replan.Formats;
using Replan.Importing;

/// <summary>
/// Vallada and Ruiz's unrelated parallel machines: two header lines, a line of <c>machine time</c>
/// pairs for each job, <c>SSD</c>, and a setup matrix for each machine. There are no first setups,
/// no splitting and no limit on crews.
/// </summary>
internal sealed class ValladaRuizFormat : ITextFormat
{
    private const int MostJobs = 20_000;
    private const int MostMachines = 500;
    private const int LongestTime = 10_000_000;

    public string Name => "vallada-ruiz";

    public double Likeness(InputFile file)
    {
        const double Damaged = 0.8;
        var marks = 0;
        foreach (var line in file.Text.AsSpan().EnumerateLines())
        {
            if (line.Trim() is "SSD" or "M0") marks++;
            if (marks == 2) break;
        }

        var opensWithNumber = file.Text.AsSpan().TrimStart() is [>= '0' and <= '9', ..];
        var signs = marks + (opensWithNumber ? 1 : 0);
        return signs switch
        {
            3 => 1,
            2 => Damaged,
            _ => 0,
        };
    }

    public JsonObject Read(InputFile file, ImportOptions options, ICollection<string> notes)
    {
        using var lines = new Lines(file);
        var header = lines.Next("the numbers of jobs and machines", 2, 3);
        var jobs = lines.Whole(header[0], "the number of jobs", 1, MostJobs);
        var machines = lines.Whole(header[1], "the number of machines", 1, MostMachines);
        var repeated = lines.Next("the number of machines again", 1, 1)[0];
        lines.Whole(repeated, "the number of machines", machines, machines);
        var times = ReadTimes(lines, jobs, machines);
        lines.Expect("SSD");
        var document = new RecordJson
        {
            [nameof(MachinesProblem.Kind)] = MachinesKind.KindName,
            [nameof(MachinesProblem.SetupCrews)] = machines,
            [nameof(MachinesProblem.Splitting)] = false,
            [nameof(MachinesProblem.Jobs)] = Enumerable.Range(1, jobs)
                .ToJson(job => new RecordJson { [nameof(Job.Id)] = $"j{job}" }),
            [nameof(MachinesProblem.Machines)] = times.Index().ToJson(machine => new RecordJson
            {
                [nameof(Machine.Id)] = $"m{machine.Index + 1}",
                [nameof(Machine.Times)] = machine.Item,
                [nameof(Machine.FirstSetups)] = JsonValue.Create(new int[jobs]),
                [nameof(Machine.Setups)] = JsonValue.Create(ReadSetups(lines, machine.Index, jobs)),
            }),
        };
        lines.ExpectEnd();
        return document;
    }

    /// <summary>For each machine, the time of each job.</summary>
    private static JsonArray[] ReadTimes(Lines lines, int jobs, int machines)
    {
        var times = Enumerable.Range(0, machines).Select(_ => new JsonArray()).ToArray();
        for (var job = 0; job < jobs; job++)
        {
            var what = $"a machine and a time for job {job + 1} on each machine";
            foreach (var pair in lines.Next(what, 2 * machines, 2 * machines).Chunk(2))
            {
                var own = times[lines.Whole(pair[0], "a machine", 0, machines - 1)];
                if (own.Count > job) throw lines.Fault($"machine {pair[0]} is given twice");
                own.Add(lines.Whole(pair[1], "a time", 0, LongestTime));
            }
        }

        return times;
    }

    private static int[][] ReadSetups(Lines lines, int machine, int jobs)
    {
        lines.Expect($"M{machine}");
        var setups = new int[jobs][];
        for (var job = 0; job < jobs; job++)
        {
            var words = lines.Next($"the setups after job {job + 1} on M{machine}", jobs, jobs);
            setups[job] = [.. words.Select(word => lines.Whole(word, "a setup", 0, LongestTime))];
        }

        return setups;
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
            var count = fewest == most ? $"{fewest}" : $"{fewest} or {most}";
            throw Fault($"expected {what} ({count} values), but found {words.Length}");
        }

        public void Expect(string mark)
        {
            var words = Read() ?? throw Fault($"the file ends before {mark}");
            if (words is not [var word] || word != mark)
            {
                throw Fault(
                    $"expected {mark} on a line of its own, but found {CellText.Quote(words[0])}");
            }
        }

        public void ExpectEnd()
        {
            if (Read() is [var word, ..])
            {
                throw Fault(
                    "expected the end of the file after the last machine's setups, but found "
                    + $"{CellText.Quote(word)}");
            }
        }

        public int Whole(string word, string what, int min, int max)
        {
            var isWhole =
                int.TryParse(word, NumberStyles.None, CultureInfo.InvariantCulture, out var value);
            if (isWhole && value >= min && value <= max) return value;
            var wanted = min == max ? $"{min}" : $"a whole number from {min} to {max}";
            throw Fault($"{what} must be {wanted}, not {CellText.Quote(word)}");
        }

        public void Dispose() => _reader.Dispose();

        private string[]? Read()
        {
            while (_reader.ReadLine() is { } line)
            {
                _number++;
                if (line.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries)
                    is [_, ..] words)
                {
                    return words;
                }
            }

            return null;
        }
    }
}
