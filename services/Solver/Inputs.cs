using System.Runtime.InteropServices;
using Microsoft.Extensions.Caching.Memory;
using Replan.Scheduling.Kinds;

namespace Replan.Solver;

/// <summary>
/// Fetches jobs. The last scenario of each schedule is cached, so that a re-plan reads only the new
/// reports.
/// </summary>
internal sealed class Inputs(Peers peers) : IDisposable
{
    /// <summary>In characters of problem text.</summary>
    private const long Capacity = 200_000_000;

    /// <summary>A report that is held counts as so many characters.</summary>
    private const long ReportSize = 200;

    private static readonly TimeSpan KeptFor = TimeSpan.FromHours(1);

    private readonly MemoryCache _cache = new(new MemoryCacheOptions { SizeLimit = Capacity });

    /// <summary>
    /// Null when there is no such job, or another worker has it. The scenario is read when it is
    /// first asked for.
    /// </summary>
    public async Task<(SolveJob Job, Lazy<Scenario> Scenario)?> FetchAsync(
        Guid schedule, string path, SolveClaim claim, CancellationToken cancel)
    {
        var held = _cache.Get<Held>(schedule);
        var job = await peers.SendAsync<SolveJob>(
            Service.Rescheduling, HttpMethod.Post, path, claim with { Known = held?.Mark }, cancel);
        return job is null ? null : (job, new(() => Read(schedule, job, held)));
    }

    public void Dispose() => _cache.Dispose();

    /// <summary>
    /// The scenario of a job. Its reports were judged when they were accepted, and are not judged
    /// again.
    /// </summary>
    /// <param name="held">The scenario that the worker had when it claimed the job.</param>
    public static Scenario ScenarioOf(SolveJob job, Scenario? held)
    {
        var scenario = job switch
        {
            { Snapshot: { } snapshot } => snapshot.Restore(AllKinds.Registry),
            { Problem: { } text } => AllKinds.Registry.ReadAccepted(Json.Parse(text)),
            _ => held ?? throw new InvalidOperationException(
                "The job goes on from an input that this worker does not hold."),
        };
        foreach (var (report, meaning) in job.Reports.Zip(job.Meanings))
        {
            scenario = scenario.Replay(report, meaning);
        }

        return scenario;
    }

    private Scenario Read(Guid schedule, SolveJob job, Held? held)
    {
        var scenario = ScenarioOf(job, held?.Scenario);
        var length = job.Snapshot is { } snapshot
            ? JsonMarshal.GetRawUtf8Value(snapshot.State.Problem).Length
            : job.Problem?.Length ?? held?.TextLength ?? 0;

        // The next baseline knows at least as many reports as this one.
        var kept = scenario.Forget((job.Baseline?.ReportsKnown ?? 0) - 1);
        var size = length + (ReportSize * kept.Reports.Count);
        _cache.Set(
            schedule, new Held(job.Input, kept, length),
            new MemoryCacheEntryOptions { Size = size, SlidingExpiration = KeptFor });
        return scenario;
    }

    private sealed record Held(InputMark Mark, Scenario Scenario, int TextLength);
}
