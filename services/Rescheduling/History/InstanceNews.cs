using Marten;
using MassTransit;

namespace Replan.Rescheduling;

/// <summary>
/// A version that the catalog has announced, by which a schedule can tell that a newer export
/// waits.
/// </summary>
internal sealed record KnownInstance(string Id)
{
    public static string IdOf(Guid instance, int version) => $"{instance}/{version}";
}

/// <summary>What this service learns from the catalog.</summary>
internal sealed class InstanceNews(IDocumentStore store) : IConsumer<InstanceRegistered>
{
    /// <summary>
    /// Asks the catalog itself, as a schedule may be opened before the announcement arrives.
    /// </summary>
    /// <exception cref="BadInputException">There is no such instance or version.</exception>
    public static async Task<InstanceDocument> FetchAsync(
        Peers peers, Guid id, int? version, CancellationToken cancel)
    {
        var query = version is null ? "" : $"?version={version}";
        var instance = await peers.GetAsync<InstanceDocument>(
            Service.Catalog, $"/internal/instances/{id}{query}", cancel);
        if (instance is not null) return instance;

        var which = version is null ? "" : $" with a version {version}";
        throw new BadInputException("instance", $"there is no instance \"{id}\"{which}");
    }

    public async Task Consume(ConsumeContext<InstanceRegistered> context)
    {
        var (instance, version) = context.Message;
        await using var session = store.LightweightSession();
        session.Store(new KnownInstance(KnownInstance.IdOf(instance, version)));
        await session.SaveChangesAsync(context.CancellationToken);
    }

    public async Task<bool> HasNewerAsync(ScheduleState state, CancellationToken cancel)
    {
        await using var session = store.QuerySession();
        return await session.LoadAsync<KnownInstance>(
            KnownInstance.IdOf(state.Instance, state.InstanceVersion + 1), cancel) is not null;
    }
}
