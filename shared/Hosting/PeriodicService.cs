namespace Replan.Hosting;

/// <summary>
/// Work that a service repeats for as long as it runs. A round that fails is logged, and the next
/// one comes as usual.
/// </summary>
public abstract class PeriodicService(
    TimeSpan interval, IHostApplicationLifetime lifetime, ILogger log) : BackgroundService
{
    /// <summary>Rounds come several times a second, and an outage must not fill the log.</summary>
    private const int MillisecondsBetweenWarnings = 10_000;

    private TaskCompletionSource _wanted = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private long _quietUntil;

    /// <summary>Asks for a round now, or as soon as the present one ends.</summary>
    public void Wake() => _wanted.TrySetResult();

    /// <summary>Whether the work is done for good, so that no more rounds are needed.</summary>
    protected virtual bool IsFinished => false;

    protected abstract Task RoundAsync(CancellationToken stopping);

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        using var started = lifetime.ApplicationStarted.Register(Wake);
        await WaitAsync(Timeout.InfiniteTimeSpan, stoppingToken);
        while (!stoppingToken.IsCancellationRequested)
        {
            _wanted = new(TaskCreationOptions.RunContinuationsAsynchronously);
            try
            {
                await RoundAsync(stoppingToken);
                if (IsFinished) return;
            }
            catch (Exception error)
            {
                if (!stoppingToken.IsCancellationRequested) Warn(error);
            }

            await WaitAsync(interval, stoppingToken);
        }
    }

    /// <summary>Ends when a round is asked for, the time is up, or the service stops.</summary>
    private async Task WaitAsync(TimeSpan longest, CancellationToken stopping) =>
        await _wanted.Task.WaitAsync(longest, stopping)
            .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);

    private void Warn(Exception error)
    {
        if (Environment.TickCount64 < _quietUntil) return;
        _quietUntil = Environment.TickCount64 + MillisecondsBetweenWarnings;
        log.LogWarning(error, "A round failed and will be repeated");
    }
}
