using System.Text.Json.Nodes;

namespace Replan.Scheduling.Shop.Formats;

using Replan.Importing;

/// <summary>One way to do an operation.</summary>
/// <param name="Worker">From 1, in a file that has workers.</param>
internal readonly record struct DraftOption(int Machine, double Time, int? Worker = null);

/// <summary>A shop as a benchmark file numbers it, which may be from 0 or from 1.</summary>
internal sealed class ShopDraft(int jobs, int machines)
{
    public const int MostJobs = 100_000;
    public const int MostMachines = 5_000;

    private readonly List<List<(List<DraftOption> Options, int? Family)>> _jobs = [];
    private readonly List<ShopLine> _namingZero = [];
    private readonly List<ShopLine> _namingLast = [];

    public int Jobs => jobs;

    public int Machines => machines;

    public int Workers { get; set; }

    public bool IsOrdered { get; set; } = true;

    /// <summary>By family: the first setups, and then a row for each family before.</summary>
    public List<List<double>>? Setups { get; set; }

    /// <summary>What is unusual about the reading, as words to follow the file's name.</summary>
    public string? Remark { get; set; }

    /// <summary>Of each job so far.</summary>
    public IEnumerable<int> OperationCounts => _jobs.Select(operations => operations.Count);

    /// <summary>Machine 0 of a file that counts from 0 is m1.</summary>
    private int NumberOfMachineZero => _namingZero.Count > 0 ? 1 : 0;

    /// <summary>Takes the numbers of jobs and machines, which may stand on two lines.</summary>
    /// <returns>The draft, and the index of the line after the header.</returns>
    public static (ShopDraft Draft, int Next) FromHeader(IReadOnlyList<ShopLine> lines, int at = 0)
    {
        var second = lines[at].Words.Length == 1 && at + 1 < lines.Count ? at + 1 : at;
        var jobs = lines[at].Whole("the number of jobs", 1, MostJobs);
        var machines = lines[second].Whole("the number of machines", 1, MostMachines);
        return (new ShopDraft(jobs, machines), second + 1);
    }

    /// <summary>Reads a line for each job. Too few lines, or too many, are a fault.</summary>
    public void ReadJobs(IReadOnlyList<ShopLine> lines, int from, Action<ShopLine> read)
    {
        foreach (var line in lines.Skip(from).Take(jobs))
        {
            BeginJob();
            read(line);
        }

        if (lines.Count < from + jobs)
        {
            lines[^1].Refuse(
                $"is the last line, but the header promises {jobs} jobs and there are "
                + $"{_jobs.Count}");
        }

        foreach (var line in lines.Skip(from + jobs))
        {
            line.Refuse($"comes after the {jobs} jobs that the header promises");
        }
    }

    public void BeginJob() => _jobs.Add([]);

    /// <summary>Adds an operation to the job being read.</summary>
    /// <param name="family">From 1.</param>
    public void Add(List<DraftOption> options, int? family = null) =>
        _jobs[^1].Add((options, family));

    public int ReadMachine(ShopLine line)
    {
        var machine = line.Whole("a machine", 0, machines);
        if (line.Fault is not null) return machine;
        if (machine == 0) _namingZero.Add(line);
        else if (machine == machines) _namingLast.Add(line);
        return machine;
    }

    /// <summary>
    /// Machine 0 and the machine with the last number cannot both exist; the rarer is taken for the
    /// slip.
    /// </summary>
    public void RefuseMixedNumbering()
    {
        if (_namingZero.Count == 0 || _namingLast.Count == 0) return;
        var countsFromOne = _namingZero.Count < _namingLast.Count;
        var line = countsFromOne ? _namingZero[0] : _namingLast[0];
        var wrong = countsFromOne ? 0 : machines;
        var first = countsFromOne ? 1 : 0;
        line.Refuse(
            $"names machine {wrong}, but the {machines} machines are numbered from {first} "
            + "elsewhere");
    }

    public JsonObject ToDocument(string? name, ICollection<string> notes)
    {
        if (_namingZero.Count > 0)
        {
            notes.Add("The file numbers its machines from 0, so its machine 0 is m1.");
        }

        return new RecordJson
        {
            [nameof(ShopProblem.Kind)] = ShopKind.KindName,
            [nameof(ShopProblem.Name)] = name,
            [nameof(ShopProblem.Machines)] =
                Enumerable.Range(1, machines).ToJson(machine => $"m{machine}"),
            [nameof(ShopProblem.Workers)] = Enumerable.Range(1, Workers)
                .ToJson(worker => new RecordJson { [nameof(ShopWorker.Id)] = $"w{worker}" })
                .OrNothing(),
            [nameof(ShopProblem.Setups)] = Setups is null ? null : SetupsToJson(Setups),
            [nameof(ShopProblem.Jobs)] = _jobs.Index().ToJson(job => new RecordJson
            {
                [nameof(Job.Id)] = $"j{job.Index + 1}",
                [nameof(Job.Ordered)] = IsOrdered,
                [nameof(Job.Operations)] = job.Item.Index().ToJson(
                    each => OperationToJson(each.Index + 1, each.Item.Options, each.Item.Family)),
            }),
        };
    }

    private static JsonObject SetupsToJson(List<List<double>> rows)
    {
        return new RecordJson
        {
            [nameof(SetupTimes.ByFamily)] = Times(rows[0]),
            [nameof(SetupTimes.BySequence)] = ByFamily(rows[1..], Times),
        };

        static JsonObject Times(List<double> row) => ByFamily(row, time => time);

        static JsonObject ByFamily<T>(List<T> items, Func<T, JsonNode?> write) =>
            items.Index().ToJsonObject(each => $"f{each.Index + 1}", each => write(each.Item));
    }

    private JsonObject OperationToJson(int number, List<DraftOption> options, int? family)
    {
        var operation = new RecordJson
        {
            [nameof(Operation.Id)] = $"o{number}",
            [nameof(Operation.Family)] = family is null ? null : $"f{family}",
        };
        var byMachine = options.GroupBy(option => $"m{option.Machine + NumberOfMachineZero}");
        var field = Workers > 0 ? nameof(Operation.WorkerTimes) : nameof(Operation.Times);
        operation[field] = byMachine.ToJsonObject(machine => machine.Key, TimesOn);
        return operation;

        JsonNode TimesOn(IEnumerable<DraftOption> machine) => Workers > 0
            ? machine.ToJsonObject(option => $"w{option.Worker}", option => option.Time)
            : machine.First().Time;
    }
}
