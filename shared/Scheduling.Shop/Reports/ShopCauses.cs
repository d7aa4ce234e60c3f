namespace Replan.Scheduling.Shop;

/// <summary>The causes of change that only a shop can know.</summary>
internal static class ShopCauses
{
    public static string? Of(Brief<ShopProblem> brief, Change change) =>
        ReportOnJob(brief, change) ?? Absence(brief, change) ?? Overtime(brief, change);

    /// <summary>A report that speaks of the whole job, or gives its subject as an object.</summary>
    private static string? ReportOnJob(Brief brief, Change change)
    {
        var job = (change.After ?? change.Before)?.Asset;
        var report = brief.StandingNews
            .Where(news => news.Type
                is ReportType.TaskAdded or ReportType.TaskChanged or ReportType.TaskCancelled)
            .LastOrDefault(news => SubjectOf(news) is { } id && (id == job || id == change.Task));
        return report is null ? null : $"{report.Type} {SubjectOf(report)} (report {report.Id})";
    }

    private static string? SubjectOf(Report report) =>
        report.Task ?? report.Document.GetProperty("task").GetProperty("id").GetString();

    private static string? Absence(Brief<ShopProblem> brief, Change change)
    {
        if (change.Before is not { Worker: { } worker } before) return null;
        if (ShopHours.Of(brief).OutageUnder(before) is not { } outage) return null;
        if (outage.Resource != worker || !brief.IsNews(outage.Report)) return null;
        return $"{worker} is absent from {brief.Describe(outage.From)} "
            + $"until {brief.Describe(outage.Until)} (report {outage.Report})";
    }

    /// <summary>The change takes up overtime that has just been reported.</summary>
    private static string? Overtime(Brief<ShopProblem> brief, Change change)
    {
        if (change.After is not { } row) return null;
        var report = brief.StandingNews.LastOrDefault(news => news.Type == ReportType.Overtime
            && (news.Resource == row.Resource || news.Resource == row.Worker));
        var overtime = brief.Problem.Resources.Find(report?.Resource)?.Overtime ?? [];
        var usesIt = overtime.Any(range => range.From < row.End && row.BeginsAt < range.To);
        return usesIt ? report?.ToString() : null;
    }
}
