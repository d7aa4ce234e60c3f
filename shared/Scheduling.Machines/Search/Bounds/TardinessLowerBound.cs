namespace Replan.Scheduling.Machines;

/// <summary>
/// A bound on the weighted tardiness. Each job is at least as late as it would be alone. And the
/// k-th job to end does so no sooner than all machines together can make the k shortest; matching
/// those ends with the due dates in order gives the least unweighted tardiness.
/// </summary>
internal static class TardinessLowerBound
{
    public static double Of(
        MachinesSearchModel model,
        DueDates dues,
        MachinesLowerBound bound,
        SearchCalendar? calendar)
    {
        var jobs = Enumerable.Range(0, model.JobCount).Where(job => dues.Weight[job] > 0).ToList();
        if (jobs.Count == 0) return dues.Settled;
        var alone = jobs.ConvertAll(job =>
            Math.Max(0, Math.Max(bound.EarliestEnd(job), dues.BegunEnd[job]) - dues.Due[job]));

        var capacity = CapacityCurve.OfMachines(model, calendar, _ => 1);
        var shortestFirst = jobs.Select(bound.LeastMachineTime).Order();
        var work = 0.0;
        var together = 0.0;
        foreach (var (length, due) in shortestFirst.Zip(jobs.Select(job => dues.Due[job]).Order()))
        {
            work += length;
            together += Math.Max(0, capacity.TimeToDo(work) - due);
        }

        // Every job has at least the least weight, so what the crowding adds counts that much.
        var weighted = jobs.Zip(alone, (job, tardiness) => dues.Weight[job] * tardiness).Sum();
        var leastWeight = jobs.Min(job => dues.Weight[job]);
        return dues.Settled + weighted + (leastWeight * Math.Max(0, together - alone.Sum()));
    }
}
