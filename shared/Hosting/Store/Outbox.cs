using JasperFx.Events;
using JasperFx.Events.Daemon;
using JasperFx.Events.Projections;
using Marten;
using Marten.Subscriptions;

namespace Replan.Hosting;

/// <summary>
/// Turns stored events into messages. A page that fails is sent again whole, so delivery is at
/// least once.
/// </summary>
public abstract class Outbox : SubscriptionBase
{
    internal const string SubscriptionName = "outbox";

    public sealed override async Task<IChangeListener> ProcessEventsAsync(
        EventRange page, ISubscriptionController controller, IDocumentOperations operations,
        CancellationToken cancellationToken)
    {
        try
        {
            await Task.WhenAll(SendAsync(page.Events, cancellationToken));
            return NullChangeListener.Instance;
        }
        catch (OperationCanceledException timeout) when (!cancellationToken.IsCancellationRequested)
        {
            // Marten takes a cancellation for its own shutdown, passes the page over and stalls.
            throw new TimeoutException("The broker did not take a message in time.", timeout);
        }
    }

    protected abstract IEnumerable<Task> SendAsync(
        IReadOnlyList<IEvent> events, CancellationToken cancel);
}
