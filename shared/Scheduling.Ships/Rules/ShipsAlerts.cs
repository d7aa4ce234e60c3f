namespace Replan.Scheduling.Ships;

/// <summary>Alerts for ships that stay at sea for longer than cycle and slack allow.</summary>
internal static class ShipsAlerts
{
    public static IEnumerable<Alert> Of(Brief<ShipsProblem> brief, Plan plan)
    {
        if (!ShipsCommitments.IsReplan(brief) || ShipsCommitments.IsAtOutset(brief)) yield break;
        var rows = plan.Assignments.ToLookup(row => (row.Task, row.Pass ?? 0));
        foreach (var ship in ShipsCommitments.ForJudging(brief, plan))
        {
            if (ship.Open is not [{ WaitsSince: null } next, ..]) continue;
            if (rows[next.Key].FirstOrDefault() is not { } row) continue;
            var alert = StartLimit.AlertFor(brief, row.Task, row, ship.DueBy);
            if (alert is not null) yield return alert;
        }
    }
}
