namespace Replan.Scheduling.Shop;

/// <summary>What a Gantt chart does not show at a glance: the bottleneck, the work in progress and the late jobs.</summary>
internal static class ShopCharts
{
    public static IReadOnlyList<Chart> Of(ShopProblem problem, Plan plan)
    {
        var unit = problem.Calendar is { } calendar ? $"{calendar.Unit.ToString().ToLowerInvariant()}s" : "periods";
        var byTask = plan.Assignments.ToLookup(row => row.Task);
        var spans = (
            from job in problem.Jobs.OrderBy(job => job.Id, IdOrder.Instance)
            let rows = job.Operations.SelectMany(operation => byTask[job.TaskOf(operation)]).ToList()
            where rows.Count > 0
            select (Job: job, Start: rows.Min(row => row.Start), End: rows.Max(row => row.End))).ToList();
        List<Chart> charts = [Workload(problem, plan, unit), InProgress(spans)];
        var late = spans.Where(span => span.End > span.Job.Due + Assignment.Tolerance)
            .Select((span, index) => new ChartPoint(index, span.End - (span.Job.Due ?? 0), span.Job.Id)).ToList();
        if (late.Count > 0) charts.Add(new Chart("Late jobs", ChartType.Bars, unit, [new ChartSeries("Late by", late)]));
        return charts;
    }

    private static Chart Workload(ShopProblem problem, Plan plan, string unit)
    {
        var lengths = plan.Assignments.ToLookup(row => row.Resource, row => row.End - row.Start);
        var makespan = plan.Assignments.Select(row => row.End).DefaultIfEmpty().Max();
        List<ChartPoint> busy =
            [.. problem.Machines.Order(IdOrder.Instance).Select(
                (machine, index) => new ChartPoint(index, lengths[machine].Sum(), machine))];
        List<ChartPoint> idle = [.. busy.Select(point => point with { Y = Math.Max(0, makespan - point.Y) })];
        return new Chart(
            "Machine workload", ChartType.Bars, unit, [new ChartSeries("Working", busy), new ChartSeries("Idle", idle)]);
    }

    private static Chart InProgress(List<(Job Job, double Start, double End)> spans)
    {
        var points = new List<ChartPoint>();
        var open = 0;
        var changes = spans.SelectMany(span => new[] { (At: span.Start, By: 1), (At: span.End, By: -1) });
        foreach (var moment in changes.GroupBy(change => change.At, change => change.By).OrderBy(moment => moment.Key))
        {
            points.Add(new ChartPoint(moment.Key, open += moment.Sum()));
        }

        return new Chart("Jobs in progress", ChartType.Steps, "jobs", [new ChartSeries("In progress", points)]);
    }
}
