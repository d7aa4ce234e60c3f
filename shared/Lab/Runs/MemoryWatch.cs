namespace Replan.Lab;

/// <param name="PeakMegabytes">
/// The largest working set of the whole process during a run, native memory included.
/// </param>
/// <param name="AddedMegabytes">How far that is above the working set just before the run.</param>
public sealed record MemoryUse(double PeakMegabytes, double AddedMegabytes);

/// <summary>
/// Samples the working set, since the system's own high-water mark covers the whole life of the
/// process.
/// </summary>
internal static class MemoryWatch
{
    public const int EveryMilliseconds = 20;

    public static (T Result, MemoryUse Memory) During<T>(Func<T> run)
    {
        // Hands the last run's garbage back to the system, so that it is not charged to this one.
        GC.Collect(GC.MaxGeneration, GCCollectionMode.Aggressive, blocking: true, compacting: true);
        var before = Environment.WorkingSet;
        var peak = before;
        using var done = new ManualResetEventSlim(false, spinCount: 0);
        var sampler = new Thread(Sample) { IsBackground = true };
        sampler.Start();
        T result;
        try
        {
            result = run();
        }
        finally
        {
            done.Set();
            sampler.Join();
        }

        var peakMegabytes = Math.Round(peak / 1e6, 1);
        var addedMegabytes = Math.Round((peak - before) / 1e6, 1);
        return (result, new MemoryUse(peakMegabytes, addedMegabytes));

        void Sample()
        {
            for (var isDone = false; !isDone; peak = Math.Max(peak, Environment.WorkingSet))
            {
                isDone = done.Wait(EveryMilliseconds);
            }
        }
    }
}
