namespace Replan.Scheduling.Routes;

/// <summary>
/// How jobs depend on each other: by <c>with</c>, <c>after</c> and <c>delivers</c>.
/// </summary>
internal sealed class JobLinks
{
    private readonly IReadOnlyList<Job> _jobs;
    private readonly Dictionary<string, Job> _byId;

    /// <summary>For each job that starts with others, all of them, itself included.</summary>
    private readonly Dictionary<string, List<Job>> _together = [];

    private readonly ILookup<string?, Job> _deliveries;

    public JobLinks(IReadOnlyList<Job> jobs)
    {
        _jobs = jobs;
        _byId = jobs.DistinctBy(job => job.Id).ToDictionary(job => job.Id);
        _deliveries = jobs.Where(job => job.Delivers is not null).ToLookup(job => job.Delivers);
        foreach (var job in jobs)
        {
            if (Find(job.With) is { } other) Join(job, other);
        }
    }

    /// <summary>The jobs as they stand once some others have left the problem.</summary>
    public static List<Job> Without(IReadOnlyList<Job> jobs, IReadOnlySet<string> gone)
    {
        var links = jobs.Any(job => job.IsLinked) ? new JobLinks(jobs) : null;
        return [.. jobs.Where(job => !gone.Contains(job.Id)).Select(Unlink)];

        Job Unlink(Job job) => links is null ? job : links.Unlink(job, gone);
    }

    public Job? Find(string? id) => id is null ? null : _byId.GetValueOrDefault(id);

    /// <summary>The other jobs that start together with this one.</summary>
    public IEnumerable<Job> PartnersOf(Job job) =>
        _together.GetValueOrDefault(job.Id)?.Where(other => other.Id != job.Id) ?? [];

    public IEnumerable<Job> PredecessorsOf(Job job) =>
        (job.After ?? []).Select(Find).OfType<Job>();

    /// <summary>The job that delivers what this one picks up.</summary>
    public Job? DeliveryOf(Job job) => _deliveries[job.Id].FirstOrDefault();

    /// <summary>What is wrong with a job's links, by field.</summary>
    public IEnumerable<(string Field, string Message)> FaultsOf(Job job)
    {
        (string Field, string? Id)[] references =
        [
            ("with", job.With),
            ("delivers", job.Delivers),
            .. (job.After ?? []).Select(id => ("after", (string?)id)),
        ];
        foreach (var (field, id) in references)
        {
            if (id is null) continue;
            if (id == job.Id) yield return (field, "must name another job");
            if (_byId.ContainsKey(id)) continue;
            yield return (field, $"there is no job \"{id}\"{Spelling.Hint(id, _byId.Keys)}");
        }

        if (PairFault(job) is { } fault) yield return ("delivers", fault);
    }

    /// <summary>
    /// The linked jobs, each after all that it must follow, and those that start together side by
    /// side. Jobs that wait for each other in a circle, and those behind them, are left out.
    /// </summary>
    public List<Job> InOrder()
    {
        var edges = _jobs
            .SelectMany(job => Earlier(job).Select(other => (From: First(other), To: First(job))))
            .ToList();
        var later = edges.ToLookup(edge => edge.From, edge => edge.To);
        var waiting = edges.CountBy(edge => edge.To).ToDictionary();
        var ready = new Queue<string>(
            later.Select(group => group.Key)
                .Union(_together.Values.Select(unit => unit[0].Id))
                .Where(id => !waiting.ContainsKey(id))
                .Order(IdOrder.Instance));
        var order = new List<Job>();
        while (ready.TryDequeue(out var id))
        {
            var unit = _together.GetValueOrDefault(id) ?? [_byId[id]];
            order.AddRange(unit.OrderBy(job => job.Id, IdOrder.Instance));
            foreach (var next in later[id].Order(IdOrder.Instance))
            {
                waiting[next]--;
                if (waiting[next] == 0) ready.Enqueue(next);
            }
        }

        return order;
    }

    /// <summary>The jobs that can never start, because of a circle.</summary>
    public List<Job> Blocked()
    {
        var ordered = InOrder().Select(job => job.Id).ToHashSet();
        return [.. _jobs.Where(job => Earlier(job).Any() && !ordered.Contains(job.Id))];
    }

    private IEnumerable<Job> Earlier(Job job) =>
        Find(job.Delivers) is { } pickup ? PredecessorsOf(job).Append(pickup) : PredecessorsOf(job);

    /// <summary>One id for all the jobs that start together.</summary>
    private string First(Job job) => _together.GetValueOrDefault(job.Id)?[0].Id ?? job.Id;

    private void Join(Job one, Job other)
    {
        var first = _together.GetValueOrDefault(one.Id) ?? [one];
        var second = _together.GetValueOrDefault(other.Id) ?? [other];
        var all = first.Union(second).OrderBy(job => job.Id, IdOrder.Instance).ToList();
        foreach (var job in all) _together[job.Id] = all;
    }

    private string? PairFault(Job job)
    {
        if (Find(job.Delivers) is not { } pickup || pickup.Id == job.Id) return null;
        if (_deliveries[pickup.Id].FirstOrDefault(other => other.Id != job.Id) is { } rival)
        {
            return $"{rival.Id} also delivers what {pickup.Id} picks up; only one job may";
        }

        if (pickup.Delivers is not null || DeliveryOf(job) is not null)
        {
            return "a job cannot both deliver for one job and pick up for another";
        }

        return job.Urgent && !pickup.Urgent
            ? $"{job.Id} is urgent, so {pickup.Id}, which comes first, must be too"
            : null;
    }

    private Job Unlink(Job job, IReadOnlySet<string> gone)
    {
        if (job.After?.Any(gone.Contains) == true)
        {
            List<string> after = [.. job.After.Where(id => !gone.Contains(id))];
            job = job with { After = after.Count > 0 ? after : null };
        }

        if (job.Delivers is not null && gone.Contains(job.Delivers))
        {
            job = job with { Delivers = null };
        }

        if (!PartnersOf(job).Any(other => gone.Contains(other.Id))) return job;

        // The rest still start together, so each names the first of them.
        var first = _together[job.Id].First(other => !gone.Contains(other.Id));
        return job with { With = first.Id == job.Id ? null : first.Id };
    }
}
