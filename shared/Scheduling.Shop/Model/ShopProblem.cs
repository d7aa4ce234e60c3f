using System.Text.Json.Serialization;

namespace Replan.Scheduling.Shop;

/// <summary>
/// A job shop, flexible, open or mixed: jobs whose operations each need one of some machines, and
/// perhaps a worker.
/// </summary>
/// <param name="Machines">The ids of all the machines.</param>
public sealed record ShopProblem(
    [property: JsonIgnore] IReadOnlyList<string> Machines,
    [property: JsonPropertyOrder(1)] IReadOnlyList<Job> Jobs)
    : Problem(ShopKind.KindName)
{
    private Derived<ShopResources> _resources;

    /// <summary>For the serialiser, which sets the machines through their entries.</summary>
    [JsonConstructor]
    internal ShopProblem(IReadOnlyList<Job> jobs)
        : this([], jobs)
    {
    }

    /// <summary>Of the machines that have more than an id.</summary>
    [JsonIgnore]
    public IReadOnlyList<ShopMachine>? MachineDetails { get; init; }

    public IReadOnlyList<ShopWorker>? Workers { get; init; }

    /// <summary>A time within each day on which no machine and no worker begins a shift.</summary>
    public IReadOnlyList<double>? Holidays { get; init; }

    /// <summary>The changeovers of every machine that has none of its own.</summary>
    public SetupTimes? Setups { get; init; }

    /// <summary>The document has one list of machines, each an id or an object.</summary>
    [JsonInclude]
    [JsonPropertyName("machines")]
    internal IReadOnlyList<MachineEntry> MachineEntries
    {
        get => [.. Machines.Select(id => new MachineEntry(Resources.Machines[id]))];
        init
        {
            var machines = value.Select(entry => entry.Machine).ToList();
            Machines = machines.ConvertAll(machine => machine.Id);
            MachineDetails = ShopMachine.WithDetails(machines);
        }
    }

    internal ShopResources Resources => _resources.Of(this, problem => new ShopResources(problem));

    internal IEnumerable<(string Task, Job Job, Operation Operation)> Tasks =>
        from job in Jobs
        from operation in job.Operations
        select (job.TaskOf(operation), job, operation);
}
