using System.Text.Json.Nodes;

namespace Replan.Formats;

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
        return (new ShopDraft(jobs, lines[second].Whole("the number of machines", 1, MostMachines)), second + 1);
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
            lines[^1].Refuse($"is the last line, but the header promises {jobs} jobs and there are {_jobs.Count}");
        }

        foreach (var line in lines.Skip(from + jobs)) line.Refuse($"comes after the {jobs} jobs that the header promises");
    }

    /// <summary>Adds an operation to the job being read.</summary>
    public void Add(List<(int Machine, double Time)> options) => _jobs[^1].Add(options);

    public int ReadMachine(ShopLine line)
    {
        var machine = line.Whole("a machine", 0, machines);
        if (line.Fault is null && (machine == 0 || machine == machines)) (machine == 0 ? _namingZero : _namingLast).Add(line);
        return machine;
    }

    /// <summary>Machine 0 and the machine with the last number cannot both exist; the rarer is taken for the slip.</summary>
    public void RefuseMixedNumbering()
    {
        if (_namingZero.Count == 0 || _namingLast.Count == 0) return;
        var (lines, wrong, first) = _namingZero.Count < _namingLast.Count ? (_namingZero, 0, 1) : (_namingLast, machines, 0);
        lines[0].Refuse($"names machine {wrong}, but the {machines} machines are numbered from {first} elsewhere");
    }

    public JsonObject ToDocument(string? name, ICollection<string> notes)
    {
        var shift = _namingZero.Count > 0 ? 1 : 0;
        if (shift == 1) notes.Add("The file numbers its machines from 0, so its machine 0 is m1.");
        return new JsonObject
        {
            ["kind"] = "shop",
            ["name"] = name,
            ["machines"] = Enumerable.Range(1, machines).ToJson(machine => $"m{machine}"),
            ["jobs"] = _jobs.Index().ToJson(job => new JsonObject
            {
                ["id"] = $"j{job.Index + 1}",
                ["ordered"] = IsOrdered,
                ["operations"] = job.Item.Index().ToJson(operation => new JsonObject
                {
                    ["id"] = $"o{operation.Index + 1}",
                    ["times"] = new JsonObject(operation.Item.Select(
                        option => KeyValuePair.Create($"m{option.Machine + shift}", (JsonNode?)option.Time))),
                }),
            }),
        };
    }
}
