namespace Replan.Scheduling.Machines;

/// <summary>What the search needs to know to count tardiness. Times count from now.</summary>
internal sealed class DueDates
{
    /// <param name="jobIds">The jobs that are left to plan.</param>
    public DueDates(Brief<MachinesProblem> brief, string[] jobIds)
    {
        var commitments = MachinesCommitments.Of(brief);
        var jobs = Array.ConvertAll(jobIds, commitments.Lookup.Job);
        Due = Array.ConvertAll(jobs, job => job.Due - brief.Now ?? double.PositiveInfinity);
        Weight = Array.ConvertAll(jobs, job => job.Due is null ? 0 : job.Weight ?? 1);
        BegunEnd = Array.ConvertAll(jobs, job => EndOfBegunParts(job) - brief.Now);
        MeanWeight = Weight.Where(weight => weight > 0).DefaultIfEmpty(1).Average();
        Settled = brief.Problem.Jobs.ExceptBy(jobIds, job => job.Id)
            .Where(job => job is { Due: not null, IsCancelled: false })
            .OrderBy(job => job.Id, IdOrder.Instance)
            .Sum(job => (job.Weight ?? 1) * Math.Max(0, EndOfBegunParts(job) - job.Due ?? 0));

        double EndOfBegunParts(Job job) =>
            commitments.BegunOf(job.Id).Max(row => (double?)row.End) ?? double.NegativeInfinity;
    }

    /// <summary>By job; infinite where it has none.</summary>
    public double[] Due { get; }

    /// <summary>By job; 0 where it has no due date.</summary>
    public double[] Weight { get; }

    /// <summary>By job: it does not end before its begun parts do.</summary>
    public double[] BegunEnd { get; }

    /// <summary>Of the jobs whose tardiness counts.</summary>
    public double MeanWeight { get; }

    /// <summary>The weighted tardiness of the jobs of which nothing is left to plan.</summary>
    public double Settled { get; }

    public double Tardiness(int job, double end) =>
        Weight[job] * double.MaxNative(0, end - Due[job]);
}
