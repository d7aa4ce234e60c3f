using System.IO.Compression;
using System.Text.Json;

namespace Replan.Solver;

/// <summary>The plans that the workers of one long solve have shared, one from each.</summary>
internal sealed class SharedPlans
{
    private readonly Dictionary<(long BasedOn, int Helper), SolvePlanShared> _plans = [];
    private readonly Lock _lock = new();

    public static byte[] Compress(SolveAnswer answer)
    {
        using var bytes = new MemoryStream();
        using (var gzip = new GZipStream(bytes, CompressionLevel.Fastest))
        {
            JsonSerializer.Serialize(gzip, answer, Json.Options);
        }

        return bytes.ToArray();
    }

    public void Add(SolvePlanShared plan)
    {
        lock (_lock) _plans[(plan.BasedOn, plan.Helper)] = plan;
    }

    public int CountFor(SolveJob job) => PlansFor(job).Count;

    /// <summary>The worker's own answer, unless a shared one is better.</summary>
    /// <param name="ownRank">Null when the worker has found no plan.</param>
    public SolveAnswer BestFor(SolveJob job, SolveAnswer own, PlanRank? ownRank)
    {
        SolvePlanShared? best = null;
        foreach (var plan in PlansFor(job))
        {
            var toBeat = best?.Rank ?? ownRank;
            if (toBeat is null || plan.Rank.Beats(toBeat)) best = plan;
        }

        return best is null ? own : Decompress(best.Answer);
    }

    private static SolveAnswer Decompress(byte[] answer)
    {
        using var gzip = new GZipStream(new MemoryStream(answer), CompressionMode.Decompress);
        return JsonSerializer.Deserialize<SolveAnswer>(gzip, Json.Options)
            ?? throw new JsonException("A shared plan is empty.");
    }

    /// <summary>
    /// A solve that was given to a new worker may be based on a later version than its first
    /// helpers, and their plans cannot be compared with its own.
    /// </summary>
    private List<SolvePlanShared> PlansFor(SolveJob job)
    {
        lock (_lock) return [.. _plans.Values.Where(plan => plan.BasedOn == job.BasedOn)];
    }
}
