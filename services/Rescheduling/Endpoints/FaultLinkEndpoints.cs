using Marten;
using Microsoft.AspNetCore.Http.HttpResults;

namespace Replan.Rescheduling;

internal static class FaultLinkEndpoints
{
    public static void Map(RouteGroupBuilder schedules)
    {
        var links = schedules.MapGroup("/{scheduleId:guid}/fault-links").Needs(Role.Planner);
        links.MapPost("", CreateAsync)
            .WithSummary("Make a driver's link for one vehicle")
            .WithDescription("Its secret is shown only here.");
        links.MapGet("", ListAsync).WithSummary("List drivers' links");
        links.MapDelete("/{id:guid}", RevokeAsync).WithSummary("Revoke a driver's link");
    }

    private static async Task<Created<FaultLinkView>> CreateAsync(
        Guid scheduleId,
        FaultLinkBody body,
        Caller caller,
        Schedules schedules,
        IDocumentSession session,
        TimeProvider clock,
        CancellationToken cancel)
    {
        var schedule = await schedules.LoadAsync(scheduleId, cancel);
        MustTakeFaults(schedule.Scenario, body.Vehicle);

        var secret = Secrets.New();
        var link = new FaultLink(
            Guid.CreateVersion7(),
            scheduleId,
            body.Vehicle,
            Secrets.Hash(secret),
            caller.Name,
            clock.GetUtcNow());
        session.Store(link);
        await session.SaveChangesAsync(cancel);
        var view = FaultLinkView.Of(link) with { Secret = secret, Path = $"/#/fault/{secret}" };
        return TypedResults.Created((string?)null, view);
    }

    /// <summary>Only the kind knows its vehicles, so it is asked by trying a fault.</summary>
    private static void MustTakeFaults(Scenario scenario, string vehicle)
    {
        var kind = scenario.Kind;
        if (kind.UnitsOf(scenario.Problem).Distance is null)
        {
            throw new BadInputException("vehicle", $"a {kind.Name} schedule has no vehicles");
        }

        var fault = Json.ToElement(new { Type = ReportType.Breakdown, Vehicle = vehicle });
        _ = scenario.Imagine([new Field(fault, new Faults())]);
    }

    private static Task<Page<FaultLinkView>> ListAsync(
        Guid scheduleId,
        string? vehicle,
        [AsParameters] Paging paging,
        IQuerySession session,
        CancellationToken cancel)
    {
        QueryParameters.MustBeText(nameof(vehicle), vehicle);
        var links = session.Query<FaultLink>().Where(link => link.Schedule == scheduleId);
        if (vehicle is not null) links = links.Where(link => link.Vehicle == vehicle);
        return paging.OfAsync(links.OrderByDescending(link => link.Id), FaultLinkView.Of, cancel);
    }

    private static async Task<NoContent> RevokeAsync(
        Guid scheduleId, Guid id, IDocumentSession session, CancellationToken cancel)
    {
        var link = await session.LoadAsync<FaultLink>(id, cancel);
        if (link?.Schedule != scheduleId) throw Refusal.NotFound($"link {id}");
        session.Delete(link);
        await session.SaveChangesAsync(cancel);
        return TypedResults.NoContent();
    }

    private sealed record FaultLinkBody(string Vehicle) : IRequestBody<FaultLinkBody>
    {
        public static FaultLinkBody Read(Fields fields) => new(fields["vehicle"].Id());
    }

    /// <param name="Path">The console's page for the driver.</param>
    private sealed record FaultLinkView(
        Guid Id,
        string Vehicle,
        string CreatedBy,
        DateTimeOffset CreatedAt,
        string? Secret = null,
        string? Path = null)
    {
        public static FaultLinkView Of(FaultLink it) =>
            new(it.Id, it.Vehicle, it.CreatedBy, it.CreatedAt);
    }
}
