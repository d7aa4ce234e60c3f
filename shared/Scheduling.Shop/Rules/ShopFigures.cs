namespace Replan.Scheduling.Shop;

/// <summary>The objectives and key figures of a plan, as the checker counts them.</summary>
internal sealed class ShopFigures(Brief<ShopProblem> brief, List<PlannedOperation> planned)
{
    private const string SetupTime = "setupTime";

    private readonly ShopHours _hours = ShopHours.Of(brief);
    private readonly Dictionary<string, double> _tardinessByJob = planned
        .Where(one => one.Job.Due is not null)
        .GroupBy(one => one.Job.Id)
        .ToDictionary(job => job.Key, job => job.Max(Tardiness));

    public Dictionary<string, double> Objectives()
    {
        var ends = planned.Select(one => one.Row.End);
        var loads = planned
            .GroupBy(one => one.Row.Resource, one => _hours.WorkedOn(one.Row, one.Operation))
            .Select(Enumerable.Sum)
            .ToList();
        var figures = new Dictionary<string, double>
        {
            [Measure.Makespan.Name()] = ends.DefaultIfEmpty().Max(),
            [Measure.TotalWorkload.Name()] = loads.Sum(),
            [Measure.CriticalWorkload.Name()] = loads.DefaultIfEmpty().Max(),
            [Measure.WeightedTardiness.Name()] = _tardinessByJob.Values.Sum(),
        };
        if (brief.Problem.Resources.Families.Count > 0)
        {
            figures[SetupTime] = planned.Sum(one => _hours.ChangeoverOf(one.Row));
        }

        return figures;
    }

    /// <summary>Null when no job has a due date.</summary>
    public CostBreakdown? Breakdown()
    {
        if (_tardinessByJob.Count == 0) return null;
        var byRule = new Dictionary<string, double> { ["due-date"] = _tardinessByJob.Values.Sum() };
        var byJob = _tardinessByJob
            .Where(job => job.Value > 0)
            .OrderBy(job => job.Key, IdOrder.Instance)
            .ToDictionary();
        return new CostBreakdown(Measure.WeightedTardiness.Name(), byRule, byJob);
    }

    private static double Tardiness(PlannedOperation one)
    {
        var end = one.Row.End;
        return (one.Job.Weight ?? 1) * Math.Max(0, end - (one.Job.Due ?? end));
    }
}
