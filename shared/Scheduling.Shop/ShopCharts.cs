namespace Replan.Scheduling.Shop;

/// <summary>
/// What a Gantt chart does not show at a glance: the bottleneck, the work in progress and the late
/// jobs.
/// </summary>
internal static class ShopCharts
{
    public static IReadOnlyList<Chart> Of(Brief<ShopProblem> brief, Plan plan)
    {
        var problem = brief.Problem;
        var unit = problem.Calendar is { } calendar
            ? $"{calendar.Unit.ToString().ToLowerInvariant()}s"
            : "periods";
        var spans = JobSpans(problem, plan);
        var planned = PlannedOperation.AllIn(brief, plan);
        var machines = Workload(brief, planned, problem.Machines, row => row.Resource);
        List<Chart> charts = [new("Machine workload", ChartType.Bars, unit, machines)];
        if (problem.Workers is { Count: > 0 })
        {
            var workers = Workload(
                brief, planned, problem.Resources.Workers.Keys, row => row.Worker);
            charts.Add(new Chart("Worker workload", ChartType.Bars, unit, workers));
        }

        charts.Add(InProgress(spans));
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

    /// <summary>How each resource spends its working hours, up to the end of the plan.</summary>
    private static List<ChartSeries> Workload(
        Brief<ShopProblem> brief,
        List<PlannedOperation> planned,
        IEnumerable<string> resources,
        Func<Assignment, string?> resourceOf)
    {
        var hours = ShopHours.Of(brief);
        var ids = resources.Order(IdOrder.Instance).ToList();
        var byResource = planned.ToLookup(one => resourceOf(one.Row));
        var makespan = planned.Select(one => one.Row.End).DefaultIfEmpty().Max();
        List<ChartSeries> series = [Series("Working", Working)];
        if (ids.Exists(id => ChangingOver(id) > 0)) series.Add(Series("Setting up", ChangingOver));
        series.Add(Series("Idle", id => Math.Max(0, Open(id) - Working(id) - ChangingOver(id))));
        return series;

        ChartSeries Series(string name, Func<string, double> timeOf) =>
            new(name, [.. ids.Select((id, index) => new ChartPoint(index, timeOf(id), id))]);

        double Open(string id) => hours.Until(makespan, id).WorkBetween(0, makespan);

        double Working(string id) =>
            byResource[id].Sum(one => hours.WorkedOn(one.Row, one.Operation));

        double ChangingOver(string id) => byResource[id]
            .Where(one => one.Row.Resource == id)
            .Sum(one => hours.ChangeoverOf(one.Row));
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
