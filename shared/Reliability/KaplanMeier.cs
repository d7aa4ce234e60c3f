namespace Replan.Reliability;

/// <summary>The share failed by each age, with no distribution assumed.</summary>
internal static class KaplanMeier
{
    /// <summary>Enough for a picture.</summary>
    private const int MostPoints = 60;

    public static List<FailedShare> Of(IReadOnlyList<ObservedLife> lives)
    {
        var waiting = new Queue<ObservedLife>(lives.OrderBy(life => life.Entry));
        var steps = new List<FailedShare>();
        var atRisk = 0L;
        var surviving = 1.0;
        foreach (var ending in lives.GroupBy(life => life.Age).OrderBy(same => same.Key))
        {
            while (waiting.TryPeek(out var next) && next.Entry <= ending.Key)
            {
                atRisk += waiting.Dequeue().Count;
            }

            var failed = ending.Where(life => life.Failed).Sum(life => (long)life.Count);
            if (failed > 0)
            {
                surviving *= 1 - ((double)failed / atRisk);
                steps.Add(new FailedShare(ending.Key, 1 - surviving));
            }

            atRisk -= ending.Sum(life => (long)life.Count);
        }

        var stride = Math.Max(1, (steps.Count + MostPoints - 1) / MostPoints);
        return [.. steps.Chunk(stride).Select(some => some[^1])];
    }
}
