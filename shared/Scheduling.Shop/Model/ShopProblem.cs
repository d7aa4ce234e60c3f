using System.Text.Json.Serialization;

namespace Replan.Scheduling.Shop;

/// <summary>
/// A job shop, flexible, open or mixed: jobs whose operations each need one of some machines.
/// </summary>
public sealed record ShopProblem(IReadOnlyList<string> Machines, IReadOnlyList<Job> Jobs)
    : Problem(ShopKind.KindName)
{
    internal IEnumerable<(string Task, Job Job, Operation Operation)> Tasks =>
        Jobs.SelectMany(
            job => job.Operations, (job, operation) => (job.TaskOf(operation), job, operation));
}

public sealed record Job(
    string Id, [property: JsonPropertyOrder(1)] IReadOnlyList<Operation> Operations)
{
    /// <summary>Whether the operations are done in the order listed, or in any order.</summary>
    public bool Ordered { get; init; } = true;

    /// <summary>No operation starts before this time.</summary>
    public double? Release { get; init; }

    /// <summary>The job is tardy by the time that its last operation ends after this.</summary>
    public double? Due { get; init; }

    /// <summary>What a period of tardiness counts for; 1 when not given.</summary>
    public double? Weight { get; init; }

    internal string TaskOf(Operation operation) => $"{Id}/{operation.Id}";
}

/// <param name="Times">How long it takes on each machine that can do it.</param>
public sealed record Operation(string Id, IReadOnlyDictionary<string, double> Times)
{
    internal string FastestMachine =>
        Times.OrderBy(time => time.Value).ThenBy(time => time.Key, IdOrder.Instance).First().Key;
}
