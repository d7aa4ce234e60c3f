using System.Text.Json;

namespace Replan.Scheduling.Generators;

/// <summary>
/// The causes of a change that the shared wording cannot know: work given as an object, lost supply, less crew.
/// </summary>
internal static class GeneratorsCauses
{
    public static string? Of(Brief<GeneratorsProblem> brief, Change change)
    {
        if (brief.StandingNews.LastOrDefault(report => GeneratorsReports.UnitOf(report) == change.Task) is { } own)
        {
            return $"{own.Type} {change.Task} (report {own.Id})";
        }

        if (!change.IsMove || change.Before is not { } before || brief.OutageUnder(before) is not null) return null;
        var loss = brief.Situation.Outages.FindLast(
            outage => brief.IsNews(outage.Report) && outage.Overlaps(before.Start, before.End));
        if (loss is not null)
        {
            var amount = loss.Units is { } units
                ? $" by {units}{(loss.Resource == GeneratorsProblem.CrewName ? "" : " MW")}"
                : "";
            var when = Overuse.When((int)loss.From, (int)loss.Until, brief.Problem.Calendar);
            return $"{loss.Resource} is down{amount} {when} (report {loss.Report})";
        }

        if (brief.StandingNews.LastOrDefault(report => Touches(brief.Problem, report, before)) is not { } forecast)
        {
            return null;
        }

        var subject = forecast.Type == GeneratorsReports.CrewChanged ? "crew" : "demand";
        return $"the {subject} in its periods has changed (report {forecast.Id})";
    }

    private static bool Touches(GeneratorsProblem problem, Report report, Assignment row)
    {
        if (report.Type is not (ReportType.DemandAdded or ReportType.DemandChanged or GeneratorsReports.CrewChanged))
        {
            return false;
        }

        var span = report.Document.TryGetProperty("demand", out var demand) ? demand : report.Document;
        return span.ValueKind != JsonValueKind.Object || new Field(span, new Faults(), problem.Calendar).Object(
            fields => !(fields.Optional("from")?.Period() >= row.End) && !(fields.Optional("to")?.PeriodEnd() <= row.Start));
    }
}
