using JasperFx.Events;
using Marten;
using Marten.Events.Projections;
using MassTransit;

namespace Replan.Catalog;

/// <summary>
/// The one event of an instance's stream, whose version is the instance's. It is stored for ever.
/// </summary>
/// <param name="Problem">The valid document's JSON text.</param>
internal sealed record VersionRegistered(
    string Name, string Kind, string Format, int Tasks, string Actor, DateTimeOffset Time,
    string Problem, string? ActorId = null)
{
    public const string StoredName = "instance-registered";
}

/// <summary>An instance's newest version, without its problem: the read model of lists.</summary>
internal sealed record Instance(
    Guid Id, int Version, string Name, string Kind, string Format, int Tasks, string RegisteredBy,
    DateTimeOffset RegisteredAt)
{
    public static Instance Of(Guid id, int version, VersionRegistered it) =>
        new(id, version, it.Name, it.Kind, it.Format, it.Tasks, it.Actor, it.Time);
}

/// <summary>
/// Runs inline, so a version and its entry in the list are stored together. It is no single-stream
/// projection, whose table has another type of version column than the backups of release 0.1.0.
/// </summary>
internal sealed partial class InstanceProjection : EventProjection
{
    public override ValueTask ApplyAsync(
        IDocumentOperations operations, IEvent e, CancellationToken cancellation)
    {
        if (e.Data is VersionRegistered registered)
        {
            operations.Store(Instance.Of(e.StreamId, (int)e.Version, registered));
        }

        return ValueTask.CompletedTask;
    }
}

internal sealed class CatalogOutbox(IBus bus) : Outbox
{
    protected override IEnumerable<Task> SendAsync(
        IReadOnlyList<IEvent> events, CancellationToken cancel) => events.Select(
        stored => bus.Publish(
            new InstanceRegistered(stored.StreamId, (int)stored.Version),
            context => context.MessageId = stored.Id, cancel));
}
