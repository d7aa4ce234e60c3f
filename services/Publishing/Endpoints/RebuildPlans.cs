namespace Replan.Publishing;

internal static class RebuildPlans
{
    public static void Map(RouteGroupBuilder plans) =>
        plans.MapPost("/rebuild", HandleAsync)
            .Needs(Role.Administrator)
            .WithSummary("Copy every revision from its stream again");

    private static async Task<Rebuilt> HandleAsync(
        Peers peers, RevisionCopier copier, Revisions revisions, CancellationToken cancel)
    {
        var heads = await Reconciler.HeadsAsync(peers, cancel);
        var damaged = new List<Fault>();
        foreach (var head in heads)
        {
            try
            {
                var fault = await copier.RebuildAsync(head.Schedule, cancel);
                if (fault is not null) damaged.Add(fault);
            }
            catch (Exception error) when (RevisionCopier.IsDamage(error))
            {
                damaged.Add(new Fault($"{head.Schedule}", error.Message));
            }
        }

        revisions.Forget();
        return new Rebuilt(heads.Count - damaged.Count, damaged);
    }

    private sealed record Rebuilt(int Count, IReadOnlyList<Fault> Damaged);
}
