namespace Replan.Scheduling.Machines;

/// <summary>Makes a solver's shares exact: it keeps their sum and their smallest size only within its tolerance.</summary>
internal static class Shares
{
    /// <param name="parts">In the order of their queues.</param>
    public static Layout Fit(Mill mill, IReadOnlyList<(int Machine, int Job, double Share)> parts)
    {
        var layout = new Layout(mill);
        var counts = new int[mill.Jobs];
        var surplus = new double[mill.Jobs];
        foreach (var (_, job, share) in parts) (counts[job], surplus[job]) = (counts[job] + 1, surplus[job] + Above(job, share));
        foreach (var (machine, job, share) in parts)
        {
            var spare = 1 - (counts[job] * mill.MinShare[job]);
            layout.Insert(machine, layout.Count[machine], job, mill.MinShare[job] + (spare * Above(job, share) / surplus[job]));
        }

        layout.Commit();
        return layout;

        double Above(int job, double share) => Math.Max(1e-12, share - mill.MinShare[job]);
    }
}
