using Replan.Contracts;
using Replan.Rescheduling;
using Replan.Scheduling;
using Replan.Solver;

namespace Replan.Services.Tests;

internal sealed record Solved(long Request, SolveAnswer Answer);

/// <summary>
/// A schedule with no server, whose workers answer in the order that a test chooses.
/// </summary>
internal sealed class PlayedSchedule
{
    private readonly Engine _engine = new(
        1, Microsoft.Extensions.Logging.Abstractions.NullLogger<Engine>.Instance);

    /// <summary>Opens it, and concludes its first solve.</summary>
    public PlayedSchedule(
        string problem,
        double work = 5,
        Approval approval = Approval.Auto,
        HeadSigner? signer = null)
    {
        Pending = new PendingEvents(
            Guid.NewGuid(), null, new Actor("test", "key:test"), DateTimeOffset.UnixEpoch, signer);
        var settings = new ScheduleSettings(
            600, 600, approval, new SolveOptions { Work = work, Threads = 1 });
        Pending.Record(new ScheduleOpened("Vans", Guid.Empty, 1, settings, problem));
        Pending.Close();
        Conclude(Solve());
    }

    public PendingEvents Pending { get; }

    public Schedule Schedule => Pending.Schedule;

    public Plan Plan =>
        Schedule.Plans.Plan ?? throw new InvalidOperationException("Nothing is published.");

    public void Report(object report)
    {
        Pending.RecordReport(report is string text ? Json.Parse(text) : Json.ToElement(report));
        Pending.Close();
    }

    /// <summary>
    /// Asks for a long solve, and lets a worker finish it. Its answer is not yet handed in.
    /// </summary>
    public Solved SolveAgain(SolveOptions options)
    {
        Pending.RecordAll(SolveDecisions.RequestAgain(Schedule, options));
        return Solve(Schedule.State.LongSolve);
    }

    public Solved Solve() => Solve(Schedule.State.Solve);

    public void Conclude(Solved solved)
    {
        Pending.RecordAll(SolveDecisions.Conclude(Schedule, solved.Request, solved.Answer));
        Pending.Close();
    }

    /// <param name="request">Null for the proposal that is shown.</param>
    public async Task ApproveAsync(long? request = null)
    {
        var offer = ProposalDecisions.Current(Schedule, request)
            ?? throw new InvalidOperationException("Nothing is proposed.");
        Pending.RecordAll(
            await ProposalDecisions.ApproveAsync(Schedule, offer, null, null, AtAsync));
        Pending.Close();
    }

    /// <summary>The history as the lines of an audit bundle.</summary>
    public async Task<string[]> BundleAsync(HeadSigner? signer = null)
    {
        using var file = new MemoryStream();
        await AuditBundle.WriteAsync(
            file, Schedule.State, Pending.Events.ToAsyncEnumerable(), signer, default);
        return System.Text.Encoding.UTF8.GetString(file.ToArray()).TrimEnd().Split('\n');
    }

    private Task<Schedule> AtAsync(long version) => Task.FromResult(
        Pending.Events.Take((int)version).Aggregate(
            (Schedule?)null,
            (sofar, stored) => HistoryReader.Replay(Schedule.State.Id, sofar, stored))
        ?? throw new ArgumentOutOfRangeException(nameof(version)));

    private Solved Solve(ActiveSolve? solve)
    {
        var asked = solve?.Requested
            ?? throw new InvalidOperationException("No solve is in flight.");
        var job = ServeWorkers.JobOf(Schedule, asked, new SolveClaim(Guid.Empty, null));
        var scenario = Inputs.ScenarioOf(job, held: null);
        var result = _engine.SolveAsync(scenario, job, new SolveControl()).GetAwaiter().GetResult();
        return new Solved(solve.Request, Worker.Pack(job, scenario, result));
    }
}
