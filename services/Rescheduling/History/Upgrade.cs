using Marten;

namespace Replan.Rescheduling;

/// <summary>
/// Derives again, in the background, what another release stored beside each stream. It runs once
/// after a start, and again only for the schedules that failed. No event is touched. Only a
/// schedule that release 0.1.0 left stuck at a mistyped date gets a new one: the request for a
/// re-plan.
/// </summary>
internal sealed class Upgrade(
    IDocumentStore store, ReadModels models, Schedules schedules, IHostApplicationLifetime lifetime,
    ILogger<Upgrade> log)
    : PeriodicService(TimeSpan.FromMinutes(5), lifetime, log)
{
    /// <summary>
    /// A smaller slip is left for the next report to mend. Without a calendar it counts in periods.
    /// </summary>
    private const int StuckAfterDays = 7;

    private int _failures;

    protected override bool IsFinished => _failures == 0;

    protected override async Task RoundAsync(CancellationToken stopping)
    {
        var engine = Planner.EngineVersion;
        await using var session = store.QuerySession();
        var ids = await session.Query<ScheduleState>()
            .Where(state => state.Engine == null || state.Engine != engine)
            .OrderByDescending(state => state.Id)
            .Select(state => state.Id)
            .ToListAsync(stopping);
        _failures = 0;
        foreach (var id in ids)
        {
            try
            {
                await UpgradeAsync(id, stopping);
            }
            catch (Exception error) when (!stopping.IsCancellationRequested)
            {
                _failures++;
                log.LogWarning(error, "Schedule {Schedule} could not be upgraded", id);
            }
        }
    }

    /// <summary>
    /// Whether its last solve took place at a now that retractions have since taken far back.
    /// </summary>
    private static bool WasStuck(Schedule schedule)
    {
        var scenario = schedule.Scenario;
        if (scenario.Reports.Exists(report => report.Rules != ReportMeaning.FirstRules))
        {
            return false;
        }
        var slack = StuckAfterDays * (scenario.Problem.Calendar?.PeriodsPerDay ?? 1);
        return schedule.State.ArchivedAt is null
            && scenario.Reports.Exists(report =>
                report.Type == ReportType.Retracted && report.At > scenario.Situation.Now + slack);
    }

    private async Task UpgradeAsync(Guid id, CancellationToken stopping)
    {
        if (await models.RebuildAsync(id, stopping) is not { } schedule) return;
        if (WasStuck(schedule)) await schedules.ChangeAsync(id, Actor.Replan, Replan, stopping);
        await models.ListAsync(schedule, stopping);

        void Replan(PendingEvents pending)
        {
            var isUntouched = pending.Schedule.Version == schedule.Version
                && schedule.State.Solve is null;
            if (isUntouched) pending.Record(SolveDecisions.Request(pending.Schedule));
        }
    }
}
