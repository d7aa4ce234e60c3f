using System.Text.Json;

namespace Replan.Scheduling.Machines;

/// <summary>Reads and validates a machines document.</summary>
internal static class MachinesReader
{
    public const int MostJobs = 20_000;
    public const int MostMachines = 500;

    /// <summary>Of jobs times machines.</summary>
    public const int MostPairs = 2_000_000;

    /// <summary>Of one job or setup.</summary>
    public const double LongestTime = 1e7;

    public const int MostCrews = 1_000_000;

    private const int MostFamilies = 2000;
    private const double MostWeight = 1e6;
    private const double LeastQuantity = 1e-6;

    public static MachinesProblem Read(Fields document)
    {
        var families = document.Optional("families")?.Ids(min: 1, max: MostFamilies);
        var jobs = ReadJobs(document["jobs"], families?.ToHashSet());
        var jobCount = CountIfSound(jobs.Count);
        var tableSize = families is null ? jobCount : CountIfSound(families.Count);
        var mostMachines = Math.Min(MostMachines, MostPairs / Math.Max(1, jobs.Count));
        var machines = document["machines"].Entities(
            (id, machine) => ReadMachine(id, machine, jobCount, tableSize), 1, mostMachines);
        var problem = new MachinesProblem(jobs, machines)
        {
            SetupCrews = document.Optional("setupCrews")?.Whole(1, MostCrews),
            Splitting = document.Optional("splitting")?.Flag() ?? false,
            Resuming = document.Optional("resuming")?.Flag(),
            MinPart = document.Optional("minPart")?.Number(),
            Families = families,
            FirstSetups = SharedTable("firstSetups")?.Numbers(0, LongestTime, tableSize),
            Setups = ReadMatrix(SharedTable("setups"), tableSize),
            Pausable = document.Optional("pausable")?.Flag(),
        };
        return HoursReader.WithHours(problem, document);

        Field? SharedTable(string name)
        {
            var field = document.Optional(name);
            if (families is not null) return field;
            field?.Fault(
                "can be shared by all machines only with families; give it on each machine");
            return field;
        }
    }

    /// <summary>The job with whatever the fields say of it.</summary>
    public static Job ReadJob(Job job, Fields fields, IReadOnlyCollection<string>? families)
    {
        var needsFamily = families is not null && job.Family is null;
        var family = needsFamily ? fields["family"] : fields.Optional("family");
        if (families is null) family?.Fault("needs the document's list of families");
        return job with
        {
            Family = family?.Reference("family", families ?? []) ?? job.Family,
            Quantity = fields.Optional("quantity")?.Number(min: LeastQuantity) ?? job.Quantity,
            MinPart = fields.Optional("minPart")?.Number() ?? job.MinPart,
            Pausable = fields.Optional("pausable")?.Flag() ?? job.Pausable,
            Due = ReadDue(fields, job.Due),
            Weight = fields.Optional("weight")?.Number(0, MostWeight) ?? job.Weight,
        };
    }

    /// <summary>A due date may be in the past, and null takes it away.</summary>
    private static double? ReadDue(Fields job, double? before)
    {
        if (job["due"].Value.ValueKind == JsonValueKind.Null) return null;
        return job.Optional("due")?.Time(-MachinesKind.Latest, MachinesKind.Latest) ?? before;
    }

    /// <summary>A faulty list reads as empty, and a table's size cannot be judged by it.</summary>
    private static int? CountIfSound(int count) => count > 0 ? count : null;

    private static IReadOnlyList<Job> ReadJobs(Field jobs, HashSet<string>? families)
    {
        return jobs.Entities(ReadListed, 1, MostJobs);

        Job ReadListed(string id, Fields fields)
        {
            var job = ReadJob(new Job(id), fields, families);
            return job with { CancelledAt = fields.Optional("cancelledAt")?.Time() };
        }
    }

    private static Machine ReadMachine(string id, Fields machine, int? jobCount, int? tableSize)
    {
        if (id == MachinesProblem.CrewPool)
        {
            machine["id"].Fault($"\"{id}\" is the name of the setup crews; choose another");
        }

        var numbers = machine["times"].Numbers(0, LongestTime, jobCount, whenNull: double.NaN);
        var times = Array.ConvertAll(numbers, time => double.IsNaN(time) ? (double?)null : time);
        var withTables = new Machine(id, times)
        {
            FirstSetups = machine.Optional("firstSetups")?.Numbers(0, LongestTime, tableSize),
            Setups = ReadMatrix(machine.Optional("setups"), tableSize),
        };
        return HoursReader.WithHours(withTables, machine);
    }

    private static double[][]? ReadMatrix(Field? matrix, int? size)
    {
        if (matrix is null) return null;
        if (size is null && matrix.Value.ValueKind == JsonValueKind.Array) return [];
        return [.. matrix.List(row => row.Numbers(0, LongestTime, size), size ?? 0, size ?? 0)];
    }
}
