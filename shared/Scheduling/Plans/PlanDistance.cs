namespace Replan.Scheduling;

/// <summary>How different two plans of one problem look to a planner.</summary>
public static class PlanDistance
{
    /// <summary>Plans this far apart are clearly different.</summary>
    public const double Clear = 0.15;

    /// <summary>
    /// The share of the rows that are done in another mode, at a time that does not overlap their
    /// own, or apart from the work that they shared a resource with. So a small shift is no
    /// difference, and nor is it when two teams merely trade their whole days.
    /// </summary>
    /// <param name="from">Rows that begin before this time are the past, and do not count.</param>
    public static double Between(Plan plan, Plan other, double from = 0) =>
        Math.Max(ShareUnmatched(plan, other, from), ShareUnmatched(other, plan, from));

    private static double ShareUnmatched(Plan plan, Plan other, double from)
    {
        var rows = plan.Assignments.Where(row => row.BeginsAt >= from).ToList();
        if (rows.Count == 0) return 0;
        var byTask = other.Assignments.ToLookup(row => row.Task);

        // Without a resource to tell them apart, two assets that trade places change nothing.
        var places = other.Assignments.Where(row => row.Resource is null).Select(PlaceOf)
            .ToHashSet();
        var matched = 0;
        foreach (var onResource in rows.GroupBy(row => row.Resource))
        {
            var counterpart = onResource.SelectMany(row => byTask[row.Task])
                .GroupBy(row => row.Resource)
                .MaxBy(same => same.Count())
                ?.Key;
            matched += onResource.Count(row =>
                places.Contains(PlaceOf(row))
                || byTask[row.Task].Any(its => its.Resource == counterpart && IsAlike(row, its)));
        }

        return (double)(rows.Count - matched) / rows.Count;
    }

    private static (double, double, int?) PlaceOf(Assignment row) => (row.Start, row.End, row.Mode);

    private static bool IsAlike(Assignment row, Assignment other)
    {
        var overlap = Math.Min(row.End, other.End) - Math.Max(row.Start, other.Start);
        var isAtSameTime = overlap > Tolerances.Rule || row.Start == other.Start;
        return isAtSameTime && (row.Mode ?? 0) == (other.Mode ?? 0);
    }
}
