namespace Replan.Scheduling.Fleet;

/// <summary>
/// Wang's sweep along the windows of one vehicle, which finds the groups that each component may
/// join.
/// </summary>
internal static class GroupSweep
{
    /// <summary>
    /// For each window, the group numbers that it may take: its own index, and a number for each
    /// largest set of windows that have a day in common. Any windows that take the same number can
    /// share a visit.
    /// </summary>
    public static int[][] Alternatives(IReadOnlyList<(int First, int Last)> windows)
    {
        var numbers = windows.Select((_, index) => new List<int> { index }).ToList();
        var open = new List<int>();
        var next = windows.Count;
        var order = Enumerable.Range(0, windows.Count).OrderBy(at => windows[at].First).ToArray();
        for (var i = 0; i < order.Length; i++)
        {
            open.Add(order[i]);
            var opening = i + 1 < order.Length ? windows[order[i + 1]].First : int.MaxValue;
            if (open.TrueForAll(index => windows[index].Last >= opening)) continue;
            foreach (var index in open.Where(_ => open.Count > 1)) numbers[index].Add(next);
            next++;
            open.RemoveAll(index => windows[index].Last < opening);
        }

        return [.. numbers.Select(own => own.ToArray())];
    }
}
