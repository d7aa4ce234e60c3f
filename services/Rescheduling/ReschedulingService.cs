using JasperFx.Events.Projections;
using Marten;

namespace Replan.Rescheduling;

/// <summary>
/// Keeps one event stream for each schedule, and decides when to solve and what to publish.
/// </summary>
public static class ReschedulingService
{
    /// <summary>A full audit holds a whole history in memory.</summary>
    private const int AuditsAtOnce = 2;

    public static WebApplication Build(Settings settings)
    {
        var builder = ServiceHost.CreateBuilder(Service.Rescheduling, settings);
        var options = builder.AddOptions<ReschedulingOptions>(settings);
        builder.AddStore(Service.Rescheduling, settings, DescribeStore)
            .AddOutbox<ScheduleOutbox>(settings);
        builder.AddBus(
            settings,
            Inbox.For<SolveOutcomes>("rescheduling-outcomes"),
            Inbox.For<InstanceNews>("rescheduling-instances"),
            Inbox.For<LiveUpdates>("rescheduling-progress", isBroadcast: true));
        builder.Services
            .AddSingleton(Signing.From(options.SigningSecret))
            .AddSingleton(new ScheduleCache(options.CacheBytes, settings.Clock))
            .AddSingleton<EventReader>()
            .AddSingleton<HistoryReader>()
            .AddSingleton<ReadModels>()
            .AddSingleton<Schedules>()
            .AddSingleton<ReportBatch>()
            .AddSingleton<OfferFinder>()
            .AddSingleton<StoreAudit>()
            .AddSingleton<Claims>()
            .AddSingleton<SolveOutcomes>()
            .AddSingleton<InstanceNews>()
            .AddSingleton<LiveUpdates>()
            .AddSingleton<ReportPriority>()
            .AddSingleton<ScheduleViews>()
            .AddSingleton<WorkLogs>()
            .AddSingleton<ReportFault>()
            .AddHostedService<Watchdog>()
            .AddHostedService<WallClock>()
            .AddHostedService<Upgrade>()
            .AddHeavyWorkLimit(AuditsAtOnce);

        var app = builder.BuildBehindGateway();
        app.UseRateLimiter();
        MapEndpoints(app);
        return app;
    }

    private static void MapEndpoints(WebApplication app)
    {
        var schedules = app.MapApi("/schedules", "Schedules");
        OpenSchedule.Map(schedules);
        ReadSchedule.Map(schedules);
        ChangeSchedule.Map(schedules);
        SendReports.Map(schedules);
        ApplyExport.Map(schedules);
        SteerSolve.Map(schedules);
        DecideProposal.Map(schedules);
        FollowSchedule.Map(schedules);
        SolveDemand.Map(app.MapApi("", "Schedules"));

        var work = app.MapApi("/schedules", "Daily work");
        ReadAgenda.Map(work);
        ReadAssets.Map(work);
        ReadFigures.Map(work);
        FaultLinkEndpoints.Map(work);
        ReportFault.Map(app.MapApi("", "Daily work"));

        var history = app.MapApi("/schedules", "History");
        ReadEvents.Map(history);
        ReadReports.Map(history);
        AuditSchedule.Map(history);
        Rebuild.Map(history);
        FitSchedule.Map(app.MapApi("/schedules", "Learning from history"));

        var inside = app.MapGroup("/internal").Needs(Role.Service);
        ServeWorkers.Map(inside);
        ServeRevisions.Map(inside);
    }

    private static void DescribeStore(StoreOptions store)
    {
        EventTypes.Register(store.Events);
        store.Projections.Add(new ReportIndex(), ProjectionLifecycle.Inline);
        store.Schema.For<ReportPlace>().Metadata(columns => columns.DisableInformationalFields());

        // The table keeps the name that release 0.1.0 gave it.
        store.Schema.For<ScheduleState>().DocumentAlias("standing")
            .Index(state => state.IsSolving)
            .Index(state => state.FollowsWallClock);
        store.Schema.For<Checkpoint>()
            .Duplicate(checkpoint => checkpoint.Schedule)
            .Duplicate(checkpoint => checkpoint.Version)
            .Duplicate(checkpoint => checkpoint.Ticks)
            .Duplicate(checkpoint => checkpoint.Engine)
            .Duplicate(checkpoint => checkpoint.IsLasting);
        store.Schema.For<KnownInstance>();
        store.Schema.For<FaultLink>().Index(link => link.Hash);
        store.Schema.For<IdempotencyKey>();
        store.Storage.ExtendedSchemaObjects.Add(Claims.DescribeTable());
    }
}
