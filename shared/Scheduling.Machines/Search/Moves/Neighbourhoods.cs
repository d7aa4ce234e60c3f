namespace Replan.Scheduling.Machines;

/// <summary>One of each move, for one thread.</summary>
internal sealed class Neighbourhoods(MoveContext context)
{
    public SegmentExchange SegmentExchange { get; } = new(context);

    public Relocate Relocate { get; } = new(context);

    public Swap Swap { get; } = new(context);

    public RelocateSegment RelocateSegment { get; } = new(context);

    public Split Split { get; } = new(context);

    public ShiftShare ShiftShare { get; } = new(context);

    public MergeAndSplit MergeAndSplit { get; } = new(context);

    public DispatchChanges Dispatch { get; } = new(context);
}
