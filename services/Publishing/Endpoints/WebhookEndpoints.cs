using Marten;
using Microsoft.AspNetCore.Http.HttpResults;

namespace Replan.Publishing;

internal static class WebhookEndpoints
{
    private const int MostWebhooks = 500;

    public static void Map(RouteGroupBuilder webhooks)
    {
        webhooks.Needs(Role.Planner);
        webhooks.MapPost("", CreateAsync)
            .WithSummary("Add a webhook")
            .WithDescription(
                "Its secret is shown only here. `allowPrivate` needs an administrator. "
                + $"`events` picks from {string.Join(", ", NoticeType.All)}; "
                + "the default is the first alone.");
        webhooks.MapGet("", ListAsync).WithSummary("List webhooks");
        webhooks.MapDelete("/{id:guid}", DeleteAsync).WithSummary("Delete a webhook and its log");
        webhooks.MapGet("/{id:guid}/deliveries", ListDeliveriesAsync)
            .WithSummary("The delivery log, newest first");
        webhooks.MapPost("/{id:guid}/deliveries/{deliveryId:guid}/redeliver", RedeliverAsync)
            .WithSummary("Send a message again, with the same id")
            .WithDescription("This also wakes a webhook that its receiver had ended with 410.");
    }

    private static async Task<Created<WebhookView>> CreateAsync(
        WebhookBody body,
        Caller caller,
        IDocumentSession session,
        TimeProvider clock,
        CancellationToken cancel)
    {
        if (body.AllowPrivate) caller.MustBe(Role.Administrator, "allowing a private target");
        if (await session.Query<Webhook>().CountAsync(cancel) >= MostWebhooks)
        {
            throw Refusal.Conflict(
                $"there are already {MostWebhooks} webhooks, which is the limit");
        }

        var webhook = new Webhook(
            Guid.CreateVersion7(),
            new Uri(body.Url),
            Webhook.NewSecret(),
            body.Schedule,
            body.AllowPrivate,
            caller.Name,
            clock.GetUtcNow());
        if (body.Events is { } events) webhook = webhook with { Events = [.. events.Distinct()] };
        session.Store(webhook);
        await session.SaveChangesAsync(cancel);
        var view = WebhookView.Of(webhook) with { Secret = webhook.Secret };
        return TypedResults.Created((string?)null, view);
    }

    private static Task<Page<WebhookView>> ListAsync(
        [AsParameters] Paging paging, IQuerySession session, CancellationToken cancel)
    {
        var newestFirst = session.Query<Webhook>().OrderByDescending(webhook => webhook.Id);
        return paging.OfAsync(newestFirst, WebhookView.Of, cancel);
    }

    private static async Task<NoContent> DeleteAsync(
        Guid id, IDocumentSession session, CancellationToken cancel)
    {
        session.Delete(await FindAsync(id, session, cancel));
        session.DeleteWhere<Delivery>(delivery => delivery.Webhook == id);
        await session.SaveChangesAsync(cancel);
        return TypedResults.NoContent();
    }

    private static async Task<Page<DeliveryView>> ListDeliveriesAsync(
        Guid id, [AsParameters] Paging paging, IQuerySession session, CancellationToken cancel)
    {
        await FindAsync(id, session, cancel);
        var newestFirst = session.Query<Delivery>()
            .Where(delivery => delivery.Webhook == id)
            .OrderByDescending(delivery => delivery.Id);
        return await paging.OfAsync(newestFirst, DeliveryView.Of, cancel);
    }

    private static async Task<Accepted<DeliveryView>> RedeliverAsync(
        Guid id,
        Guid deliveryId,
        IDocumentSession session,
        Dispatcher dispatcher,
        TimeProvider clock,
        CancellationToken cancel)
    {
        var webhook = await FindAsync(id, session, cancel);
        var delivery = await session.LoadAsync<Delivery>(deliveryId, cancel);
        if (delivery?.Webhook != id) throw Refusal.NotFound($"delivery {deliveryId}");

        var queued = delivery.Queued(clock.GetUtcNow());
        session.Store(queued);
        session.Store(webhook with { IsDisabled = false, PausedUntil = null });
        await session.SaveChangesAsync(cancel);
        dispatcher.Wake();
        return TypedResults.Accepted((string?)null, DeliveryView.Of(queued));
    }

    private static async Task<Webhook> FindAsync(
        Guid id, IQuerySession session, CancellationToken cancel) =>
        await session.LoadAsync<Webhook>(id, cancel) ?? throw Refusal.NotFound($"webhook {id}");

    private sealed record WebhookBody(
        string Url,
        Guid? Schedule = null,
        bool AllowPrivate = false,
        IReadOnlyList<string>? Events = null) : IRequestBody<WebhookBody>
    {
        public static WebhookBody Read(Fields fields)
        {
            var url = fields["url"];
            var body = new WebhookBody(
                url.Text(),
                fields.Optional("schedule")?.Uuid("schedule"),
                fields.Optional("allowPrivate")?.Flag() ?? false,
                fields.Optional("events")?.List(type => type.OneOf(NoticeType.All), min: 1));
            if (TargetPolicy.Refuse(body.Url, body.AllowPrivate) is { } why) url.Fault(why);
            return body;
        }
    }

    private sealed record WebhookView(
        Guid Id,
        Uri Url,
        Guid? Schedule,
        bool AllowPrivate,
        bool IsDisabled,
        string CreatedBy,
        DateTimeOffset CreatedAt,
        IReadOnlyList<string> Events,
        string? Secret = null)
    {
        public static WebhookView Of(Webhook it) => new(
            it.Id,
            it.Url,
            it.Schedule,
            it.AllowPrivate,
            it.IsDisabled,
            it.CreatedBy,
            it.CreatedAt,
            it.Events);
    }

    private sealed record DeliveryView(
        Guid Id,
        string MessageId,
        string Type,
        Guid Schedule,
        int Revision,
        DeliveryStatus Status,
        DateTimeOffset? NextAttempt,
        IReadOnlyList<DeliveryAttempt> Attempts)
    {
        public static DeliveryView Of(Delivery it)
        {
            DateTimeOffset? next = it.DueTicks is { } ticks ? new(ticks, TimeSpan.Zero) : null;
            return new(
                it.Id,
                it.MessageId,
                it.Type,
                it.Schedule,
                it.Revision,
                it.Status,
                next,
                it.Attempts);
        }
    }
}
