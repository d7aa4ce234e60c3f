using System.Runtime.CompilerServices;

namespace Replan.Scheduling.Machines;

/// <summary>Moves some or all of a part to another part of the same job.</summary>
internal sealed class ShiftShare(MoveContext context) : ShareMove(context)
{
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override bool TryMake(double allowance)
    {
        if (DrawSplitJob() is not var (job, from, place, to)) return false;
        return Rng.Next(2) == 0
            ? TryTransferSome(job, from, place, to, allowance)
            : TryTransferAll(job, from, place, to, allowance);
    }
}
