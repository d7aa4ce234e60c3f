namespace Replan.Scheduling.Fleet;

/// <summary>
/// Joins the jobs of a vehicle that must share a visit, as neither could be over before the other's window closes.
/// </summary>
internal static class Bundling
{
    /// <summary>The bundles in order of their last day of arrival.</summary>
    /// <param name="onClash">Told of two that must share a visit, and cannot.</param>
    public static List<Group> Of(IEnumerable<Job> jobs, Garage[] shops, Resolution resolution, Action<Group, Group> onClash)
    {
        var bundles = jobs.Select(job => new Group([job], job.Terms)).ToList();
        bundles.Sort(Compare);
        var ends = bundles.ConvertAll(bundle => EarliestEnd(bundle, shops, resolution));
        for (var i = 0; i < bundles.Count; i++)
        {
            for (var j = 0; j < bundles.Count; j++)
            {
                if (i == j || ends[i] <= LastArrival(bundles[j]) || ends[j] <= LastArrival(bundles[i])) continue;
                if (!bundles[i].Terms.IsPossible || !bundles[j].Terms.IsPossible) continue;
                var both = new Group([.. bundles[i].Jobs, .. bundles[j].Jobs], bundles[i].Terms.And(bundles[j].Terms));
                if (!both.Terms.IsPossible || both.Offers.Length == 0)
                {
                    if (i < j) onClash(bundles[i], bundles[j]);
                    continue;
                }

                (bundles[i], ends[i]) = (both, EarliestEnd(both, shops, resolution));
                bundles.RemoveAt(j);
                ends.RemoveAt(j);
                i = j < i ? i - 1 : i;
                j = -1;
            }
        }

        bundles.Sort(Compare);
        return bundles;

        int LastArrival(Group bundle) => bundle.Terms.HasArrived
            ? bundle.Terms.ArriveFrom
            : Math.Min(bundle.Terms.MaxStart, resolution.StartOf(bundle.Terms.Last + 1) - 1);
    }

    /// <summary>A visit that takes no time is in nobody's way.</summary>
    private static int EarliestEnd(Group bundle, Garage[] shops, Resolution resolution)
    {
        var end = Terms.Never;
        var from = Math.Max(resolution.StartOf(bundle.Terms.First), bundle.Terms.MinStart);
        foreach (var offer in bundle.Offers)
        {
            var shop = shops[offer.Shop];
            if (offer.Length == 0) return int.MinValue;
            end = Math.Min(end, shop.FirstVisitFrom(from, offer.Length)?.End ?? resolution.StartOf(shop.Days));
        }

        return end;
    }

    private static int Compare(Group a, Group b) =>
        a.Terms.LastShared != b.Terms.LastShared
            ? a.Terms.LastShared.CompareTo(b.Terms.LastShared)
            : IdOrder.Instance.Compare(a.Jobs[0].Task.Id, b.Jobs[0].Task.Id);
}
