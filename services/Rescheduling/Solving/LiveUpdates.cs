using System.Collections.Concurrent;
using MassTransit;

namespace Replan.Rescheduling;

/// <summary>
/// What is not stored: each solve's progress, and a signal for those who follow a schedule.
/// </summary>
internal sealed class LiveUpdates : IConsumer<SolveProgressed>
{
    private readonly ConcurrentDictionary<Guid, SolveProgressed> _progress = [];
    private readonly ConcurrentDictionary<Guid, TaskCompletionSource> _followed = [];

    public SolveProgressed? ProgressOf(Guid schedule) => _progress.GetValueOrDefault(schedule);

    /// <summary>
    /// Completes at the schedule's next change that this copy of the service makes or hears of.
    /// </summary>
    public Task NextChange(Guid schedule) => _followed
        .GetOrAdd(schedule, _ => new(TaskCreationOptions.RunContinuationsAsynchronously))
        .Task;

    public void Changed(Guid schedule)
    {
        if (_followed.TryRemove(schedule, out var followers)) followers.SetResult();
    }

    public Task Consume(ConsumeContext<SolveProgressed> context)
    {
        var progress = context.Message;
        _progress.AddOrUpdate(progress.Schedule, progress, (_, known) => Newer(known, progress));
        Changed(progress.Schedule);
        return Task.CompletedTask;
    }

    /// <summary>
    /// A long solve and its re-plans report in turn, so only messages of one solve are compared.
    /// </summary>
    private static SolveProgressed Newer(SolveProgressed known, SolveProgressed arrived) =>
        arrived.Request == known.Request && arrived.Seconds <= known.Seconds ? known : arrived;
}
