namespace Replan.Scheduling.Shop;

/// <summary>An operation goes behind another node of its machine or of its job.</summary>
/// <param name="Estimate">
/// The longest path through the operations that it shifts, by the ends and tails before the move.
/// </param>
internal readonly record struct GraphMove(
    int Operation,
    int After,
    int Choice,
    long Estimate,
    bool InJob = false,
    bool IsForward = false);
