namespace Replan.Scheduling.Shop;

/// <summary>
/// The report behind a change, where it speaks of the whole job or gives its subject as an object.
/// </summary>
internal static class ShopCauses
{
    public static string? Of(Brief brief, Change change)
    {
        var job = (change.After ?? change.Before)?.Asset;
        var report = brief.StandingNews
            .Where(news => ShopReports.Types.Contains(news.Type))
            .LastOrDefault(news => SubjectOf(news) is { } id && (id == job || id == change.Task));
        return report is null ? null : $"{report.Type} {SubjectOf(report)} (report {report.Id})";
    }

    private static string? SubjectOf(Report report) =>
        report.Task ?? report.Document.GetProperty("task").GetProperty("id").GetString();
}
