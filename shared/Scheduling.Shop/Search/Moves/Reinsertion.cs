namespace Replan.Scheduling.Shop;

/// <summary>
/// An operation takes an option, behind one node of its machine and one of its worker.
/// </summary>
/// <param name="Path">The longest path through it afterwards.</param>
internal readonly record struct Reinsertion(
    int Operation, int Choice, int AfterOnMachine, int AfterOfWorker, long Path);
