using System.Text.Json;
using Replan.Formats;
using Replan.Scheduling.Kinds;

namespace Replan.Catalog;

/// <summary>
/// What a newcomer starts from: the kinds, a made-up sample of each, and workbooks to fill in.
/// </summary>
internal static class ReadKinds
{
    private const string Workbook =
        "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet";

    public static void Map(RouteGroupBuilder api)
    {
        api.Needs(Role.Viewer, evenIfLimited: true);
        api.MapGet("/kinds", () => AllKinds.Registry.All.Select(Describe))
            .WithSummary("The kinds of problem, with their reports and methods");
        api.MapGet("/samples/{kind}", ShowSample)
            .WithSummary("A made-up problem of a kind, with reports to try on it");
        api.MapGet("/templates/{kind}", ServeTemplate)
            .Produces<byte[]>(contentType: Workbook)
            .WithSummary("A workbook to fill in");
    }

    private static KindView Describe(IKind kind) => new(
        kind.Name,
        kind.HasWholePeriods,
        kind.TasksRecur,
        [.. kind.ReportTypes, .. ReportType.Shared],
        [.. kind.Methods.Select(it => new MethodView(it.Name, it.Summary, it.Parameters))]);

    private static Sample ShowSample(string kind)
    {
        var problem = ReadSample($"{kind}-demo") ?? throw Refusal.NotFound($"sample of \"{kind}\"");
        return new Sample(problem, ReadSample($"{kind}-demo-reports"));
    }

    private static IResult ServeTemplate(string kind) => Templates.Kinds.Contains(kind)
        ? Results.File(Templates.Workbook(kind), Workbook, $"{kind}-template.xlsx")
        : throw Refusal.NotFound($"template for \"{kind}\"");

    private static JsonElement? ReadSample(string name)
    {
        using var file = typeof(ReadKinds).Assembly.GetManifestResourceStream(name);
        return file is null ? null : JsonSerializer.Deserialize<JsonElement>(file);
    }

    private sealed record KindView(
        string Name,
        bool HasWholePeriods,
        bool TasksRecur,
        IReadOnlyList<string> ReportTypes,
        IReadOnlyList<MethodView> Methods);

    private sealed record MethodView(
        string Name, string Summary, IReadOnlyList<Parameter> Parameters);

    private sealed record Sample(JsonElement Problem, JsonElement? Reports);
}
