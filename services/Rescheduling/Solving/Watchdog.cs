using System.Diagnostics;
using System.Diagnostics.Metrics;
using Marten;
using MassTransit;

namespace Replan.Rescheduling;

/// <summary>Sees that no solve is lost, whatever became of its messages or its worker.</summary>
internal sealed class Watchdog(
    IDocumentStore store, ScheduleCache cache, Claims claims, SolveOutcomes outcomes, IBus bus,
    TimeProvider clock, IHostApplicationLifetime lifetime, ILogger<Watchdog> log)
    : PeriodicService(TimeSpan.FromSeconds(1), lifetime, log)
{
    private const int RoundsBetweenTrims = 10;

    /// <summary>
    /// How long reports wait for a first solve to get a long slot, before it takes a re-plan's.
    /// </summary>
    private static readonly TimeSpan UrgentAfter = TimeSpan.FromMilliseconds(500);

    private static readonly TimeSpan FirstWait = TimeSpan.FromSeconds(4);
    private static readonly TimeSpan LongestWait = TimeSpan.FromSeconds(30);
    private static readonly Gauge<int> Waiting = Telemetry.Meter.CreateGauge<int>(
        "replan.solves.waiting", "{solve}", "Requests that no worker holds");

    private readonly DateTimeOffset _started = clock.GetUtcNow();
    private Dictionary<Contracts.SolveRequested, Repeat> _repeats = [];
    private int _rounds;

    protected override async Task RoundAsync(CancellationToken stopping)
    {
        // The claims are read first, so one that no solve is then found for is left over from a
        // solve that has ended.
        var held = (await claims.ListAsync(stopping))
            .ToDictionary(claim => (claim.Schedule, claim.Request));
        await using var session = store.QuerySession();
        var solving = await session.Query<ScheduleState>()
            .Where(state => state.IsSolving)
            .ToListAsync(stopping);

        var waiting = new List<WaitingSolve>();
        var solves = solving.SelectMany(state => state.Solves, (state, solve) => (state, solve));
        foreach (var (state, solve) in solves)
        {
            held.Remove((state.Id, solve.Request), out var claim);
            if (claim?.Until > clock.GetUtcNow()) continue;
            if (claim is { Attempts: >= Claims.MostAttempts })
            {
                await FailAsync(solve, claim, stopping);
            }
            else
            {
                waiting.Add(new WaitingSolve(state, solve, WasClaimed: claim is not null));
            }
        }

        foreach (var leftOver in held.Values) await claims.DeleteAsync(leftOver, stopping);
        Waiting.Record(waiting.Count);
        _rounds++;
        if (_rounds % RoundsBetweenTrims == 0) cache.Trim();
        await RequestAgainAsync(waiting, stopping);
    }

    private static Activity? ContinueTrace(ActiveSolve solve) =>
        solve.Trace is null
            ? null
            : Telemetry.Activities.StartActivity("watchdog", ActivityKind.Internal, solve.Trace);

    /// <summary>
    /// A request that only waits its turn is repeated ever more seldom. After a restart or a lost
    /// worker, it goes at once.
    /// </summary>
    private async Task RequestAgainAsync(List<WaitingSolve> waiting, CancellationToken stopping)
    {
        var repeats = new Dictionary<Contracts.SolveRequested, Repeat>();
        foreach (var (state, solve, wasClaimed) in waiting)
        {
            var now = clock.GetUtcNow();
            var reportsWait = state.Reports > Math.Max(0, state.ReportsAnswered);
            var isFirstSolve = !solve.Requested.IsReplan;
            var message = new Contracts.SolveRequested(state.Id, solve.Request)
            {
                IsUrgent = isFirstSolve && reportsWait && now - solve.Since > UrgentAfter,
            };
            var isInQueue = !wasClaimed && !message.IsUrgent && solve.Since > _started;
            var firstRepeat = new Repeat(isInQueue ? solve.Since + FirstWait : now, FirstWait);
            var repeat = _repeats.GetValueOrDefault(message) ?? firstRepeat;
            if (repeat.At <= now)
            {
                await SendAsync(message, solve, stopping);
                var doubled = repeat.Wait * 2;
                var nextWait = doubled < LongestWait ? doubled : LongestWait;
                repeat = new Repeat(now + repeat.Wait, nextWait);
            }

            repeats[message] = repeat;
        }

        _repeats = repeats;
    }

    private async Task SendAsync(
        Contracts.SolveRequested message, ActiveSolve solve, CancellationToken stopping)
    {
        using var activity = ContinueTrace(solve);
        using var timeout = CancellationTokenSource.CreateLinkedTokenSource(stopping);
        timeout.CancelAfter(FirstWait);
        await ScheduleOutbox.RequestAsync(bus, message, solve.Requested, timeout.Token);
    }

    private async Task FailAsync(ActiveSolve solve, Claim claim, CancellationToken stopping)
    {
        using var activity = ContinueTrace(solve);
        try
        {
            var reason = $"{claim.Attempts} workers in a row were lost on this solve";
            await outcomes.FailAsync(claim.Schedule, claim.Request, reason, stopping);
        }
        catch (Exception error) when (!stopping.IsCancellationRequested)
        {
            // Whatever is wrong with one schedule must not keep the round from the others.
            log.LogWarning(error, "A solve of schedule {Id} could not be ended", claim.Schedule);
        }
    }

    /// <summary>A solve that no worker holds.</summary>
    private sealed record WaitingSolve(ScheduleState State, ActiveSolve Solve, bool WasClaimed);

    private sealed record Repeat(DateTimeOffset At, TimeSpan Wait);
}
