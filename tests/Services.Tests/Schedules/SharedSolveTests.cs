using Replan.Contracts;
using Replan.Scheduling;
using Replan.Solver;

namespace Replan.Services.Tests;

/// <summary>
/// A long solve on several workers gives the best plan, and any one of them is enough.
/// </summary>
public sealed class SharedSolveTests(RunningSystem system)
{
    private static readonly string Fleet = File.ReadAllText(Checkout.Sample("fleet-100.json"));

    private Api Api => system.Admin;

    [Fact]
    public async Task Two_workers_give_one_answer_that_beats_the_published_plan()
    {
        var id = await Api.PlanAsync(Fleet, """ "work": 1 """);
        var before = (await Api.SettleAsync(id))["plan.objectives.totalCost"].GetDouble();
        var order = new { Seconds = 1.5, Threads = 1, ChangeCost = 0, Workers = 2 };

        (await Api.PostAsync($"schedules/{id}/solve", order)).Expect(202);

        var after = await Api.SettleAsync(id);
        Assert.True(after["plan.objectives.totalCost"].GetDouble() < before);
        Assert.Equal(2, after["revision"].GetInt32());
        await Api.MustAuditAsync(id);
    }

    [Fact]
    public async Task A_helper_hands_in_its_own_plan_when_the_worker_with_the_lease_gives_none()
    {
        var id = await Api.PlanAsync(Fleet, """ "work": 1 """);
        var order = new { Seconds = 900, Threads = 1, ChangeCost = 0 };
        var started = (await Api.PostAsync($"schedules/{id}/solve", order)).Expect(202);
        await system.AwaitWorkerAsync(id);
        var request = started["request"].GetInt64();
        await Api.PlanCoveringAsync(id, await Api.ReportAsync(id, Fleets.Clock("r1", 0)));

        var until = DateTimeOffset.UtcNow.AddSeconds(3);
        var queue = await system.Bus.GetSendEndpoint(new Uri($"exchange:{SolveQueues.Long}"));
        await queue.Send(
            new SolveHelpRequested(Guid.Parse(id), request, BasedOn: request, Helper: 1, until),
            TestContext.Current.CancellationToken);

        await Api.SettleAsync(id);
        var completed = (await Api.EventsAsync(id))
            .Where(it => it.At("type").Text() == "solve-completed")
            .Single(it => it.At("data.request").GetInt64() == request);
        Assert.Equal(1001, completed.At("data.run.seed").GetInt32());
        Assert.Equal(request, completed.At("data.basedOn").GetInt64());
        await Api.MustAuditAsync(id);
    }

    [Fact]
    public void The_best_plan_for_the_same_version_is_chosen_and_rules_outrank_price()
    {
        var job = new SolveJob(7, new InputMark(0, ""), null, [], null, new SolveOptions(), 1);
        var shared = new SharedPlans();
        Share("valid", basedOn: 7, helper: 1, new PlanRank(Breaches: 0, Price: 90));
        Share("breaks a rule", basedOn: 7, helper: 2, new PlanRank(Breaches: 1, Price: 10));
        Share("of another version", basedOn: 6, helper: 3, new PlanRank(Breaches: 0, Price: 10));

        Assert.Equal("valid", ChosenAgainst(new PlanRank(0, 100)));
        Assert.Equal("valid", ChosenAgainst(null));
        Assert.Equal("own", ChosenAgainst(new PlanRank(0, 90)));

        string ChosenAgainst(PlanRank? own) => shared.BestFor(job, Answer("own"), own).Reasons[0];

        void Share(string name, long basedOn, int helper, PlanRank rank) => shared.Add(
            new SolvePlanShared(
                Guid.Empty, 1, basedOn, helper, rank, SharedPlans.Compress(Answer(name))));

        SolveAnswer Answer(string name) => new(
            7, job.Input, SolveStatus.Feasible, 0, new Dictionary<string, double>(), [], [name], [],
            null);
    }

    [Theory]
    [InlineData("""{"workers": 17}""", "16")]
    [InlineData("""{"workers": 2, "work": 10}""", "limit on work")]
    [InlineData("""{"workers": 2, "seconds": 1, "alternatives": 2}""", "alternatives")]
    [InlineData("""{"workers": 2, "seconds": 1, "reliability": {"chance": 0.9}}""", "reliability")]
    public async Task A_solve_that_cannot_be_shared_is_refused(string body, string reason)
    {
        var id = await Api.PlanAsync(Fleets.Of(2));

        var refused = await Api.PostAsync($"schedules/{id}/solve", Json.Parse(body));

        Assert.Equal(["workers"], refused.Expect(422)["errors"].Each("path"));
        Assert.Contains(reason, refused.Text);
    }
}
