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
        schedules.MapPost("/{scheduleId:guid}/what-if", WhatIfAsync).Takes<JsonElement>()
            .WithSummary("See what reports would change and cost")
            .WithDescription("The body is a report or a list of reports; ids may be left out.");
        schedules.MapPost("/{scheduleId:guid}/slots", SlotsAsync).Takes<JsonElement>()
            .WithSummary("Rank the places where new work could go")
            .WithDescription("The body is the report that would add the work.");
    }

    private static async Task<WhatIf> WhatIfAsync(
        Guid scheduleId, double? seconds, double? changeCost, HttpRequest http, Inputs inputs,
        Engine engine, CancellationToken cancel)
    {
        if (seconds is not (null or (> 0 and <= Limits.WhatIfSeconds)))
        {
            throw Refusal.BadParameter("seconds", $"must be above 0 and at most {Limits.WhatIfSeconds}");
        }

        var (job, scenario) = await ImagineAsync(scheduleId, http, inputs, cancel);
        var options = job.Options with
        {
            Seconds = seconds
                ?? Math.Min(job.Options.Seconds ?? Limits.WhatIfSeconds, Limits.WhatIfSeconds),
            ChangeCost = changeCost ?? job.Options.ChangeCost,
        };
        var result = await engine.SolveAsync(
            scenario, options, job.Baseline, Math.Min(job.LongSeconds, Limits.WhatIfSeconds),
            new SolveControl { Cancel = cancel });
        var plan = result.Recommended;
        var added = job.Baseline is null || plan is null ? null : PlanDiff.Added(job.Baseline.Plan, plan);
        var charts = plan is null
            ? []
            : scenario.Kind.Charts(scenario.Kind.Prepare(scenario, job.Baseline), plan);
        return new WhatIf(job.BasedOn, result.Status, added, result.Bounds, result.Reasons,
            scenario.Kind.QueriesOf(scenario.Problem), plan, charts);
    }

    private static async Task<RankedSlots> SlotsAsync(
        Guid scheduleId, int? count, HttpRequest http, Inputs inputs, CancellationToken cancel)
    {
        if (count is < 1 or > MostSlots)
        {
            throw Refusal.BadParameter("count", $"must be from 1 to {MostSlots}");
        }

        var (job, scenario) = await ImagineAsync(scheduleId, http, inputs, cancel);
        var baseline = job.Baseline
            ?? throw Refusal.Conflict("the schedule has no published plan to find a place in");
        return new RankedSlots(
            job.BasedOn,
            await Engine.OnOwnThread(() => Planner.RankSlots(scenario, baseline, count ?? UsualSlots)));
    }

    private static async Task<(SolveJob Job, Scenario Scenario)> ImagineAsync(
        Guid id, HttpRequest http, Inputs inputs, CancellationToken cancel)
    {
        var reports = ReportList.Read(await http.ReadJsonAsync());
        var retracts = reports.Select(report => ReportIds.RetractedBy(report.Value)).OfType<string>();
        var claim = new SolveClaim(Guid.Empty, null) { Retracts = [.. retracts] };
        var (job, scenario) = await inputs.FetchAsync(id, $"/internal/schedules/{id}/job", claim, cancel)
            ?? throw Refusal.NotFound($"schedule {id}");
        return (job, scenario.Value.Imagine(reports));
    }

    /// <param name="Added">By how much each objective would differ from the published plan's.</param>
    private sealed record WhatIf(
        long BasedOn, SolveStatus Status, IReadOnlyDictionary<string, double>? Added,
        IReadOnlyDictionary<string, double> Bounds, IReadOnlyList<string> Reasons,
        IReadOnlyList<string> Queries, Plan? Plan, IReadOnlyList<Chart> Charts);

    private sealed record RankedSlots(long BasedOn, IReadOnlyList<Slot> Slots);
}
