namespace Replan.Scheduling.Ships;

/// <summary>The alerts for ships that stay at sea for longer than their cycle and its slack allow.</summary>
internal static class ServiceLimits
{
    public static IEnumerable<Alert> AlertsOf(Brief<ShipsProblem> brief, Plan plan)
    {
        if (!Standing.IsReplan(brief) || Standing.IsAtOutset(brief)) yield break;
        var rows = plan.Assignments.ToLookup(row => (row.Task, row.Pass ?? 0));
        var ships = Standing.AllOf(brief.Published is null ? brief.WithPublished(plan, knowsNews: true) : brief);
        foreach (var ship in ships)
        {
            if (ship.Open is not [{ WaitsSince: null } next, ..]) continue;
            if (rows[(next.Job.Task, next.Pass)].FirstOrDefault() is not { } row) continue;
            if (StartLimit.AlertFor(brief, row.Task, row, ship.DueBy) is { } alert) yield return alert;
        }
    }
}
