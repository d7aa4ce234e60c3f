namespace Replan.Scheduling.Shop;

/// <summary>
/// A bound on the makespan from working hours. The work that only a group of machines or workers
/// can do, and the changeovers that it needs, must fit into the hours that the group works.
/// </summary>
internal sealed class CapacityBound(ShopSearchModel model, HeadsAndTails paths, int[] lasting)
{
    /// <summary>Each group is compared with every operation, so a large shop gets fewer.</summary>
    private const int MostComparisons = 400_000;
    private const int MostGroups = 200;

    public long Makespan() => Math.Max(
        OverGroups(model.Machines, option => option.Machine),
        OverGroups(model.Workers, option => option.Worker));

    private long OverGroups(SearchResource[] resources, Func<Option, int> resourceOf)
    {
        // Operations with the same resources to choose from are looked at together.
        var alike = lasting
            .Select(index => (Index: index, Group: GroupOf(index, resourceOf)))
            .Where(entry => entry.Group[0] >= 0)
            .GroupBy(entry => string.Join(' ', entry.Group))
            .Select(
                same => (same.First().Group, Operations: same.Select(one => one.Index).ToList()))
            .OrderByDescending(same => same.Operations.Count)
            .ToList();
        if (alike.Count == 0) return 0;
        var groups = alike.Select(same => same.Group)
            .Take(Math.Min(MostGroups, MostComparisons / lasting.Length))
            .Append([.. alike.SelectMany(same => same.Group).Distinct()]);
        return groups.Max(group =>
        {
            var isMember = group.ToHashSet();
            var confined = alike.Where(same => same.Group.All(isMember.Contains));
            var members = Array.ConvertAll(group, resource => resources[resource]);
            return OfGroup(members, [.. confined.SelectMany(same => same.Operations)]);
        });
    }

    /// <summary>
    /// In order, so that it begins with -1 if some option needs no such resource.
    /// </summary>
    private int[] GroupOf(int operation, Func<Option, int> resourceOf) =>
        [.. model.Operations[operation].Options.Select(resourceOf).Distinct().Order()];

    private long OfGroup(SearchResource[] group, int[] operations)
    {
        var work = operations.Sum(operation => model.Operations[operation].Shortest);
        var head = operations.Min(operation => paths.Heads[operation]);
        var tail = operations.Min(operation => paths.Tails[operation]);

        // Each machine's first changeover may be over before any operation is ready.
        var changeovers = LeastChangeovers([.. group.OfType<SearchMachine>()], operations);
        var later = changeovers.OrderDescending().Skip(group.Length).Sum();
        var end = WhenDone(group, work + later, resource => Math.Max(head, resource.Ready));
        if (group is [SearchMachine { Prepared: < 0 } only])
        {
            var needed = LeastChangeovers([only], operations.Where(one => !IsSetUp(only, one)));
            end = Math.Max(end, only.Finish(only.Ready, work + needed.Sum()));
        }

        return end + tail;
    }

    private bool IsSetUp(SearchMachine machine, int operation) =>
        model.Operations[operation].Family == machine.Family;

    /// <summary>
    /// For each family, the least time in which one of the machines changes to it.
    /// </summary>
    private List<long> LeastChangeovers(SearchMachine[] machines, IEnumerable<int> operations)
    {
        if (machines.Length == 0) return [];
        var families = operations.Select(operation => model.Operations[operation].Family);
        var tables = machines.Select(machine => machine.Changeovers).Distinct().ToList();
        return
        [
            .. families.Distinct().Select(to => tables.Min(table => table?.LeastInto(to) ?? 0)),
        ];
    }

    /// <summary>
    /// The first time by which the group has worked that much, found by bisection.
    /// </summary>
    private static long WhenDone(SearchResource[] group, long work, Func<SearchResource, long> from)
    {
        var first = group.Min(from);
        var low = first;
        var high = first + Math.Max(1, work / group.Length);
        while (!IsDoneBy(high))
        {
            low = high;
            high += high - first;
        }

        while (low < high)
        {
            var middle = low + ((high - low) / 2);
            if (IsDoneBy(middle)) high = middle;
            else low = middle + 1;
        }

        return low;

        bool IsDoneBy(long time)
        {
            var left = work;
            foreach (var resource in group.TakeWhile(_ => left > 0))
            {
                left -= resource.WorkBetween(from(resource), time);
            }

            return left <= 0;
        }
    }
}
