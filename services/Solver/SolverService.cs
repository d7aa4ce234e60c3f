namespace Replan.Solver;

/// <summary>
/// A worker: it solves what it is asked to, and keeps nothing that it could not fetch again.
/// </summary>
public static class SolverService
{
    public static WebApplication Build(Settings settings)
    {
        var threads = settings.Count("SOLVER_THREADS", Environment.ProcessorCount);
        var slots = settings.Count("SOLVER_SLOTS", 1);
        var builder = ServiceHost.CreateBuilder(Service.Solver, settings);

        // A re-plan spends part of its time on the network, in which a second one can use the cores.
        builder.AddBus(
            settings,
            Inbox.For<Worker>(SolveQueues.Long, slots, isDirect: true),
            Inbox.For<Worker>(SolveQueues.Replans, 2 * slots, isDirect: true),
            Inbox.For<Interruptions>("solver-interruptions", isBroadcast: true));
        builder.Services.AddSingleton(services =>
            new Engine(threads, services.GetRequiredService<ILogger<Engine>>()))
            .AddSingleton<Inputs>().AddSingleton<Worker>().AddSingleton<Interruptions>();
        builder.Services.AddHeavyWorkLimit(2 * slots);

        var app = builder.BuildBehindGateway();
        app.UseRateLimiter();
        TryReports.Map(app.MapApi("/schedules", "What-if"));
        return app;
    }
}
