using Marten;
using Microsoft.AspNetCore.Http.HttpResults;

namespace Replan.Publishing;

internal static class WebhookEndpoints
{
    private const int MostWebhooks = 500;

    public static void Map(RouteGroupBuilder webhooks)
    {
        webhooks.Needs(Role.Planner);
        webhooks.MapPost("", CreateAsync).Takes<WebhookBody>().WithSummary("Add a webhook")
            .WithDescription(
                "Its secret is shown only here. `allowPrivate` needs an administrator. "
                + $"`events` picks from {string.Join(", ", NoticeType.All)}; the default is the first alone.");
        webhooks.MapGet("", (IQuerySession session, [AsParameters] Paging paging, CancellationToken cancel) =>
            paging.OfAsync(
                session.Query<Webhook>().OrderByDescending(webhook => webhook.Id), WebhookView.Of,
                cancel))
                .WithSummary("List webhooks");
        webhooks.MapDelete("/{id:guid}", DeleteAsync).WithSummary("Delete a webhook and its log");
        webhooks.MapGet("/{id:guid}/deliveries", LogAsync).WithSummary("The delivery log, newest first");
        webhooks.MapPost("/{id:guid}/deliveries/{deliveryId:guid}/redeliver", RedeliverAsync)
            .WithSummary("Send a message again, with the same id")
            .WithDescription("This also wakes a webhook that its receiver had ended with 410.");
    }

    private static async Task<Created<WebhookView>> CreateAsync(
        HttpRequest http, Caller caller, IDocumentSession session, TimeProvider clock,
        CancellationToken cancel)
    {
        var body = await http.ReadAsync(fields =>
        {
            var read = new WebhookBody(
                fields["url"].Text(), fields.Optional("schedule")?.Uuid("schedule"),
                fields.Optional("allowPrivate")?.Flag() ?? false,
                fields.Optional("events")?.List(type => type.OneOf(NoticeType.All), min: 1));
            if (TargetPolicy.Refuse(read.Url, read.AllowPrivate) is { } why) fields["url"].Fault(why);
            return read;
        });
        if (body.AllowPrivate) caller.MustBe(Role.Administrator, "allowing a private target");
        if (await session.Query<Webhook>().CountAsync(cancel) >= MostWebhooks)
        {
            throw Refusal.Conflict($"there are already {MostWebhooks} webhooks, which is the limit");
        }

        var webhook = new Webhook(
            Guid.CreateVersion7(), new Uri(body.Url), Webhook.NewSecret(), body.Schedule,
            body.AllowPrivate,
            caller.Name, clock.GetUtcNow());
        if (body.Events is { } events) webhook = webhook with { Events = [.. events.Distinct()] };
        session.Store(webhook);
        await session.SaveChangesAsync(cancel);
        return TypedResults.Created(
            (string?)null, WebhookView.Of(webhook) with { Secret = webhook.Secret });
    }

    private static async Task<NoContent> DeleteAsync(
        Guid id, IDocumentSession session, CancellationToken cancel)
    {
        session.Delete(await FindAsync(id, session, cancel));
        session.DeleteWhere<Delivery>(delivery => delivery.Webhook == id);
        await session.SaveChangesAsync(cancel);
        return TypedResults.NoContent();
    }

    private static async Task<Page<DeliveryView>> LogAsync(
        Guid id, [AsParameters] Paging paging, IQuerySession session, CancellationToken cancel)
    {
        await FindAsync(id, session, cancel);
        return await paging.OfAsync(
            session.Query<Delivery>().Where(it => it.Webhook == id).OrderByDescending(it => it.Id),
            DeliveryView.Of, cancel);
    }

    private static async Task<Accepted<DeliveryView>> RedeliverAsync(
        Guid id, Guid deliveryId, IDocumentSession session, Dispatcher dispatcher, TimeProvider clock,
        CancellationToken cancel)
    {
        var webhook = await FindAsync(id, session, cancel);
        var delivery = await session.LoadAsync<Delivery>(deliveryId, cancel) is { } found
            && found.Webhook == id
            ? found.Queued(clock.GetUtcNow())
            : throw Refusal.NotFound($"delivery {deliveryId}");
        session.Store(delivery);
        session.Store(webhook with { IsDisabled = false, PausedUntil = null });
        await session.SaveChangesAsync(cancel);
        dispatcher.Wake();
        return TypedResults.Accepted((string?)null, DeliveryView.Of(delivery));
    }

    private static async Task<Webhook> FindAsync(
        Guid id, IQuerySession session, CancellationToken cancel) =>
        await session.LoadAsync<Webhook>(id, cancel) ?? throw Refusal.NotFound($"webhook {id}");

    private sealed record WebhookBody(
        string Url, Guid? Schedule = null, bool AllowPrivate = false,
        IReadOnlyList<string>? Events = null);

    private sealed record WebhookView(
        Guid Id, Uri Url, Guid? Schedule, bool AllowPrivate, bool IsDisabled, string CreatedBy,
        DateTimeOffset CreatedAt, IReadOnlyList<string> Events, string? Secret = null)
    {
        public static WebhookView Of(Webhook it) =>
            new(
                it.Id, it.Url, it.Schedule, it.AllowPrivate, it.IsDisabled, it.CreatedBy, it.CreatedAt,
                it.Events);
    }

    private sealed record DeliveryView(
        Guid Id, string MessageId, string Type, Guid Schedule, int Revision, DeliveryStatus Status,
        DateTimeOffset? NextAttempt, IReadOnlyList<DeliveryAttempt> Attempts)
    {
        public static DeliveryView Of(Delivery it) =>
            new(it.Id, it.MessageId, it.Type, it.Schedule, it.Revision, it.Status,
                it.DueTicks is { } ticks ? new(ticks, TimeSpan.Zero) : null, it.Attempts);
    }
}
