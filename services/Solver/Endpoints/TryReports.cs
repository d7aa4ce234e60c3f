using System.Text.Json;

namespace Replan.Solver;

/// <summary>Tries reports on a schedule as it stands, and stores nothing.</summary>
internal static class TryReports
{
    private const int UsualSlots = 5;
    private const int MostSlots = 50;

    public static void Map(RouteGroupBuilder schedules)
    {
        schedules.IsHeavy().Needs(Role.Operator);
        schedules.MapPost("/{scheduleId:guid}/what-if", WhatIfAsync)
            .WithSummary("See what reports would change and cost")
            .WithDescription("The body is a report or a list of reports; ids may be left out.");
        schedules.MapPost("/{scheduleId:guid}/slots", SlotsAsync)
            .WithSummary("Rank the places where new work could go")
            .WithDescription("The body is the report that would add the work.");
    }

    private static async Task<WhatIf> WhatIfAsync(
        Guid scheduleId,
        double? seconds,
        double? changeCost,
        DeferredBody<JsonElement> body,
        Inputs inputs,
        Engine engine,
        CancellationToken cancel)
    {
        const double Longest = Limits.WhatIfSeconds;
        if (seconds is not (null or (> 0 and <= Longest)))
        {
            throw Refusal.BadParameter(nameof(seconds), $"must be above 0 and at most {Longest}");
        }

        var (job, scenario) = await ImagineAsync(scheduleId, body, inputs, cancel);
        var options = job.Options with
        {
            Seconds = seconds ?? Math.Min(job.Options.Seconds ?? Longest, Longest),
            ChangeCost = changeCost ?? job.Options.ChangeCost,
        };
        var longSeconds = Math.Min(job.LongSeconds, Longest);
        var control = new SolveControl { Cancel = cancel };
        var result = await engine.SolveAsync(scenario, options, job.Baseline, longSeconds, control);
        return Describe(result, job, scenario);
    }

    private static WhatIf Describe(Result result, SolveJob job, Scenario scenario)
    {
        var kind = scenario.Kind;
        var queries = kind.QueriesOf(scenario.Problem);
        var answer = new WhatIf(
            job.BasedOn, result.Status, null, result.Bounds, result.Reasons, queries, null, []);
        if (result.Recommended is not { } plan) return answer;

        return answer with
        {
            Plan = plan,
            Added = job.Baseline is null ? null : PlanDiff.Added(job.Baseline.Plan, plan),
            Charts = kind.Charts(kind.Prepare(scenario, job.Baseline), plan),
        };
    }

    private static async Task<RankedSlots> SlotsAsync(
        Guid scheduleId,
        int? count,
        DeferredBody<JsonElement> body,
        Inputs inputs,
        CancellationToken cancel)
    {
        if (count is < 1 or > MostSlots)
        {
            throw Refusal.BadParameter(nameof(count), $"must be from 1 to {MostSlots}");
        }

        var (job, scenario) = await ImagineAsync(scheduleId, body, inputs, cancel);
        var baseline = job.Baseline
            ?? throw Refusal.Conflict("the schedule has no published plan to find a place in");
        var slots = await Engine.OnOwnThread(
            () => Planner.RankSlots(scenario, baseline, count ?? UsualSlots));
        return new RankedSlots(job.BasedOn, slots);
    }

    private static async Task<(SolveJob Job, Scenario Scenario)> ImagineAsync(
        Guid id, DeferredBody<JsonElement> body, Inputs inputs, CancellationToken cancel)
    {
        var reports = ReportList.Read(await body.ReadJsonAsync());
        var retracts = reports.Select(it => ReportIds.RetractedBy(it.Value)).OfType<string>();
        var claim = new SolveClaim(Guid.Empty, null) { Retracts = [.. retracts] };
        var path = $"/internal/schedules/{id}/job";
        var (job, scenario) = await inputs.FetchAsync(id, path, claim, cancel)
            ?? throw Refusal.NotFound($"schedule {id}");
        return (job, scenario.Value.Imagine(reports));
    }

    /// <param name="Added">
    /// By how much each objective would differ from the published plan's.
    /// </param>
    private sealed record WhatIf(
        long BasedOn,
        SolveStatus Status,
        IReadOnlyDictionary<string, double>? Added,
        IReadOnlyDictionary<string, double> Bounds,
        IReadOnlyList<string> Reasons,
        IReadOnlyList<string> Queries,
        Plan? Plan,
        IReadOnlyList<Chart> Charts);

    private sealed record RankedSlots(long BasedOn, IReadOnlyList<Slot> Slots);
}
