using System.Text.Json;

namespace Replan.Scheduling.Generators;

/// <summary>
/// The causes of a change that the shared wording cannot know: work given as an object, lost
/// supply, less crew.
/// </summary>
internal static class GeneratorsCauses
{
    public static string? Of(Brief<GeneratorsProblem> brief, Change change)
    {
        var own = brief.StandingNews
            .LastOrDefault(report => GeneratorsReports.UnitOf(report) == change.Task);
        if (own is not null) return $"{own.Type} {change.Task} (report {own.Id})";
        if (!change.IsMove || change.Before is not { } before) return null;
        if (brief.OutageUnder(before) is not null) return null;
        return NewLoss(brief, before) ?? NewForecast(brief, before);
    }

    private static string? NewLoss(Brief<GeneratorsProblem> brief, Assignment row)
    {
        var loss = brief.Situation.Outages
            .FindLast(outage => brief.IsNews(outage.Report) && outage.Overlaps(row.Start, row.End));
        if (loss is null) return null;
        var measure = loss.Resource == GeneratorsProblem.CrewName ? "" : " MW";
        var amount = loss.Units is { } units ? $" by {units}{measure}" : "";
        var when = Overuse.When((int)loss.From, (int)loss.Until, brief.Problem.Calendar);
        return $"{loss.Resource} is down{amount} {when} (report {loss.Report})";
    }

    private static string? NewForecast(Brief<GeneratorsProblem> brief, Assignment row)
    {
        var forecast = brief.StandingNews
            .LastOrDefault(report => IsForecast(report) && Touches(brief.Problem, report, row));
        if (forecast is null) return null;
        var subject = forecast.Type == GeneratorsReports.CrewChanged ? "crew" : "demand";
        return $"the {subject} in its periods has changed (report {forecast.Id})";
    }

    private static bool IsForecast(Report report) => report.Type
        is ReportType.DemandAdded or ReportType.DemandChanged or GeneratorsReports.CrewChanged;

    private static bool Touches(GeneratorsProblem problem, Report report, Assignment row)
    {
        var document = report.Document;
        var span = document.TryGetProperty("demand", out var demand) ? demand : document;
        if (span.ValueKind != JsonValueKind.Object) return true;
        return new Field(span, new Faults(), problem.Calendar).Object(fields =>
        {
            var beginsAfter = fields.Optional("from")?.Period() >= row.End;
            var endsBefore = fields.Optional("to")?.PeriodEnd() <= row.Start;
            return !beginsAfter && !endsBefore;
        });
    }
}
