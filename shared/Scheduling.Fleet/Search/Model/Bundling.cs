namespace Replan.Scheduling.Fleet;

/// <summary>
/// Joins into bundles the jobs of a vehicle that must share a visit, as neither could be over
/// before the other's window closes. Most bundles are one job.
/// </summary>
internal sealed class Bundling
{
    private readonly SearchWorkshop[] _workshops;
    private readonly Resolution _resolution;

    /// <summary>By bundle.</summary>
    private readonly List<int> _earliestEnds;

    /// <param name="tried">The workshops that are tried for the vehicle.</param>
    public Bundling(
        List<SearchJob> jobs, int[] tried, SearchWorkshop[] workshops, Resolution resolution)
    {
        _workshops = workshops;
        _resolution = resolution;
        Bundles = jobs.ConvertAll(job => new JobGroup([job], job.Terms, tried));
        Bundles.Sort(Compare);
        _earliestEnds = Bundles.ConvertAll(EarliestEnd);
        for (var bundle = 0; bundle < Bundles.Count; bundle++) bundle = JoinOthersTo(bundle);
        Bundles.Sort(Compare);
    }

    /// <summary>In order of their last day of arrival.</summary>
    public List<JobGroup> Bundles { get; }

    /// <summary>The first two that must share a visit, and cannot.</summary>
    public (JobGroup, JobGroup)? Inseparable { get; private set; }

    private static int Compare(JobGroup a, JobGroup b) => a.Terms.LastShared != b.Terms.LastShared
        ? a.Terms.LastShared.CompareTo(b.Terms.LastShared)
        : IdOrder.Instance.Compare(a.Jobs[0].Task.Id, b.Jobs[0].Task.Id);

    /// <returns>The bundle's index afterwards.</returns>
    private int JoinOthersTo(int index)
    {
        for (var other = 0; other < Bundles.Count; other++)
        {
            if (other == index || !MustShare(index, other)) continue;
            var own = Bundles[index];
            var added = Bundles[other];
            var terms = own.Terms.And(added.Terms);
            var both = new JobGroup([.. own.Jobs, .. added.Jobs], terms, own.Workshops);
            if (!both.Terms.IsPossible || both.Offers.Length == 0)
            {
                if (index < other) Inseparable ??= (own, added);
                continue;
            }

            Bundles[index] = both;
            _earliestEnds[index] = EarliestEnd(both);
            Bundles.RemoveAt(other);
            _earliestEnds.RemoveAt(other);
            if (other < index) index--;

            // The larger bundle ends later, so those that were passed over are looked at again.
            other = -1;
        }

        return index;
    }

    private bool MustShare(int a, int b) =>
        _earliestEnds[a] > LastArrival(Bundles[b]) && _earliestEnds[b] > LastArrival(Bundles[a])
        && Bundles[a].Terms.IsPossible && Bundles[b].Terms.IsPossible;

    private int LastArrival(JobGroup bundle) => bundle.Terms.HasArrived
        ? bundle.Terms.ArriveFrom
        : Math.Min(bundle.Terms.MaxStart, _resolution.StartOf(bundle.Terms.Last + 1) - 1);

    /// <summary>A visit that takes no time is in nobody's way.</summary>
    private int EarliestEnd(JobGroup bundle)
    {
        var end = VisitTerms.Never;
        var from = Math.Max(_resolution.StartOf(bundle.Terms.First), bundle.Terms.MinStart);
        foreach (var offer in bundle.Offers)
        {
            if (offer.Length == 0) return int.MinValue;
            var workshop = _workshops[offer.Workshop];
            var first = workshop.FirstVisitFrom(from, offer.Length);
            end = Math.Min(end, first?.End ?? _resolution.StartOf(workshop.Days));
        }

        return end;
    }
}
