namespace Replan.Rescheduling;

/// <summary>Keeps one event stream for each schedule, and decides when to solve and what to publish.</summary>
public static class ReschedulingService
{
    public static WebApplication Build(Settings settings)
    {
        var builder = ServiceHost.CreateBuilder(Service.Rescheduling, settings);
        builder.AddStore(Service.Rescheduling, settings, store =>
        {
            EventTypes.Register(store.Events);
            store.Schema.For<Standing>().Index(standing => standing.IsSolving);
            store.Schema.For<Checkpoint>().Duplicate(checkpoint => checkpoint.Schedule)
                .Duplicate(checkpoint => checkpoint.Version)
                .Duplicate(checkpoint => checkpoint.Ticks);
            store.Schema.For<Claim>();
            store.Schema.For<KnownInstance>();
        }).AddOutbox<ScheduleOutbox>(settings);
        builder.AddBus(
            settings,
            Inbox.For<SolveOutcomes>("rescheduling-outcomes"),
            Inbox.For<InstanceNews>("rescheduling-instances"),
            Inbox.For<LiveBoard>("rescheduling-progress", isBroadcast: true));
        builder.Services
            .AddSingleton<EventReader>().AddSingleton<Schedules>().AddSingleton<Past>().AddSingleton<Claims>()
            .AddSingleton<SolveOutcomes>().AddSingleton<InstanceNews>().AddSingleton<LiveBoard>().AddSingleton<Intake>()
            .AddHostedService<Watchdog>();

        var app = builder.BuildBehindGateway();
        var schedules = app.MapApi("/schedules", "Schedules");
        OpenSchedule.Map(schedules);
        ReadSchedule.Map(schedules);
        SendReports.Map(schedules);
        ApplyExport.Map(schedules);
        SteerSolve.Map(schedules);
        DecideProposal.Map(schedules);
        FollowSchedule.Map(schedules);
        SolveDemand.Map(app.MapApi("", "Schedules"));
        var history = app.MapApi("/schedules", "History");
        ReadEvents.Map(history);
        AuditSchedule.Map(history);
        Rebuild.Map(history);
        var inside = app.MapGroup("/internal").Needs(Role.Service);
        ServeWorkers.Map(inside);
        ServeRevisions.Map(inside);
        return app;
    }
}
