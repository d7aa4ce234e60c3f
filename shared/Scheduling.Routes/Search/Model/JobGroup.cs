namespace Replan.Scheduling.Routes;

/// <summary>
/// Jobs whose times depend on each other, by <c>with</c> and <c>after</c>, and the pickups and
/// deliveries that belong to them.
/// </summary>
/// <param name="Units">
/// The jobs that start together, or a job alone. Each unit comes after those that it follows.
/// </param>
internal sealed record JobGroup(int Index, int[][] Units)
{
    public int[] Members { get; } = [.. Units.SelectMany(unit => unit)];

    /// <summary>
    /// Tells the jobs of each other, and returns those that are in groups. Links to begun jobs are
    /// not among these, since they are fixed limits.
    /// </summary>
    public static int[] Connect(SearchJob[] jobs, JobLinks links)
    {
        var ordered = links.InOrder();
        if (ordered.Count == 0) return [];
        var indices = jobs.Index().ToDictionary(entry => entry.Item.Id, entry => entry.Index);
        var order = IndicesOf(ordered);
        foreach (var index in order)
        {
            var job = jobs[index];
            job.Partners = IndicesOf(links.PartnersOf(job.Source));
            job.Predecessors = IndicesOf(links.PredecessorsOf(job.Source));
            foreach (var earlier in job.Predecessors)
            {
                jobs[earlier].Successors = [.. jobs[earlier].Successors, index];
            }

            if (!indices.TryGetValue(job.Source.Delivers ?? "", out var pickup)) continue;
            job.Pair = pickup;
            job.IsDelivery = true;
            jobs[pickup].Pair = index;
        }

        return FormGroups(jobs, order);

        int[] IndicesOf(IEnumerable<Job> some) =>
            [.. some.Select(job => indices.GetValueOrDefault(job.Id, -1)).Where(at => at >= 0)];
    }

    private static int[] FormGroups(SearchJob[] jobs, int[] order)
    {
        var rank = order.Index().ToDictionary(entry => entry.Item, entry => entry.Index);
        var count = 0;
        foreach (var first in order)
        {
            var job = jobs[first];
            if (job.Group is not null || !job.TimedWith.Any()) continue;
            var units = Reachable(jobs, first)
                .OrderBy(member => rank[member])
                .GroupBy(member => jobs[member].Partners.Append(member).Min())
                .Select(unit => unit.ToArray());
            var group = new JobGroup(count, [.. units]);
            foreach (var member in group.Members) jobs[member].Group = group;
            count++;
        }

        int[] grouped = [.. order.Where(job => jobs[job].Group is not null)];
        foreach (var (at, job) in grouped.Index()) jobs[job].LimitsIndex = at;
        return grouped;
    }

    private static HashSet<int> Reachable(SearchJob[] jobs, int first)
    {
        HashSet<int> found = [first];
        var waiting = new Stack<int>(found);
        while (waiting.TryPop(out var next))
        {
            foreach (var other in jobs[next].TimedWith.Append(jobs[next].Pair))
            {
                if (other >= 0 && found.Add(other)) waiting.Push(other);
            }
        }

        return found;
    }
}
