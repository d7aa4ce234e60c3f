namespace Replan.Scheduling.Routes;

/// <summary>
/// What leaving out each required job counts for. One pinned job outweighs all that are not, one
/// urgent job all routine ones, and one point of priority any number of jobs.
/// </summary>
internal sealed class HarmScale
{
    private readonly Dictionary<string, Pin> _pins;
    private readonly long _perPriority;
    private readonly long _urgent;
    private readonly long _pinned;

    public HarmScale(List<Job> jobs, Dictionary<string, Pin> pins)
    {
        _pins = pins;
        _perPriority = jobs.Count + 1;
        var unpinned = jobs.FindAll(job => !pins.ContainsKey(job.Id));
        _urgent = 1 + unpinned.Sum(ByPriority);
        _pinned = 1 + unpinned.Sum(Of);
    }

    /// <summary>0 for an optional job.</summary>
    public long Of(Job job)
    {
        if (_pins.ContainsKey(job.Id)) return _pinned;
        if (job.SkipCost is not null) return 0;
        return ByPriority(job) + (job.Urgent ? _urgent : 0);
    }

    private long ByPriority(Job job) => 1 + (job.Priority * _perPriority);
}
