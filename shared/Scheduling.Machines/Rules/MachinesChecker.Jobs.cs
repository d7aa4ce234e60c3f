namespace Replan.Scheduling.Machines;

/// <summary>The rules on how a job is divided.</summary>
internal sealed partial class MachinesChecker
{
    private IEnumerable<Violation> RulesOfJob(Job job)
    {
        IEnumerable<Violation?> violations = job.IsCancelled
            ? [NotCancelled(job)]
            : [RequiredWork(job) ?? WholeJob(job), NoSplitting(job), .. OnePartPerMachine(job)];
        return violations.OfType<Violation>();
    }

    private Violation? NotCancelled(Job cancelled) => _plannedRowsOfJob.Contains(cancelled.Id)
        ? new("known-task", $"{cancelled.Id} is cancelled")
        : null;

    private Violation? RequiredWork(Job job)
    {
        if (TotalShare(job) >= 1 - Tolerance) return null;
        var leftOut = _plan.Unassigned.FirstOrDefault(entry => entry.Task == job.Id);
        if (leftOut is null) return null;
        var message = $"{job.Id} is left out; {leftOut.Reason}";
        return Violation.Of(Violation.RequiredWork, job.Id, message);
    }

    private Violation? WholeJob(Job job)
    {
        var total = TotalShare(job);
        if (Math.Abs(total - 1) <= Tolerance) return null;
        var fault = total == 0
            ? $"{job.Id} is missing from the plan"
            : $"the shares of {job.Id} add up to {total:0.####}, not 1";
        return new("whole-job", fault);
    }

    private Violation? NoSplitting(Job job)
    {
        var parts = _plannedRowsOfJob[job.Id].Count();
        return parts > 1 && !_brief.Problem.Splitting
            ? new("no-splitting", $"{job.Id} is in {parts} parts")
            : null;
    }

    private IEnumerable<Violation> OnePartPerMachine(Job job) =>
        from planned in _plannedRowsOfJob[job.Id].CountBy(row => row.Resource!)
        let parts = planned.Value + (_commitments.IsDoneWith(planned.Key, job.Id) ? 1 : 0)
        where parts > 1
        select new Violation(
            "one-part-per-machine", $"{job.Id} has {parts} parts on {planned.Key}");

    private double TotalShare(Job job) => _partsOfJob[job.Id].Sum(part => part.Share);
}
