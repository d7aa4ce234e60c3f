namespace Replan.Rescheduling;

/// <summary>
/// Counts the reports that await their acknowledgement. While they queue, re-plans hold back and
/// leave them the cores; a re-plan loses little by that, as it then answers those reports too.
/// </summary>
internal sealed class ReportPriority(TimeProvider clock)
{
    /// <summary>So many at once are no queue.</summary>
    private const int Few = 3;

    /// <summary>No re-plan is held longer, so none starves.</summary>
    private static readonly TimeSpan LongestHold = TimeSpan.FromMilliseconds(500);

    private readonly Lock _counting = new();
    private int _waiting;

    /// <summary>Null while there is no queue.</summary>
    private TaskCompletionSource? _drained;

    public async Task<T> CountAsync<T>(Func<Task<T>> storeReports)
    {
        Count(1);
        try
        {
            return await storeReports();
        }
        finally
        {
            Count(-1);
        }
    }

    public async Task GiveWayAsync(CancellationToken cancel)
    {
        if (Volatile.Read(ref _drained) is not { } drained) return;
        await drained.Task.WaitAsync(LongestHold, clock, cancel)
            .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        cancel.ThrowIfCancellationRequested();
    }

    private void Count(int change)
    {
        lock (_counting)
        {
            _waiting += change;
            if (_waiting > Few)
            {
                _drained ??= new(TaskCreationOptions.RunContinuationsAsynchronously);
                return;
            }

            _drained?.SetResult();
            _drained = null;
        }
    }
}
