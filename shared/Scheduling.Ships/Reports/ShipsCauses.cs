namespace Replan.Scheduling.Ships;

/// <summary>The causes of a change that only this kind can know.</summary>
internal static class ShipsCauses
{
    /// <returns>Null for a change that follows from another of its ship's, which the shared wording tells.</returns>
    public static string? Of(Brief<ShipsProblem> brief, Change change)
    {
        var id = change.Task[..Math.Max(0, change.Task.LastIndexOf('/'))];
        if (Standing.Of(brief, id) is not { } ship) return null;
        var dockings = ship.Begun.Concat(ship.Open).ToList();
        var pass = (change.After ?? change.Before)?.Pass ?? 0;
        if (dockings.Find(docking => docking.Job.Task == change.Task && docking.Pass == pass) is not { } changed) return null;
        if (Direct(brief, ship.Rota.Ship, changed) is { } cause) return cause;
        var isAffected = dockings.Exists(docking => docking.Kept?.Overrunning == true
            || Direct(brief, ship.Rota.Ship, docking) is not null
            || (docking.Published is { } row && brief.Progress.SetbackOf(row) is not null));
        return isAffected || change.Before is null
            || brief.StandingNews.LastOrDefault(report => report.Type != ReportType.Clock) is not { } last
            ? null
            : $"adjusts to the other ships after {last}";
    }

    private static string? Direct(Brief<ShipsProblem> brief, Ship ship, Docking docking)
    {
        LogEntry?[] entries = [docking.Completed, docking.Resized, docking.Started, docking.Broken, docking.Pin];
        if (entries.FirstOrDefault(entry => entry is not null && brief.IsNews(entry.Report)) is { } told)
        {
            return $"{told.Type} {told.Task} (report {told.Report})";
        }

        if (docking.Published is not { } before || docking.Kept is not null) return null;
        var uses = docking.Job.Modes[before.Mode ?? 0].Uses;
        var closure = brief.Situation.Outages.Find(outage =>
            brief.IsNews(outage.Report) && uses.GetValueOrDefault(outage.Resource) > 0
                && outage.Overlaps(before.Start, before.End));
        if (closure is not null)
        {
            var what = closure.Units is { } units ? $"{closure.Resource} is down by {units}" : $"{closure.Resource} is down";
            return $"{what} from {brief.Describe(closure.From)} until {brief.Describe(closure.Until)} (report {closure.Report})";
        }

        var causes =
            from report in brief.StandingNews
            where report.Type is ReportType.DemandAdded or ReportType.DemandChanged
            from demand in brief.Problem.Demands
            where (demand.Squadron ?? ship.Squadron) == ship.Squadron && before.Start < demand.To && before.End > demand.From
                && report.Document.GetProperty("demand").GetProperty("id").ValueEquals(demand.Id)
            let span = Overuse.When(demand.From, demand.To, brief.Problem.Calendar)
            select $"demand {demand.Id} needs {demand.Ships} ships {span} (report {report.Id})";
        return causes.LastOrDefault();
    }
}
