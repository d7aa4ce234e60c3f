using System.Numerics;

namespace Replan.Scheduling.Fleet;

/// <summary>
/// The ways to split one vehicle's work into visits, as a graph whose paths are the splits. A state
/// is the first bundle not yet covered together with the later ones that are. Only bundles whose
/// windows overlap can be covered early, so the graph grows with the number of windows open at
/// once, and only in proportion to the length of the horizon.
/// </summary>
/// <param name="Groups">
/// Each bundle by itself, then the larger groups in order of their leads.
/// </param>
/// <param name="Arcs">
/// By state; a path begins at state 0. The first arc is always the state's lead alone.
/// </param>
/// <param name="FirstGroup">By bundle: where the larger groups that it leads begin.</param>
/// <param name="PublishedGroup">
/// By bundle: the group that it leads in the published plan, or -1.
/// </param>
/// <param name="IsComplete">
/// Every possible split is a path, so that the cheapest path proves a bound.
/// </param>
internal sealed record GroupGraph(
    JobGroup[] Groups, Arc[][] Arcs, int[] FirstGroup, int[] PublishedGroup, bool IsComplete)
{
    /// <summary>Stands for the index of an empty group.</summary>
    public const int NoBundles = -2;

    public static GroupGraph Empty { get; } = new([], [], [0], [], true);

    public int Bundles => PublishedGroup.Length;

    /// <summary>Of all its groups.</summary>
    public int Offers { get; } = Groups.Sum(group => group.Offers.Length);

    /// <summary>The groups of one bundle each.</summary>
    public IEnumerable<JobGroup> Singles => Groups.Take(Bundles);

    /// <summary>The group that holds the bundles of both, or -1.</summary>
    public int Union(JobGroup a, JobGroup b)
    {
        if (a.Lead >= b.Lead) (a, b) = (b, a);
        if (b.Lead - a.Lead > BitOperations.LeadingZeroCount(b.Members)) return -1;
        var members = a.Members | (b.Members << (b.Lead - a.Lead));
        return Find(a.Lead, members);
    }

    /// <summary>
    /// The group that is left without one of its bundles: -1, or <see cref="NoBundles"/>.
    /// </summary>
    public int Without(JobGroup group, int bundle)
    {
        var members = group.Members & ~(1UL << (bundle - group.Lead));
        if (members == 0) return NoBundles;
        var gap = BitOperations.TrailingZeroCount(members);
        return Find(group.Lead + gap, members >> gap);
    }

    /// <summary>The group that has another bundle in place of one of these, or -1.</summary>
    public int Replacing(JobGroup group, int leaving, int coming) => Without(group, leaving) switch
    {
        NoBundles => coming,
        < 0 => -1,
        var rest => Union(Groups[rest], Groups[coming]),
    };

    private int Find(int lead, ulong members)
    {
        if (members == 1) return lead;
        for (var group = FirstGroup[lead]; group < FirstGroup[lead + 1]; group++)
        {
            if (Groups[group].Members == members) return group;
        }

        return -1;
    }
}

/// <summary>
/// One step through a graph: take this group, and go on from that state; -1 when every bundle is
/// covered.
/// </summary>
internal readonly record struct Arc(int Group, int Next);
