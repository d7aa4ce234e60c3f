using System.Text.Json.Nodes;
using Replan.Contracts;
using Replan.Rescheduling;
using Replan.Scheduling;

namespace Replan.Services.Tests;

/// <summary>
/// Bundles that were edited and hashed anew, so that only the audit's other checks can tell.
/// </summary>
public sealed class BundleTests(RunningSystem system)
{
    private const string Clash =
        """{"id": "p#", "type": "pinned", "at": 0, "task": "van-#/brakes", "resource": "north/1", "start": 24}""";

    private static readonly HeadSigner Signer = new("a made-up secret of more than 32 characters");

    [Fact]
    public async Task A_served_bundle_proves_its_origin_with_no_server_and_names_its_actors_by_id()
    {
        var api = system.Admin;
        var id = await api.PlanAsync(Fleets.Of(3));
        await (await api.WithRoleAsync("operator")).ReportAsync(id, Fleets.Breakdown("r1", van: 1));
        await api.SettleAsync(id);
        var lines = (await api.GetAsync($"schedules/{id}/bundle")).Expect(200).Text.TrimEnd()
            .Split('\n');
        var key = (await api.GetAsync("schedules/signing-key")).Expect(200)["key"].Text();

        Assert.Equal(
            new SignatureReport(key, IsTrusted: true, From: 4, Through: 8),
            Verify(lines, key).Signed);
        Assert.Equal(
            new SignatureReport(key, IsTrusted: false, From: 4, Through: 8), Verify(lines).Signed);
        Assert.False(Verify(lines, Signer.PublicKey.Text).Valid);
        Assert.Equal(8, Verify(lines[..^1], key).FirstBad);
        Assert.Contains(
            "signature", Verify(Rewrite(lines, 1, data => data["name"] = "Cars"), key).Cause);

        var report = Json.Parse(lines[5]);
        Assert.StartsWith("key:", report.At("actorId").Text());
        Assert.NotEqual(Json.Parse(lines[1]).At("actorId").Text(), report.At("actorId").Text());
        Assert.Equal(
            (ReportMeaning.CurrentRules, 1),
            (report.At("meaning.rules").GetInt32(), report.At("meaning.at").GetInt32()));
        Assert.Equal(
            5, Verify(
                [.. lines[..5], lines[5].Replace("\"rules\":2", "\"rules\":1"), .. lines[6..]],
                key).FirstBad);
    }

    [Fact]
    public async Task Without_signatures_a_rewritten_history_is_exposed_by_a_head_that_someone_holds()
    {
        var played = new PlayedSchedule(Fleets.Of(3));
        var renamed = Rewrite(await played.BundleAsync(), 1, data => data["name"] = "Cars");
        Assert.True(Verify(renamed).Valid);
        Assert.Equal(
            4,
            AuditBundle.Verify(Reader(renamed), "bundle", [played.Schedule.State.Head]).FirstBad);
    }

    [Theory]
    [InlineData(null, AuditFinding.Tampered)]
    [InlineData("0.1.9", AuditFinding.CheckerDisagrees)]
    public async Task A_figure_that_the_checker_rejects_is_tampering_only_if_this_release_is_said_to_have_passed_it(
        string? engine, AuditFinding expected)
    {
        var lines = Rewrite(await new PlayedSchedule(Fleets.Of(3)).BundleAsync(), 4, data =>
        {
            Child(Child(data, "plan"), "objectives")["workload"] = 1;
            data["engine"] = engine ?? Planner.EngineVersion;
        });
        var audit = Verify(lines);
        Assert.Equal((expected, engine is not null), (audit.Finding, audit.Valid));
        Assert.Contains("workload", audit.Cause ?? Assert.Single(audit.Disagreements).Cause);
    }

    [Fact]
    public async Task Declaring_one_breach_excuses_no_other_of_the_same_rule()
    {
        var played = new PlayedSchedule(Fleets.Of(6));
        foreach (var van in "123") played.Report(Clash.Replace('#', van));
        foreach (var van in "456")
        {
            played.Report(Clash.Replace('#', van).Replace("north", "south").Replace("24", "45"));
        }

        played.Conclude(played.Solve());
        await played.ApproveAsync();
        var lines = await played.BundleAsync();
        Assert.Equal(AuditFinding.Sound, Verify(lines).Finding);

        var repeated = played.Plan.Violations?.GroupBy(breach => breach.Rule)
            .First(rule => rule.Count() > 1).Last();
        var fewer = JsonSerializer.SerializeToNode(
            played.Plan.Violations?.Where(breach => breach != repeated), Json.Options);
        var forged = Rewrite(
            lines, lines.Length - 1, data => Child(data, "plan")["violations"] = fewer);
        Assert.Contains("breaks a rule", Verify(forged).Cause);
    }

    [Fact]
    public async Task A_revision_needs_the_approval_that_its_schedule_asks_for_and_must_be_the_plan_that_was_approved()
    {
        var unapproved = Rewrite(
            await new PlayedSchedule(Fleets.Of(3)).BundleAsync(), 1,
            data => Child(data, "settings")["approval"] = "manual");
        Assert.Contains("without the approval", Verify(unapproved).Cause);

        var played = new PlayedSchedule(Fleets.Of(3), approval: Approval.Manual);
        await played.ApproveAsync();
        var other = Rewrite(
            await played.BundleAsync(), 3,
            data => data["plans"]?[0]?["assignments"]?.AsArray().RemoveAt(0));
        Assert.Contains("another plan than the one that was approved", Verify(other).Cause);
    }

    private static JsonNode Child(JsonNode owner, string name) =>
        owner[name] ?? throw new KeyNotFoundException(name);

    private static StringReader Reader(string[] lines) => new(string.Join('\n', lines));

    private static AuditReport Verify(string[] lines, params string[] keys) =>
        AuditBundle.Verify(Reader(lines), "bundle", [], keys);

    /// <summary>Changes one event's data, and hashes the chain anew from there.</summary>
    private static string[] Rewrite(string[] lines, int version, Action<JsonNode> change)
    {
        var events = lines[1..].Select(line =>
            JsonSerializer.Deserialize<StoredEvent>(line, Json.Options)).OfType<StoredEvent>()
            .ToArray();
        var head = new Anchor(events[^1].Version, events[^1].Hash);
        var data = JsonNode.Parse(events[version - 1].Data.GetRawText()) ?? new JsonObject();
        change(data);
        events[version - 1] = events[version - 1] with { Data = Json.ToElement(data) };
        for (var i = version - 1; i < events.Length; i++)
        {
            if (i > 0) events[i] = events[i] with { Previous = events[i - 1].Hash };
            events[i] = events[i] with { Hash = events[i].ComputeHash() };
        }

        return
        [
            lines[0].Replace(head.Hash, events[^1].Hash),
            .. events.Select(it => JsonSerializer.Serialize(it, Json.Options)),
        ];
    }
}
