using JasperFx.Events.Daemon.HighWater;
using Marten;
using Marten.Services;

namespace Replan.Hosting;

/// <summary>
/// Wakes the outbox when this process has appended. PostgreSQL's NOTIFY would reach other copies
/// too, but its lock makes all appends wait for the disk one after another.
/// </summary>
internal sealed class OutboxWakeup : DocumentSessionListenerBase, IDaemonWakeup
{
    /// <summary>Under load, each round then carries several events.</summary>
    private const int LeastMillisecondsApart = 50;

    private TaskCompletionSource _appended =
        new(TaskCreationOptions.RunContinuationsAsynchronously);
    private long _lastRound;

    public override Task AfterCommitAsync(
        IDocumentSession session, IChangeSet commit, CancellationToken token)
    {
        if (commit.GetEvents().Any()) Wake();
        return Task.CompletedTask;
    }

    public void Wake() => _appended.TrySetResult();

    public async Task WaitAsync(TimeSpan timeout, CancellationToken token)
    {
        Task appended = _appended.Task.WaitAsync(timeout, token);
        await appended.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        var tooSoonBy = _lastRound + LeastMillisecondsApart - Environment.TickCount64;
        await Task.Delay((int)Math.Max(0, tooSoonBy), token);
        _appended = new(TaskCreationOptions.RunContinuationsAsynchronously);
        _lastRound = Environment.TickCount64;
    }

    public void Dispose() => _appended.TrySetResult();
}
