using System.Collections.Concurrent;
using MassTransit;

namespace Replan.Solver;

/// <summary>
/// Passes on to this worker's running solves that they are overtaken or withdrawn, or that another
/// worker has a plan for them.
/// </summary>
internal sealed class Interruptions
    : IConsumer<SolveOvertaken>, IConsumer<SolveWithdrawn>, IConsumer<SolvePlanShared>
{
    private readonly ConcurrentDictionary<Attempt, bool> _running = [];

    /// <summary>
    /// An attempt is enrolled before it fetches its job, so that no news falls between the two.
    /// </summary>
    public void Enrol(Attempt attempt) => _running[attempt] = true;

    public void Release(Attempt attempt) => _running.TryRemove(attempt, out _);

    public Task Consume(ConsumeContext<SolveOvertaken> context)
    {
        var (schedule, version) = context.Message;
        foreach (var attempt in AttemptsOn(schedule)) attempt.Overtake(version);
        return Task.CompletedTask;
    }

    public Task Consume(ConsumeContext<SolveWithdrawn> context)
    {
        var (schedule, request) = context.Message;
        foreach (var attempt in AttemptsAt(schedule, request)) attempt.Withdraw();
        return Task.CompletedTask;
    }

    public Task Consume(ConsumeContext<SolvePlanShared> context)
    {
        var plan = context.Message;
        foreach (var attempt in AttemptsAt(plan.Schedule, plan.Request)) attempt.Shared.Add(plan);
        return Task.CompletedTask;
    }

    private IEnumerable<Attempt> AttemptsAt(Guid schedule, long request) =>
        AttemptsOn(schedule).Where(attempt => attempt.Request.Request == request);

    private IEnumerable<Attempt> AttemptsOn(Guid schedule) =>
        _running.Keys.Where(attempt => attempt.Request.Schedule == schedule);
}
