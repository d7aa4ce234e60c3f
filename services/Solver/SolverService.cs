namespace Replan.Solver;

/// <summary>
/// A worker: it solves what it is asked to, and keeps nothing that it could not fetch again.
/// </summary>
public static class SolverService
{
    public static WebApplication Build(Settings settings)
    {
        var builder = ServiceHost.CreateBuilder(Service.Solver, settings);
        var options = builder.AddOptions<SolverOptions>(settings);
        builder.AddBus(
            settings,
            Inbox.For<Worker>(SolveQueues.Long, options.Slots, isDirect: true),
            Inbox.For<Worker>(SolveQueues.Replans, options.ReplanSlots, isDirect: true),
            Inbox.For<Interruptions>("solver-interruptions", isBroadcast: true));
        builder.Services
            .AddSingleton(services =>
                new Engine(options.Threads, services.GetRequiredService<ILogger<Engine>>()))
            .AddSingleton<Inputs>()
            .AddSingleton<Worker>()
            .AddSingleton<Interruptions>()
            .AddHeavyWorkLimit(options.ReplanSlots);

        var app = builder.BuildBehindGateway();
        app.UseRateLimiter();
        TryReports.Map(app.MapApi("/schedules", "What-if"));
        Simulate.Map(app.MapApi("/schedules", "Simulation"));
        return app;
    }
}
