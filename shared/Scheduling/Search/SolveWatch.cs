using System.Diagnostics;

namespace Replan.Scheduling;

/// <summary>
/// What all threads of a solve share: its clock, its signals to stop, and its progress.
/// </summary>
internal sealed class SolveWatch(double seconds, Objective objective, SolveControl control)
{
    private readonly long _started = Stopwatch.GetTimestamp();
    private readonly Lock _progress = new();

    // Both as losses, so that less is better whichever way the objective runs.
    private double _best = double.PositiveInfinity;
    private double _bound = double.NegativeInfinity;

    public double Elapsed => Stopwatch.GetElapsedTime(_started).TotalSeconds;

    public bool IsCancelled => control.Cancel.IsCancellationRequested;

    public bool IsInterrupted =>
        control.Cancel.IsCancellationRequested
        || (control.CutShort.IsCancellationRequested && double.IsFinite(Volatile.Read(ref _best)))
        || Elapsed >= seconds;

    public void Found(double value)
    {
        var loss = objective.ToLoss(value);
        if (loss >= Volatile.Read(ref _best)) return;
        lock (_progress)
        {
            _best = Math.Min(_best, loss);
            Tell();
        }
    }

    public void Proved(double bound)
    {
        var loss = objective.ToLoss(bound);
        if (loss <= Volatile.Read(ref _bound)) return;
        lock (_progress)
        {
            _bound = Math.Max(_bound, loss);
            Tell();
        }
    }

    private void Tell() => control.OnProgress?.Invoke(
        new SolveProgress(Elapsed, objective.Name, Shown(_best), Shown(_bound)));

    private double? Shown(double loss) => double.IsFinite(loss) ? objective.ToLoss(loss) : null;
}
