using Replan.Scheduling;

namespace Replan.Formats;

/// <summary>
/// Rows that share a resource, an asset and their times, as the repairs of one visit do.
/// </summary>
internal sealed record GanttBar(IReadOnlyList<Assignment> Rows)
{
    public Assignment First => Rows[0];

    public string Subject => SubjectOf(First);

    /// <summary>
    /// Where the resource starts to be busy with it. A vehicle that waits in the yard keeps no team
    /// busy.
    /// </summary>
    public double LeadIn => Math.Min(First.Start, First.Depart ?? First.SetupStart ?? First.Start);

    /// <summary>What the row's colour stands for.</summary>
    public static string SubjectOf(Assignment row) => row.Asset ?? DailyTaskOf(row) ?? row.Task;

    /// <summary>
    /// The "break" of "North/break@1440": what a team does in each shift, without team and shift.
    /// </summary>
    public static string? DailyTaskOf(Assignment row)
    {
        var team = $"{row.Resource}/";
        var shift = row.Task.LastIndexOf('@');
        var isOwn = row.Asset is null && row.Task.StartsWith(team, StringComparison.Ordinal);
        return isOwn && shift > team.Length ? row.Task[team.Length..shift] : null;
    }
}

/// <summary>
/// One line of the chart. A resource whose work overlaps has several, and the first carries its
/// name.
/// </summary>
internal sealed record GanttLine(string Lane, bool IsFirst, List<GanttBar> Bars)
{
    /// <summary>
    /// A lane for each resource; or for each asset, where resources would not tell the work apart.
    /// </summary>
    public static List<GanttLine> Of(IReadOnlyList<Assignment> rows)
    {
        var byResource = ByResource(rows);
        var isOnePool = byResource.Count > 1 && byResource.Count(line => line.IsFirst) == 1;
        return isOnePool ? Stack(rows, row => row.Asset ?? row.Task) : byResource;
    }

    public static List<GanttLine> ByResource(IReadOnlyList<Assignment> rows) =>
        Stack(rows, row => row.Resource ?? row.Asset ?? row.Task);

    /// <summary>A lane for each worker; none where no row has one.</summary>
    public static List<GanttLine> ByWorker(IReadOnlyList<Assignment> rows)
    {
        var attended = rows.Where(row => row.Worker is not null);
        return Stack([.. attended], row => row.Worker ?? "");
    }

    /// <summary>
    /// A lane for each asset; none where that would repeat <see cref="Of"/>, or where assets only
    /// name their one task.
    /// </summary>
    public static List<GanttLine> ByAsset(IReadOnlyList<Assignment> rows)
    {
        var adds = rows.All(row => row.Asset is not null)
            && rows.DistinctBy(row => row.Resource).Count() > 1
            && rows.DistinctBy(row => row.Asset).Count() < rows.Count;
        return adds ? Stack(rows, row => row.Asset ?? "") : [];
    }

    private static List<GanttLine> Stack(
        IReadOnlyList<Assignment> rows, Func<Assignment, string> laneOf)
    {
        var all = new List<GanttLine>();
        foreach (var lane in rows.GroupBy(laneOf).OrderBy(lane => lane.Key, IdOrder.Instance))
        {
            var lines = new List<GanttLine>();
            var bars = lane.GroupBy(
                row => (row.Asset ?? row.Task, row.Resource, row.Start, row.End))
                .Select(same => new GanttBar([.. same]));
            foreach (var bar in bars.OrderBy(bar => bar.First.Start).ThenBy(bar => bar.First.End))
            {
                var free = lines.Find(
                    line => line.Bars[^1].First.End <= bar.First.Start + Assignment.Tolerance);
                if (free is null) lines.Add(new GanttLine(lane.Key, lines.Count == 0, [bar]));
                else free.Bars.Add(bar);
            }

            all.AddRange(lines);
        }

        return all;
    }
}
