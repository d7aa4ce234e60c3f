using System.Runtime.CompilerServices;

namespace Replan.Scheduling.Machines;

/// <summary>Gives another machine some of a part.</summary>
internal sealed class Split(MoveContext context) : ShareMove(context)
{
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override bool TryMake(double allowance)
    {
        var (from, place, job) = Context.DrawPart();
        var to = Context.DrawOtherMachine(job, from);
        return TryTransferSome(job, from, place, to, allowance);
    }
}
