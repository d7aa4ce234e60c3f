namespace Replan.Scheduling.Ships;

/// <summary>The causes of a change that only this kind can know.</summary>
internal static class ShipsCauses
{
    /// <returns>
    /// Null for a change that follows from another of its ship's, which the shared wording tells.
    /// </returns>
    public static string? Of(Brief<ShipsProblem> brief, Change change)
    {
        if (ShipsCommitments.Of(brief, Job.ShipOf(change.Task)) is not { } ship) return null;
        var key = (change.Task, (change.After ?? change.Before)?.Pass ?? 0);
        var changed = ship.Dockings.FirstOrDefault(docking => docking.Key == key);
        if (changed is null) return null;
        if (DirectCause(brief, ship.Cycle.Ship, changed) is { } cause) return cause;

        if (change.Before is null || ship.Dockings.Any(IsAffected)) return null;
        var last = brief.StandingNews.LastOrDefault(report => report.Type != ReportType.Clock);
        return last is null ? null : $"adjusts to the other ships after {last}";

        bool IsAffected(Docking docking) =>
            docking.Kept?.Overrunning == true
            || DirectCause(brief, ship.Cycle.Ship, docking) is not null
            || (docking.Published is { } row && brief.Progress.SetbackOf(row) is not null);
    }

    private static string? DirectCause(Brief<ShipsProblem> brief, Ship ship, Docking docking)
    {
        LogEntry?[] entries =
            [docking.Completed, docking.Resized, docking.Started, docking.Broken, docking.Pin];
        var told = entries.OfType<LogEntry>().FirstOrDefault(entry => brief.IsNews(entry.Report));
        if (told is not null) return $"{told.Type} {told.Task} (report {told.Report})";
        if (docking.Published is not { } before) return null;
        if (docking.Kept is { } kept)
        {
            var isNewlyPaused = kept.PauseEnd is not null && kept.PauseEnd != before.PauseEnd;
            return isNewlyPaused ? NewClosure(brief, docking.Job, before) : null;
        }

        return NewClosure(brief, docking.Job, before)
            ?? NewDemand(brief, ship, before)
            ?? brief.StandingNews.Select(SupplyCause).LastOrDefault(cause => cause is not null);

        string? SupplyCause(Report report) => NewSupply(brief, report, ship, docking.Job, before);
    }

    /// <summary>News of a part that the row takes, or of a budget that it is paid from.</summary>
    private static string? NewSupply(
        Brief<ShipsProblem> brief, Report report, Ship ship, Job job, Assignment row)
    {
        if (report.Type == SupplyReports.BudgetChanged)
        {
            var id = report.Document.GetProperty("budget").GetProperty("id");
            var budget = brief.Problem.Budgets?.FirstOrDefault(known => id.ValueEquals(known.Id));
            if (budget is null || !ship.IsIn(budget.Squadron)) return null;
            var paysForRow = budget.From <= row.Start && row.Start < budget.To;
            return paysForRow ? $"budget {budget.Id} has changed (report {report.Id})" : null;
        }

        if (report.Type is not (SupplyReports.DeliveryChanged or SupplyReports.StockCounted))
        {
            return null;
        }

        var part = report.TextOf("part") ?? "";
        var takesPart = job.Modes[row.Mode ?? 0].Consumes?.GetValueOrDefault(part) > 0;
        return takesPart ? $"the supply of {part} has changed (report {report.Id})" : null;
    }

    private static string? NewClosure(Brief brief, Job job, Assignment row)
    {
        var uses = job.Modes[row.Mode ?? 0].Uses;
        var closure = brief.Situation.Outages.Find(outage =>
            brief.IsNews(outage.Report)
            && uses.GetValueOrDefault(outage.Resource) > 0
            && row.WorksDuring(outage.From, outage.Until));
        if (closure is null) return null;
        var amount = closure.Units is { } units ? $" by {units}" : "";
        var span = $"from {brief.Describe(closure.From)} until {brief.Describe(closure.Until)}";
        return $"{closure.Resource} is down{amount} {span} (report {closure.Report})";
    }

    private static string? NewDemand(Brief<ShipsProblem> brief, Ship ship, Assignment row)
    {
        var causes =
            from report in brief.StandingNews
            where report.Type is ReportType.DemandAdded or ReportType.DemandChanged
            from demand in brief.Problem.Demands
            where ship.IsIn(demand.Squadron) && row.Start < demand.To && row.End > demand.From
            where report.Document.GetProperty("demand").GetProperty("id").ValueEquals(demand.Id)
            let span = Overuse.When(demand.From, demand.To, brief.Problem.Calendar)
            select $"demand {demand.Id} needs {demand.Ships} ships {span} (report {report.Id})";
        return causes.LastOrDefault();
    }
}
