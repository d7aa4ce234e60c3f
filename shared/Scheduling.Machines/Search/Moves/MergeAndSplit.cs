namespace Replan.Scheduling.Machines;

/// <summary>
/// Merges two parts of a job, and makes up for it by splitting another job. The merge stays made
/// when the split fails, so the caller must undo it.
/// </summary>
internal sealed class MergeAndSplit(MoveContext context) : ShareMove(context)
{
    public override bool TryMake(double allowance)
    {
        if (DrawSplitJob() is not var (merged, from, place, to)) return false;
        if (!TryTransferAll(merged, from, place, to, double.PositiveInfinity)) return false;
        var mergePrice = Context.Price;

        var splitPlace = Rng.Next(Solution.QueueLength[to]);
        var job = Solution.JobAt(to, splitPlace);
        var goesBack = Rng.Next(2) == 0 && Model.CanRun(from, job) && !Model.IsLocked[job];
        var receiver = goesBack ? from : Context.DrawOtherMachine(job, to);

        // The timed ends do not show the merge, so the split levels the loads.
        var timedEnds = Context.Ends;
        Context.Ends = Solution.Load;
        Context.Job = job;
        var isMade = TryTransferSome(job, to, splitPlace, receiver, allowance - mergePrice);
        Context.Ends = timedEnds;
        Context.Price += mergePrice;
        return isMade;
    }
}
