namespace Replan.Cli;

/// <summary>
/// One line on a terminal that follows a solve. Where standard error is not a terminal, it shows
/// nothing.
/// </summary>
internal sealed class ProgressLine : IDisposable
{
    private const string Erase = "\r\e[K";
    private static readonly TimeSpan Every = TimeSpan.FromMilliseconds(100);

    private readonly System.Diagnostics.Stopwatch _clock = System.Diagnostics.Stopwatch.StartNew();
    private readonly Timer? _timer;
    private SolveProgress? _latest;

    public ProgressLine() =>
        _timer = Console.IsErrorRedirected ? null : new Timer(_ => Draw(), null, Every, Every);

    public void Show(SolveProgress progress) => _latest = progress;

    public void Dispose()
    {
        if (_timer is null) return;
        _timer.DisposeAsync().AsTask().Wait();
        Console.Error.Write(Erase);
    }

    private void Draw()
    {
        var state = _latest is { Best: { } best } now
            ? PlanView.WithBound(now.Objective, best, now.Bound)
            : "looking for a first plan";
        Console.Error.Write($"{Erase}{_clock.Elapsed.TotalSeconds,5:0.0} s  {state}");
    }
}
