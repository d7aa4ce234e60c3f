namespace Replan.Scheduling.Shop;

/// <summary>The order that jobs' <see cref="Job.After"/> lists impose.</summary>
internal static class JobPrecedence
{
    /// <summary>
    /// In id order, except that each job follows those that it waits for. Jobs that wait in a
    /// circle, or for one, are left out.
    /// </summary>
    public static List<Job> Sorted(IReadOnlyList<Job> jobs)
    {
        var byId = jobs.OrderBy(job => job.Id, IdOrder.Instance).ToList();
        if (byId.TrueForAll(job => job.After is null)) return byId;
        var awaited = byId.ConvertAll(job => job.After?.Count ?? 0);
        var followers = byId.Index()
            .SelectMany(job => job.Item.After ?? [], (job, earlier) => (earlier, job.Index))
            .ToLookup(link => link.earlier, link => link.Index);
        var free = new PriorityQueue<int, int>(
            Enumerable.Range(0, byId.Count)
                .Where(job => awaited[job] == 0)
                .Select(job => (job, job)));
        List<Job> sorted = [];
        while (free.TryDequeue(out var next, out _))
        {
            sorted.Add(byId[next]);
            foreach (var follower in followers[byId[next].Id])
            {
                awaited[follower]--;
                if (awaited[follower] == 0) free.Enqueue(follower, follower);
            }
        }

        return sorted;
    }

    /// <summary>Ids of jobs of which each waits for the next, and the last for the first.</summary>
    /// <param name="jobs">Every job that one of them waits for must be among them.</param>
    public static List<string> FindCircle(IReadOnlyList<Job> jobs)
    {
        var stuck = jobs.ToDictionary(job => job.Id);
        foreach (var job in Sorted(jobs)) stuck.Remove(job.Id);
        if (stuck.Count == 0) return [];
        List<string> path = [];
        HashSet<string> seen = [];
        var id = stuck.Keys.Order(IdOrder.Instance).First();
        while (seen.Add(id))
        {
            path.Add(id);
            id = (stuck[id].After ?? []).First(stuck.ContainsKey);
        }

        return path[path.IndexOf(id)..];
    }
}
