namespace Replan.Scheduling.Shop;

/// <summary>
/// What a Gantt chart does not show at a glance: the bottleneck, the work in progress and the late
/// jobs.
/// </summary>
internal static class ShopCharts
{
    public static IReadOnlyList<Chart> Of(ShopProblem problem, Plan plan)
    {
        var unit = problem.Calendar is { } calendar
            ? $"{calendar.Unit.ToString().ToLowerInvariant()}s"
            : "periods";
        var spans = JobSpans(problem, plan);
        List<Chart> charts = [Workload(problem, plan, unit), InProgress(spans)];
        var late = spans.FindAll(span => span.End > span.Job.Due + Assignment.Tolerance);
        if (late.Count > 0) charts.Add(LateJobs(late, unit));
        return charts;
    }

    private static List<JobSpan> JobSpans(ShopProblem problem, Plan plan)
    {
        var byTask = plan.Assignments.ToLookup(row => row.Task);
        return
        [
            .. from job in problem.Jobs.OrderBy(job => job.Id, IdOrder.Instance)
               let rows = job.Operations.SelectMany(one => byTask[job.TaskOf(one)]).ToList()
               where rows.Count > 0
               select new JobSpan(job, rows.Min(row => row.Start), rows.Max(row => row.End)),
        ];
    }

    private static Chart Workload(ShopProblem problem, Plan plan, string unit)
    {
        var lengths = plan.Assignments.ToLookup(row => row.Resource, row => row.End - row.Start);
        var makespan = plan.Assignments.Select(row => row.End).DefaultIfEmpty().Max();
        var busy = problem.Machines.Order(IdOrder.Instance)
            .Select((machine, index) => new ChartPoint(index, lengths[machine].Sum(), machine))
            .ToList();
        var idle = busy.ConvertAll(point => point with { Y = Math.Max(0, makespan - point.Y) });
        ChartSeries[] series = [new("Working", busy), new("Idle", idle)];
        return new Chart("Machine workload", ChartType.Bars, unit, series);
    }

    private static Chart InProgress(List<JobSpan> spans)
    {
        var moments = spans
            .SelectMany(span => new[] { (At: span.Start, By: 1), (At: span.End, By: -1) })
            .GroupBy(change => change.At, change => change.By)
            .OrderBy(moment => moment.Key);
        List<ChartPoint> points = [];
        var inProgress = 0;
        foreach (var moment in moments)
        {
            inProgress += moment.Sum();
            points.Add(new ChartPoint(moment.Key, inProgress));
        }

        return new Chart("Jobs in progress", ChartType.Steps, "jobs", [new("In progress", points)]);
    }

    private static Chart LateJobs(List<JobSpan> late, string unit)
    {
        var points = late.Select(
            (span, index) => new ChartPoint(index, span.End - (span.Job.Due ?? 0), span.Job.Id));
        return new Chart("Late jobs", ChartType.Bars, unit, [new("Late by", [.. points])]);
    }

    private sealed record JobSpan(Job Job, double Start, double End);
}
