using System.Text.Json;
using Replan.Reliability;

namespace Replan.Rescheduling;

/// <summary>
/// Learns from a schedule's own reports, and writes the reports that apply a fit.
/// </summary>
internal static class FitSchedule
{
    public static void Map(RouteGroupBuilder schedules)
    {
        schedules.MapGet("/{scheduleId:guid}/fit", FitAsync)
            .Needs(Role.Viewer)
            .IsHeavy()
            .WithSummary("Fit lives and durations to a schedule's reports")
            .WithDescription(
                "`by` is days, km, miles or hours. `pool` fits all classes together. "
                + "`cost` is that of a planned service, and "
                + "`failureCost` what a failure costs on top of its repair.");
        schedules.MapPost("/{scheduleId:guid}/fit/reports", WriteReportsAsync)
            .Needs(Role.Planner)
            .WithSummary("The reports that give vehicles a fitted life and an interval")
            .WithDescription(
                "It stores nothing. Send them to `reports`, or try them in `what-if`.");
    }

    private static async Task<FitResult> FitAsync(
        Guid scheduleId,
        string? by,
        bool? pool,
        double? cost,
        double? failureCost,
        WorkLogs logs,
        CancellationToken cancel)
    {
        var options = new FitOptions
        {
            By = by,
            Pool = pool ?? false,
            Cost = cost,
            FailureCost = failureCost,
        };
        options.Validate();
        return HistoryFit.Of(await logs.ReadHistoryAsync(scheduleId, options, cancel), options);
    }

    private static async Task<FitReports> WriteReportsAsync(
        Guid scheduleId, FitBody body, Schedules schedules, CancellationToken cancel)
    {
        var schedule = await schedules.LoadAsync(scheduleId, cancel);
        if (schedule.Scenario.Kind is not IKindWithLives kind)
        {
            throw new BadInputException(
                "service", $"a {schedule.Scenario.Kind.Name} schedule has no parts with a life");
        }

        var accepted = kind.ReportsAccepting(schedule.Scenario, body);
        var batch = Guid.CreateVersion7().ToString("N")[^8..];
        foreach (var (index, report) in accepted.Reports.Index())
        {
            report.Insert(0, "id", $"fit-{batch}-{index + 1}");
        }

        return new FitReports([.. accepted.Reports.Select(Json.ToElement)], accepted.Notes);
    }

    private sealed record FitBody(
        string Service,
        string Unit,
        double Shape,
        double Scale,
        string? Class = null,
        double? Interval = null)
        : FitChoice(Service, Unit, Shape, Scale, Class, Interval), IRequestBody<FitBody>
    {
        public static FitBody Read(Fields fields) => new(
            fields["service"].Id(),
            fields["unit"].OneOf(AgeUnits.All),
            fields["shape"].Number(WeibullEstimate.LeastShape, WeibullEstimate.MostShape),
            fields["scale"].Number(1),
            fields.Optional("class")?.Text(),
            fields.Optional("interval")?.Number(1));
    }

    /// <param name="Notes">Which vehicles are left as they were, and why.</param>
    private sealed record FitReports(
        IReadOnlyList<JsonElement> Reports, IReadOnlyList<string> Notes);
}
