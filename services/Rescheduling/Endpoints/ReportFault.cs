using System.Globalization;
using System.Threading.RateLimiting;
using Marten;
using Microsoft.AspNetCore.Mvc;

namespace Replan.Rescheduling;

/// <summary>
/// What the holder of a driver's link can do: learn which vehicle it is for, and report a fault.
/// </summary>
internal sealed class ReportFault(
    IDocumentStore store, Schedules schedules, ReportBatch batch, TimeProvider clock) : IDisposable
{
    private const string Header = "Replan-Link";
    private const string ToTheMinute = "yyyy-MM-dd'T'HH:mm'Z'";
    private const int FaultsPerHour = 10;
    private const int IdHashLength = 16;

    /// <summary>A link hangs in a cab, where anyone can photograph it.</summary>
    private readonly PartitionedRateLimiter<Guid> _allowance =
        PartitionedRateLimiter.Create<Guid, Guid>(link => RateLimitPartition.GetFixedWindowLimiter(
            link, _ => new() { PermitLimit = FaultsPerHour, Window = TimeSpan.FromHours(1) }));

    public static void Map(RouteGroupBuilder api)
    {
        var faults = api.MapGroup("/faults").Needs(Role.Nobody, evenIfLimited: true);
        faults.MapGet("", ShowAsync).WithSummary("The vehicle that a driver's link is for");
        faults.MapPost("", HandleAsync)
            .Produces<LinkedVehicle>(StatusCodes.Status202Accepted)
            .Produces<LinkedVehicle>()
            .WithSummary("Report a fault through a driver's link")
            .WithDescription("It needs no key. The same `id` again stores nothing.");
    }

    public void Dispose() => _allowance.Dispose();

    private static async Task<LinkedVehicle> ShowAsync(
        [FromHeader(Name = Header)] string? secret, ReportFault faults, CancellationToken cancel)
    {
        var link = await faults.FindLinkAsync(secret, cancel);
        return new LinkedVehicle(link.Vehicle);
    }

    private static async Task<IResult> HandleAsync(
        [FromHeader(Name = Header)] string? secret,
        DeferredBody<FaultBody> request,
        ReportFault faults,
        CancellationToken cancel)
    {
        var link = await faults.FindLinkAsync(secret, cancel);
        return await faults.ReportAsync(link, await request.ReadAsync(FaultBody.Read), cancel);
    }

    private async Task<IResult> ReportAsync(
        FaultLink link, FaultBody body, CancellationToken cancel)
    {
        // Ids are the link's own, so a driver can neither take nor probe those of other reports.
        var id = $"driver-{Secrets.Hash($"{link.Id}/{body.Id}")[..IdHashLength]}";
        var answer = new LinkedVehicle(link.Vehicle);
        var earlier = await ReportPlace.FindAsync(store, link.Schedule, [id], cancel);
        if (earlier.Count > 0) return Results.Ok(answer);

        CountFault(link);
        var driver = new Caller($"driver of {link.Vehicle}", Role.Operator)
        {
            Id = $"link:{link.Id}",
        };
        await schedules.ChangeAsync(link.Schedule, Actor.Of(driver), RecordAsync, cancel);
        return Results.Accepted(value: answer);

        async Task RecordAsync(PendingEvents pending)
        {
            var scenario = pending.Schedule.Scenario;
            if (scenario.FindReport(id) is not null) return;
            var report = Json.ToElement(new
            {
                Id = id,
                Type = ReportType.Breakdown,
                At = TimeOf(body.Noticed, scenario),
                link.Vehicle,
                body.Description,
                body.Drivable,
            });
            await batch.RecordAsync(pending, driver, [new Field(report, new Faults())], cancel);
        }
    }

    /// <exception cref="Refusal">The link has had its faults for this hour.</exception>
    private void CountFault(FaultLink link)
    {
        using var lease = _allowance.AttemptAcquire(link.Id);
        if (lease.IsAcquired) return;
        throw new Refusal(
            StatusCodes.Status429TooManyRequests,
            $"a link takes at most {FaultsPerHour} faults an hour");
    }

    /// <summary>A phone's clock may be wrong, so no fault is later than the service's.</summary>
    private double TimeOf(DateTimeOffset? noticed, Scenario scenario)
    {
        if (scenario.Problem.Calendar is not { } calendar) return scenario.Situation.Now;

        var now = clock.GetUtcNow();
        var moment = noticed < now ? noticed.Value : now;
        var text = moment.UtcDateTime.ToString(ToTheMinute, CultureInfo.InvariantCulture);
        if (!calendar.TryGetTime(text, out var time, out _) || time < 0)
        {
            return scenario.Situation.Now;
        }

        return scenario.Kind.HasWholePeriodsIn(scenario.Problem) ? Math.Floor(time) : time;
    }

    private async Task<FaultLink> FindLinkAsync(string? secret, CancellationToken cancel)
    {
        var hash = Secrets.Hash(secret ?? "");
        await using var session = store.QuerySession();
        return await session.Query<FaultLink>().FirstOrDefaultAsync(it => it.Hash == hash, cancel)
            ?? throw Refusal.NotFound("such link; it may have been revoked", Header);
    }

    /// <param name="Noticed">
    /// When the driver made the report, which may have waited for a signal since.
    /// </param>
    private sealed record FaultBody(
        string Id, string Description, bool Drivable, DateTimeOffset? Noticed = null) : IRequestBody
    {
        public static FaultBody Read(Fields fields) => new(
            fields["id"].Id(),
            fields["description"].Id(),
            fields["drivable"].Flag(),
            fields.Optional("noticed") is { } noticed ? ReadMoment(noticed) : null);

        private static DateTimeOffset? ReadMoment(Field field)
        {
            var isTime = DateTimeOffset.TryParse(
                field.Text(),
                CultureInfo.InvariantCulture,
                DateTimeStyles.AssumeUniversal,
                out var moment);
            if (isTime) return moment;

            field.Fault("must be a time such as 2027-01-29T08:00:00Z");
            return null;
        }
    }

    private sealed record LinkedVehicle(string Vehicle);
}
