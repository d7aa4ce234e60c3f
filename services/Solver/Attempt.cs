namespace Replan.Solver;

/// <summary>
/// One worker's go at one request, and its signals to stop. Late signals are harmless.
/// </summary>
internal sealed class Attempt(SolveRequested request, CancellationToken stopping) : IDisposable
{
    private readonly CancellationTokenSource _cancel =
        CancellationTokenSource.CreateLinkedTokenSource(stopping);
    private readonly CancellationTokenSource _cutShort = new();
    private readonly Lock _signals = new();
    private long _newestReport;
    private long _basedOn = long.MaxValue;
    private DateTimeOffset _earliestEnd;
    private bool _isOver;

    public SolveRequested Request => request;

    public Guid Id { get; } = Guid.NewGuid();

    public string Path => $"/internal/solves/{request.Schedule}/{request.Request}";

    public CancellationToken Cancel => _cancel.Token;

    public SolveProgress? Progress { get; private set; }

    public SharedPlans Shared { get; } = new();

    public SolveControl Control => new()
    {
        Cancel = _cancel.Token,
        CutShort = _cutShort.Token,
        OnProgress = progress => Progress = progress,
    };

    /// <summary>
    /// Lets reports cut the solve short from here on, unless it is a long one. A first plan is what
    /// later ones stay close to, so it is worth a second even when reports are waiting.
    /// </summary>
    public void Begin(SolveJob job)
    {
        if (job.Improves is not null) return;
        var seconds = job.Options.Seconds ?? 0;
        var protectedSeconds = Math.Min(1, job.Baseline is null ? seconds : seconds / 10);
        lock (_signals)
        {
            _basedOn = job.BasedOn;
            _earliestEnd = DateTimeOffset.UtcNow.AddSeconds(protectedSeconds);
        }

        Overtake(request.IsUrgent ? long.MaxValue : 0);
    }

    public void Overtake(long version)
    {
        lock (_signals)
        {
            _newestReport = Math.Max(_newestReport, version);
            if (_isOver || _newestReport <= _basedOn) return;
            var left = _earliestEnd - DateTimeOffset.UtcNow;
            _cutShort.CancelAfter(left > TimeSpan.Zero ? left : TimeSpan.Zero);
        }
    }

    public void Withdraw()
    {
        lock (_signals)
        {
            if (!_isOver) _cancel.CancelAfter(0);
        }
    }

    public void Dispose()
    {
        lock (_signals) _isOver = true;
        _cancel.Dispose();
        _cutShort.Dispose();
    }
}
