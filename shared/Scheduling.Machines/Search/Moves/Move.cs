namespace Replan.Scheduling.Machines;

/// <summary>
/// A random change to a solution. It is priced before it is made, and made only if its price is
/// within an allowance. Most stop at the price of their work, before any queue is read.
/// </summary>
internal abstract class Move(MoveContext context)
{
    protected MoveContext Context { get; } = context;

    protected MachinesSearchModel Model { get; } = context.Model;

    protected MachinesSolution Solution { get; } = context.Solution;

    protected LoadPrices Prices { get; } = context.Prices;

    protected Rng Rng { get; } = context.Rng;

    /// <summary>If it is made, <see cref="MoveContext.Price"/> is what it cost.</summary>
    public abstract bool TryMake(double allowance);
}
