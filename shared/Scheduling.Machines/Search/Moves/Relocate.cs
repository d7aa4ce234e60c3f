using System.Runtime.CompilerServices;

namespace Replan.Scheduling.Machines;

/// <summary>Sends a part to another machine, where it joins any part of the same job.</summary>
internal sealed class Relocate(MoveContext context) : ShareMove(context)
{
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override bool TryMake(double allowance)
    {
        var (from, place, job) = Context.DrawPart();
        var to = Context.DrawOtherMachine(job, from);
        return to != from && TryTransferAll(job, from, place, to, allowance);
    }
}
