using System.Text.Json.Nodes;

namespace Replan.Scheduling.Shop.Formats;

using Replan.Importing;

/// <summary>A shop as a benchmark file numbers it, which may be from 0 or from 1.</summary>
internal sealed class ShopDraft(int jobs, int machines)
{
    private const int MostJobs = 100_000;
    private const int MostMachines = 5_000;

    private readonly List<List<List<(int Machine, double Time)>>> _jobs = [];
    private readonly List<ShopLine> _namingZero = [];
    private readonly List<ShopLine> _namingLast = [];

    public int Jobs => jobs;

    public int Machines => machines;

    public bool IsOrdered { get; set; } = true;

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
            _jobs.Add([]);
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

    /// <summary>Adds an operation to the job being read.</summary>
    public void Add(List<(int Machine, double Time)> options) => _jobs[^1].Add(options);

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
        var shift = _namingZero.Count > 0 ? 1 : 0;
        if (shift == 1) notes.Add("The file numbers its machines from 0, so its machine 0 is m1.");
        return new RecordJson
        {
            [nameof(ShopProblem.Kind)] = ShopKind.KindName,
            [nameof(ShopProblem.Name)] = name,
            [nameof(ShopProblem.Machines)] =
                Enumerable.Range(1, machines).ToJson(machine => $"m{machine}"),
            [nameof(ShopProblem.Jobs)] = _jobs.Index().ToJson(job => new RecordJson
            {
                [nameof(Job.Id)] = $"j{job.Index + 1}",
                [nameof(Job.Ordered)] = IsOrdered,
                [nameof(Job.Operations)] = job.Item.Index().ToJson(operation => new RecordJson
                {
                    [nameof(Operation.Id)] = $"o{operation.Index + 1}",
                    [nameof(Operation.Times)] = TimesOf(operation.Item, shift),
                }),
            }),
        };
    }

    private static JsonObject TimesOf(List<(int Machine, double Time)> options, int shift)
    {
        var times = new JsonObject();
        foreach (var (machine, time) in options) times.Add($"m{machine + shift}", time);
        return times;
    }
}
