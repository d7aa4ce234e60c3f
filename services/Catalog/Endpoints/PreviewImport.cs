using System.Text.Json;
using Replan.Formats;

namespace Replan.Catalog;

/// <summary>
/// Reads files as an import would, says how it understood them, and stores nothing.
/// </summary>
internal static class PreviewImport
{
    private const int DueDatesShown = 50;

    public static void Map(RouteGroupBuilder instances) =>
        instances.MapPost("/preview", HandleAsync)
            .Needs(Role.Planner)
            .IsHeavy()
            .TakesUpTo(Limits.UploadBytes)
            .Takes<JsonElement>()
            .WithSummary("Show how files would be imported")
            .WithDescription(
                "It takes what an import takes. "
                + "Faults in the files are listed in `faults`, with status 200.");

    private static async Task<ImportPreview> HandleAsync(
        [AsParameters] UploadOptions options, HttpRequest http, Uploads uploads)
    {
        List<TableReading> tables = [];
        try
        {
            var (scenario, _, notes) = await uploads.ReadAsync(http, options, tables.Add);
            return new ImportPreview(tables, [], Describe(scenario, notes));
        }
        catch (BadInputException refused)
        {
            return new ImportPreview(tables, refused.Faults, null);
        }
    }

    private static ProblemPreview Describe(Scenario scenario, IReadOnlyList<string> notes)
    {
        var problem = scenario.Problem;
        var firstDue = DueTasksOf(scenario)
            .OrderBy(task => task.Due)
            .ThenBy(task => task.Task, IdOrder.Instance)
            .Take(DueDatesShown);
        return new ProblemPreview(
            scenario.Kind.Name,
            problem.Name,
            problem.Calendar,
            problem.ConfirmWithin,
            scenario.Outline.Tasks.Count,
            notes,
            [.. firstDue]);
    }

    private static IEnumerable<DueTask> DueTasksOf(Scenario scenario)
    {
        var termsOf = scenario.Kind.TermsOf(scenario.Problem);
        foreach (var task in scenario.Outline.Tasks)
        {
            if (termsOf(task, null) is not { Due: { } due } terms) continue;
            yield return new DueTask(task, terms.Asset, terms.Name, due);
        }
    }

    /// <param name="Problem">Null while there are faults.</param>
    private sealed record ImportPreview(
        IReadOnlyList<TableReading> Tables, IReadOnlyList<Fault> Faults, ProblemPreview? Problem);

    private sealed record ProblemPreview(
        string Kind,
        string? Name,
        PlanCalendar? Calendar,
        double? ConfirmWithin,
        int Tasks,
        IReadOnlyList<string> Notes,
        IReadOnlyList<DueTask> FirstDue);

    private sealed record DueTask(string Task, string? Asset, string? Name, double Due);
}
