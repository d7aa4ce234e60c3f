using System.Globalization;
using System.Threading.RateLimiting;
using Marten;
using Microsoft.AspNetCore.Mvc;

namespace Replan.Rescheduling;

/// <summary>What the holder of a driver's link can do: learn which vehicle it is for, and report a fault.</summary>
internal sealed class ReportFault(
    IDocumentStore store, Schedules schedules, ReportBatch batch, TimeProvider clock) : IDisposable
{
    private const string Header = "Replan-Link";
    private const int FaultsPerHour = 10;

    /// <summary>A link hangs in a cab, where anyone can photograph it.</summary>
    private readonly PartitionedRateLimiter<Guid> _allowance = PartitionedRateLimiter.Create<Guid, Guid>(
        link => RateLimitPartition.GetFixedWindowLimiter(
            link, _ => new() { PermitLimit = FaultsPerHour, Window = TimeSpan.FromHours(1) }));

    public static void Map(RouteGroupBuilder api)
    {
        var faults = api.MapGroup("/faults").Needs(Role.Nobody, evenIfLimited: true);
        faults.MapGet("", ShowAsync).WithSummary("The vehicle that a driver's link is for");
        faults.MapPost("", HandleAsync)
            .Takes<FaultBody>().Produces<LinkedVehicle>(StatusCodes.Status202Accepted).Produces<LinkedVehicle>()
            .WithSummary("Report a fault through a driver's link")
            .WithDescription("It needs no key. The same `id` again stores nothing.");
    }

    public void Dispose() => _allowance.Dispose();

    private static async Task<LinkedVehicle> ShowAsync(
        [FromHeader(Name = Header)] string? secret, ReportFault faults, CancellationToken cancel) =>
        new((await faults.FindAsync(secret, cancel)).Vehicle);

    private static Task<IResult> HandleAsync(
        [FromHeader(Name = Header)] string? secret, HttpRequest http, ReportFault faults, CancellationToken cancel) =>
        faults.ReportAsync(secret, http, cancel);

    private async Task<IResult> ReportAsync(string? secret, HttpRequest http, CancellationToken cancel)
    {
        var link = await FindAsync(secret, cancel);
        var body = await http.ReadAsync(fields => new FaultBody(
            fields["id"].Id(),
            fields["description"].Id(),
            fields["drivable"].Flag(),
            ReadMoment(fields.Optional("noticed"))));

        // Ids are the link's own, so that a driver can neither take nor probe the ids of other reports.
        var id = $"driver-{Secrets.Hash($"{link.Id}/{body.Id}")[..16]}";
        var answer = new LinkedVehicle(link.Vehicle);
        if ((await ReportPlace.FindAsync(store, link.Schedule, [id], cancel)).Count > 0) return Results.Ok(answer);

        using var lease = _allowance.AttemptAcquire(link.Id);
        if (!lease.IsAcquired)
        {
            throw new Refusal(StatusCodes.Status429TooManyRequests, $"a link takes at most {FaultsPerHour} faults an hour");
        }

        var driver = new Caller($"driver of {link.Vehicle}", Role.Operator) { Id = $"link:{link.Id}" };
        await schedules.ChangeAsync(link.Schedule, Actor.Of(driver), RecordAsync, cancel);
        return Results.Accepted(value: answer);

        async Task RecordAsync(PendingEvents pending)
        {
            var scenario = pending.Schedule.Scenario;
            if (scenario.FindReport(id) is not null) return;
            var at = TimeOf(body.Noticed, scenario);
            var report = Json.ToElement(
                new { Id = id, Type = ReportType.Breakdown, At = at, link.Vehicle, body.Description, body.Drivable });
            await batch.RecordAsync(pending, driver, [new Field(report, new Faults())], cancel);
        }
    }

    private static DateTimeOffset? ReadMoment(Field? given)
    {
        if (given is not { } field) return null;
        if (DateTimeOffset.TryParse(field.Text(), CultureInfo.InvariantCulture, DateTimeStyles.AssumeUniversal, out var moment))
        {
            return moment;
        }

        field.Fault("must be a time such as 2027-01-29T08:00:00Z");
        return null;
    }

    /// <summary>A phone's clock may be wrong, so no fault is later than the service's own clock.</summary>
    private double TimeOf(DateTimeOffset? noticed, Scenario scenario)
    {
        var moment = noticed < clock.GetUtcNow() ? noticed.Value : clock.GetUtcNow();
        var text = moment.UtcDateTime.ToString("yyyy-MM-dd'T'HH:mm'Z'", CultureInfo.InvariantCulture);
        if (scenario.Problem.Calendar is not { } calendar || !calendar.TryGetTime(text, out var time, out _) || time < 0)
        {
            return scenario.Situation.Now;
        }

        return scenario.Kind.HasWholePeriodsIn(scenario.Problem) ? Math.Floor(time) : time;
    }

    private async Task<FaultLink> FindAsync(string? secret, CancellationToken cancel)
    {
        var hash = Secrets.Hash(secret ?? "");
        await using var session = store.QuerySession();
        return await session.Query<FaultLink>().FirstOrDefaultAsync(link => link.Hash == hash, cancel)
            ?? throw Refusal.NotFound("such link; it may have been revoked", Header);
    }

    /// <param name="Noticed">When the driver made the report, which may have waited for a signal since.</param>
    private sealed record FaultBody(string Id, string Description, bool Drivable, DateTimeOffset? Noticed = null);

    private sealed record LinkedVehicle(string Vehicle);
}
