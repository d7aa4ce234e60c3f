namespace Replan.Solver;

/// <summary>Simulates a schedule as it stands, and stores nothing.</summary>
internal static class Simulate
{
    /// <summary>A simulation keeps its caller waiting, and a worker from its solves.</summary>
    private static readonly TimeSpan Longest = TimeSpan.FromMinutes(2);

    public static void Map(RouteGroupBuilder schedules)
    {
        schedules.IsHeavy().Needs(Role.Operator);
        schedules.MapPost("/{scheduleId:guid}/simulate", PlanAsync)
            .WithSummary("Live through the published plan many times")
            .WithDescription(
                "It gives the chance of missing each deadline or demand under uncertain durations "
                + "and breakdowns. Every option has a default, which the answer states.");
        schedules.MapPost("/{scheduleId:guid}/simulate-year", YearAsync)
            .WithSummary("For a fleet, compare a year of re-planning with simpler policies")
            .WithDescription("`extraTeams` tries more or fewer bays, on the same random numbers.");
    }

    private static async Task<SimulatedPlan> PlanAsync(
        Guid scheduleId,
        DeferredBody<SimulationOptions> body,
        Inputs inputs,
        Engine engine,
        CancellationToken cancel)
    {
        var (job, scenario) = await FetchAsync(scheduleId, inputs, cancel);
        var faults = new Faults();
        var options = new Field(await body.ReadJsonAsync(), faults, scenario.Problem.Calendar)
            .Object(SimulationOptions.Read);
        faults.ThrowIfAny();

        var plan = job.Baseline
            ?? throw Refusal.Conflict("the schedule has no published plan to simulate");
        var result = await RunInTimeAsync(
            limit => Simulator.Simulate(scenario, plan, options, engine.Threads, limit), cancel);
        return new SimulatedPlan(job.BasedOn, result);
    }

    private static async Task<SimulatedYear> YearAsync(
        Guid scheduleId,
        DeferredBody<YearOptions> body,
        Inputs inputs,
        Engine engine,
        CancellationToken cancel)
    {
        var given = await body.ReadAsync(YearOptions.Read);
        var options = given with
        {
            Threads = Math.Min(given.Threads ?? int.MaxValue, engine.Threads),
        };
        var (job, scenario) = await FetchAsync(scheduleId, inputs, cancel);
        var year = await RunInTimeAsync(
            limit => Simulator.SimulateYear(scenario, options, limit), cancel);
        return new SimulatedYear(job.BasedOn, year);
    }

    private static async Task<(SolveJob Job, Scenario Scenario)> FetchAsync(
        Guid id, Inputs inputs, CancellationToken cancel)
    {
        var claim = new SolveClaim(Guid.Empty, Known: null);
        var path = $"/internal/schedules/{id}/job";
        var (job, scenario) = await inputs.FetchAsync(id, path, claim, cancel)
            ?? throw Refusal.NotFound($"schedule {id}");
        return (job, scenario.Value);
    }

    private static async Task<T> RunInTimeAsync<T>(
        Func<CancellationToken, T> simulate, CancellationToken cancel)
    {
        using var limit = CancellationTokenSource.CreateLinkedTokenSource(cancel);
        limit.CancelAfter(Longest);
        try
        {
            return await Engine.OnOwnThread(() => simulate(limit.Token));
        }
        catch (OperationCanceledException) when (!cancel.IsCancellationRequested)
        {
            throw new BadInputException(
                "runs", $"so many take more than {Longest.TotalSeconds} s here; ask for fewer");
        }
    }

    /// <param name="BasedOn">The version of the schedule that was simulated.</param>
    private sealed record SimulatedPlan(long BasedOn, SimulationResult Simulation);

    private sealed record SimulatedYear(long BasedOn, YearComparison Year);
}
