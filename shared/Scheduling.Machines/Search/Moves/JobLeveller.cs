namespace Replan.Scheduling.Machines;

/// <summary>
/// Sets the shares of one split job so that its parts end together. A job is as late as its last
/// part, so under tardiness this matters more than that the machines end together.
/// </summary>
internal sealed class JobLeveller(MachinesSearchModel model, MachinesSolution solution)
{
    /// <summary>It goes as far as the smallest and largest shares allow.</summary>
    /// <param name="times">Of the solution as it is.</param>
    /// <returns>Whether any share has changed.</returns>
    public bool TryLevel(int job, PartTimes[] times)
    {
        if (solution.PartCount[job] < 2 || model.IsLocked[job]) return false;
        var machines = solution.MachinesOf(job);
        var rate = 0.0;
        var weightedEnds = 0.0;
        foreach (var machine in machines)
        {
            if (model.Time(machine, job) <= 0) return false;
            rate += 1 / model.Time(machine, job);
            weightedEnds += times[model.PartOf(machine, job)].End / model.Time(machine, job);
        }

        var commonEnd = weightedEnds / rate;
        var step = 1.0;
        foreach (var machine in machines)
        {
            var change = ChangeOn(machine);
            var share = solution.ShareOf(machine, job);
            var limit = change < 0 ? model.MinShare[job] : model.MaxShare(machine, job);
            var room = change < 0 ? share - limit : limit - share;
            if (Math.Abs(change) * step > room) step = Math.Max(0, room) / Math.Abs(change);
        }

        if (!(step > 0)) return false;
        foreach (var machine in machines) solution.AddShare(machine, job, step * ChangeOn(machine));
        return true;

        double ChangeOn(int machine) =>
            (commonEnd - times[model.PartOf(machine, job)].End) / model.Time(machine, job);
    }
}
