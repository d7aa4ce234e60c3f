using System.Collections.Concurrent;
using MassTransit;

namespace Replan.Rescheduling;

/// <summary>
/// What is too fleeting for the stream: each solve's progress, and a nudge for those who follow a
/// schedule.
/// </summary>
internal sealed class LiveUpdates : IConsumer<SolveProgressed>
{
    private readonly ConcurrentDictionary<Guid, SolveProgressed> _progress = [];
    private readonly ConcurrentDictionary<Guid, TaskCompletionSource> _followed = [];

    public SolveProgressed? ProgressOf(Guid schedule) => _progress.GetValueOrDefault(schedule);

    /// <summary>
    /// Completes at the schedule's next change that this copy of the service makes or hears of.
    /// </summary>
    public Task NextChange(Guid schedule) =>
        _followed.GetOrAdd(schedule, _ => new(TaskCreationOptions.RunContinuationsAsynchronously)).Task;

    public void Changed(Guid schedule)
    {
        if (_followed.TryRemove(schedule, out var followers)) followers.SetResult();
    }

    public Task Consume(ConsumeContext<SolveProgressed> context)
    {
        var news = context.Message;

        // A long solve and its re-plans speak in turn, so only a solve's own news can be out of date.
        _progress.AddOrUpdate(
            news.Schedule, news,
            (_, known) =>
                news.Request == known.Request && news.Seconds <= known.Seconds ? known : news);
        Changed(news.Schedule);
        return Task.CompletedTask;
    }
}
