namespace Replan.Rescheduling;

internal static class Rebuild
{
    public static void Map(RouteGroupBuilder schedules) =>
        schedules.MapPost("/rebuild", HandleAsync)
            .Needs(Role.Administrator)
            .WithSummary(
                "Rebuild the list of schedules, the checkpoints and the index of reports "
                + "from the events");

    private static async Task<Rebuilt> HandleAsync(
        EventReader streams, ReadModels models, ScheduleCache cache, CancellationToken cancel)
    {
        var ids = await streams.AllIdsAsync(cancel);
        var damaged = new List<Fault>();
        foreach (var id in ids)
        {
            try
            {
                if (await models.RebuildAsync(id, cancel) is { } schedule)
                {
                    await models.ListAsync(schedule, cancel);
                }

                cache.Drop(id);
            }
            catch (RefusedException refused)
            {
                damaged.Add(new Fault($"{id}", refused.Message));
            }
        }

        return new Rebuilt(ids.Count - damaged.Count, damaged);
    }

    private sealed record Rebuilt(int Count, IReadOnlyList<Fault> Damaged);
}
