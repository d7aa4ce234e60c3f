using System.Text.Json.Serialization;

namespace Replan.Scheduling.Shop;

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

    /// <summary>
    /// How many pieces it makes. With one, its operations' times are for a piece.
    /// </summary>
    public double? Quantity { get; init; }

    /// <summary>The jobs that must be finished before it starts.</summary>
    public IReadOnlyList<string>? After { get; init; }

    internal string TaskOf(Operation operation) => $"{Id}/{operation.Id}";

    internal bool HasMadeAll(Operation operation) => operation.Done >= Quantity;

    /// <summary>The working time for the pieces that are left, without the fixed setup.</summary>
    /// <param name="time">One of the operation's times.</param>
    internal double RunTime(Operation operation, double time)
    {
        if (HasMadeAll(operation)) return 0;
        if (Quantity is not { } quantity || operation.PerPiece == false) return time;
        return (quantity - (operation.Done ?? 0)) * time;
    }

    /// <summary>The working time that an operation still needs if it starts afresh.</summary>
    /// <param name="time">One of the operation's times.</param>
    internal double Length(Operation operation, double time) =>
        HasMadeAll(operation) ? 0 : (operation.Setup ?? 0) + RunTime(operation, time);
}
