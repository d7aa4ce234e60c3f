using System.Net.ServerSentEvents;
using Replan.Scheduling;

namespace Replan.Services.Tests;

/// <summary>In one class, so that no rebuild runs while a stream is being damaged.</summary>
public sealed class HistoryTests(RunningSystem system)
{
    private readonly Api _api = system.Admin;

    [Fact]
    public async Task The_past_reads_by_version_or_time_as_it_did_then_across_checkpoints_and_retractions()
    {
        var id = await _api.PlanAsync(Fleets.Of(6));
        var seen = new List<Answer> { await _api.SettleAsync(id) };
        object[] steps =
        [
            Fleets.Breakdown("b1", van: 2),
            Enumerable.Range(0, 260)
                .Select(i => Fleets.Redate($"r{i}", 1 + (i % 6), 30 + (i % 50))),
            Fleets.Breakdown("b2", van: 3, at: 2),
            new { Id = "undo", Type = "retracted", At = 2, Report = "r259" },
            Fleets.Clock("c1", 30),
        ];
        foreach (var step in steps)
        {
            await _api.ReportAsync(id, step);
            seen.Add(await _api.SettleAsync(id));
        }

        Assert.Equal(
            2L, await system.SqlAsync(
                $"select count(*) from rescheduling.mt_doc_checkpoint where schedule = '{id}'"));
        await _api.MustAuditAsync(id);
        foreach (var then in seen)
        {
            Assert.True(
                JsonElement.DeepEquals(
                    then.Body,
                    (await _api.GetAsync($"schedules/{id}?version={then["version"]}")).Body),
                $"version {then["version"]}");
            Assert.True(
                JsonElement.DeepEquals(
                    then.Body, (await _api.GetAsync($"schedules/{id}?asOf={then["time"]}")).Body),
                $"time {then["time"]}");
        }

        Assert.Equal(
            JsonValueKind.Null,
            (await _api.GetAsync($"schedules/{id}?version=1"))["plan"].ValueKind);
        foreach (var query in (string[])["version=0", "version=9999", "asOf=2001-01-01T00:00:00Z"])
        {
            (await _api.GetAsync($"schedules/{id}?{query}")).Expect(404);
        }
    }

    [Theory]
    [InlineData(
        "update rescheduling.mt_events set data = jsonb_set(data, '{data,at}', '2') where # and version = 5",
        5)]
    [InlineData(
        "update rescheduling.mt_events set data = jsonb_set(data, '{actor}', '\"someone\"') where # and version = 1",
        1)]
    [InlineData(
        "update rescheduling.mt_events set type = 'plan-rejected' where # and version = 6", 6)]
    [InlineData("update rescheduling.mt_events set data = '[]' where # and version = 3", 3)]
    [InlineData("delete from rescheduling.mt_events where # and version = 4", 4)]
    [InlineData("delete from rescheduling.mt_events where # and version > 6", 7)]
    public async Task The_audit_names_an_event_that_was_changed_or_deleted(
        string damage, int firstBad)
    {
        var id = await ShortHistoryAsync();
        Assert.Equal(
            """{"valid":true,"events":8,"firstBad":null""",
            (await _api.GetAsync($"schedules/{id}/audit")).Text[..40]);
        await system.SqlAsync(damage.Replace("#", $"stream_id = '{id}'"));
        var audit = (await _api.GetAsync($"schedules/{id}/audit")).Expect(200);
        Assert.Equal(
            (false, firstBad), (audit["valid"].GetBoolean(), audit["firstBad"].GetInt32()));
    }

    [Fact]
    public async Task A_stream_shortened_with_all_its_own_records_is_exposed_by_the_published_head()
    {
        var id = await ShortHistoryAsync();
        await system.SqlAsync($"""
            delete from rescheduling.mt_events where stream_id = '{id}' and version > 4;
            update rescheduling.mt_streams set version = 4 where id = '{id}';
            delete from rescheduling.mt_doc_standing where id = '{id}'
            """);
        Assert.Equal(5, (await _api.GetAsync($"schedules/{id}/audit"))["firstBad"].GetInt32());
    }

    [Theory]
    [InlineData("update publishing.mt_doc_revisionplan "
        + "set data = replace(data::text, 'van-1/', 'van-9/')::jsonb where id = '#/2'", 8)]
    [InlineData(
        "update publishing.mt_doc_revision set data = jsonb_set(data, '{basedOn}', '99') where id = '#/1'",
        4)]
    [InlineData("delete from publishing.mt_doc_revisionplan where id = '#/1'", 4)]
    [InlineData("update publishing.mt_doc_publishedschedule "
        + "set data = jsonb_set(data, '{calendar,start}', '\"2027-01-05\"') where id = '#'", 8)]
    [InlineData(
        "update rescheduling.mt_doc_standing set data = jsonb_set(data, '{name}', '\"Cars\"') where id = '#'",
        8)]
    public async Task The_audit_names_a_served_copy_that_was_changed_and_a_rebuild_mends_it(
        string damage, int firstBad)
    {
        var id = await ShortHistoryAsync();
        await system.SqlAsync(damage.Replace("#", id));
        var audit = (await _api.GetAsync($"schedules/{id}/audit")).Expect(200);
        Assert.Equal(
            ("tampered", firstBad), (audit["finding"].Text(), audit["firstBad"].GetInt32()));

        (await _api.PostAsync(
            damage.Contains("publishing") ? "plans/rebuild" : "schedules/rebuild"))
            .Expect(200);
        await _api.MustAuditAsync(id);
    }

    [Fact]
    public async Task The_audit_names_a_changed_checkpoint_and_one_of_another_release_is_never_read()
    {
        var id = await _api.PlanAsync(Fleets.Of(3));
        await _api.PlanCoveringAsync(
            id, await _api.ReportAsync(
                id, Enumerable.Range(0, 260).Select(i => Fleets.Clock($"r{i}", 1))));
        var sound = await _api.SettleAsync(id);
        await system.SqlAsync(
            "update rescheduling.mt_doc_checkpoint "
            + $"set data = replace(data::text, 'van-3', 'van-9')::jsonb where schedule = '{id}'");
        Assert.Contains(
            "checkpoint", (await _api.GetAsync($"schedules/{id}/audit"))["cause"].Text());

        await system.SqlAsync(
            $"update rescheduling.mt_doc_checkpoint set engine = null where schedule = '{id}'");
        system.Unload(id);
        Assert.True(
            JsonElement.DeepEquals(sound.Body, (await _api.GetAsync($"schedules/{id}")).Body));
        await _api.MustAuditAsync(id);
    }

    [Fact]
    public async Task A_report_long_forgotten_is_still_known_when_it_is_repeated_tried_or_retracted()
    {
        var id = await _api.PlanAsync(Fleets.Of(3));
        var before = await _api.GetAsync($"schedules/{id}");
        var first = await _api.ReportAsync(id, Fleets.Redate("old", van: 1, due: 150));
        for (var batch = 0; batch < 14; batch++)
        {
            await _api.ReportAsync(
                id, Enumerable.Range(0, 300).Select(i => Fleets.Clock($"r{batch}-{i}", 0)));
            await _api.SettleAsync(id);
        }

        // Each batch has had a checkpoint, and the oldest are thinned.
        var kept = await system.SqlAsync(
            $"select count(*) from rescheduling.mt_doc_checkpoint where schedule = '{id}' and "
            + "version < 1600");
        Assert.InRange((long)(kept ?? 0L), 2, 3);
        system.Unload(id);
        var reports = $"schedules/{id}/reports";
        Assert.Equal(
            first,
            (await _api.PostAsync(reports, Fleets.Redate("old", van: 1, due: 150)))
                .Expect(200)["version"].GetInt64());
        (await _api.PostAsync(reports, Fleets.Redate("old", van: 1, due: 151))).Expect(409);

        var undo = new { Id = "undo", Type = "retracted", At = 0, Report = "old" };
        Assert.Contains(
            "van-1/oil",
            (await _api.PostAsync($"schedules/{id}/what-if", undo))
                .Expect(200)["plan.changes"].Each("task"));
        await _api.PlanCoveringAsync(id, await _api.ReportAsync(id, undo));
        system.Unload(id);
        Assert.True(
            JsonElement.DeepEquals(
                before["problem"], (await _api.GetAsync($"schedules/{id}"))["problem"]));
        Assert.Contains(
            "already retracted",
            (await _api.PostAsync(reports, undo with { Id = "again" })).Expect(422).Text);
        await _api.MustAuditAsync(id);
    }

    [Fact]
    public async Task Revisions_that_change_nothing_are_served_compared_and_stored_without_rows()
    {
        var id = await ShortHistoryAsync();
        var changed = await _api.GetAsync($"plans/{id}");
        var same = await _api.PlanCoveringAsync(
            id, await _api.ReportAsync(id, Fleets.Clock("r2", 1)));
        var last = await _api.PlanCoveringAsync(
            id, await _api.ReportAsync(id, Fleets.Redate("r3", van: 2, due: 150)));

        Assert.Equal((3, 0), (same["revision"].GetInt32(), same["plan.changes"].GetArrayLength()));
        Assert.True(JsonElement.DeepEquals(changed["plan.assignments"], same["plan.assignments"]));
        Assert.True(
            JsonElement.DeepEquals(last["plan"], (await _api.GetAsync($"schedules/{id}"))["plan"]));
        Assert.Contains(
            "r3", (await _api.GetAsync($"plans/{id}/compare?from=3&to=4"))["changes"].Text());
        Assert.Equal(
            3L, await system.SqlAsync(
                $"select count(*) from publishing.mt_doc_revisionplan where id like '{id}%'"));
        await _api.MustAuditAsync(id);
    }

    [Fact]
    public async Task Readers_who_race_to_copy_the_same_revisions_all_get_their_plan()
    {
        var id = await ShortHistoryAsync();
        var plan = (await _api.GetAsync($"plans/{id}?revision=2")).Expect(200).Text;
        for (var round = 0; round < 3; round++)
        {
            await system.SqlAsync($"""
                delete from publishing.mt_doc_publishedschedule where id = '{id}';
                delete from publishing.mt_doc_revision where schedule = '{id}'
                """);
            var answers = await Task.WhenAll(
                Enumerable.Range(0, 8).Select(_ => _api.GetAsync($"plans/{id}?revision=2")));
            Assert.All(answers, answer => Assert.Equal(plan, answer.Expect(200).Text));
        }
    }

    [Fact]
    public async Task Every_read_model_can_be_rebuilt()
    {
        var id = await ShortHistoryAsync();
        await _api.ReportAsync(id, new { Id = "undo", Type = "retracted", At = 1, Report = "r1" });
        var instance = (await _api.SettleAsync(id))["instance.id"].Text();
        await _api.GetAsync($"plans/{id}?revision=3");
        var before = await LookAsync();
        await system.SqlAsync($"""
            delete from rescheduling.mt_doc_standing where id = '{id}';
            delete from rescheduling.mt_doc_checkpoint where schedule = '{id}';
            delete from rescheduling.mt_doc_reportplace where id like '{Guid.Parse(id):N}%';
            delete from catalog.mt_doc_instance where id = '{instance}';
            delete from publishing.mt_doc_revision where schedule = '{id}';
            delete from publishing.mt_doc_revisionplan where id like '{id}%'
            """);
        foreach (var owner in (string[])["instances", "schedules", "plans"])
        {
            (await _api.PostAsync($"{owner}/rebuild")).Expect(200);
        }

        Assert.Equal(before, await LookAsync());
        (await _api.PostAsync($"schedules/{id}/reports", Fleets.Breakdown("r1", van: 1))).Expect(
            200);

        async Task<string[]> LookAsync() =>
        [
            (await _api.GetAsync("schedules?limit=1000"))["items"].EnumerateArray()
                .Single(it => it.At("id").Text() == id).Text(),
            (await _api.GetAsync("instances?limit=1000"))["items"].EnumerateArray()
                .Single(it => it.At("id").Text() == instance)
                .Text(),
            (await _api.GetAsync($"plans/{id}/revisions")).Text,
            (await _api.GetAsync($"plans/{id}/compare?from=1&to=3")).Text,
            $"{await system.SqlAsync($"select count(*) from rescheduling.mt_doc_checkpoint where schedule = '{id}'")}",
        ];
    }

    [Fact]
    public async Task Server_sent_events_resume_after_the_last_id_and_go_on_live()
    {
        var id = await _api.PlanAsync(Fleets.Of(2));
        await using var stream = await _api.OpenStreamAsync(
            $"schedules/{id}/stream", ("Last-Event-ID", "3"));
        await _api.ReportAsync(id, Fleets.Breakdown("line\nbreak", van: 1));
        using var patience = new CancellationTokenSource(Eventually.Patience);
        var events = await SseParser.Create(stream).EnumerateAsync(patience.Token)
            .Where(it => it.EventType is not ("ping" or "progress")).Take(5).ToListAsync();

        Assert.Equal(["4", "5", "6", "7", "8"], events.Select(it => it.EventId));
        Assert.Equal("line\nbreak", Json.Parse(events[1].Data).At("data.id").Text());
        Assert.Equal(
            ("plan-published", 2),
            (events[4].EventType, Json.Parse(events[4].Data).At("data.revision").GetInt32()));
    }

    /// <summary>
    /// Eight events, of which the fifth is a report and the eighth the second revision.
    /// </summary>
    private async Task<string> ShortHistoryAsync()
    {
        var id = await _api.PlanAsync(Fleets.Of(3));
        await _api.PlanCoveringAsync(
            id, await _api.ReportAsync(id, Fleets.Breakdown("r1", van: 1)));
        return id;
    }
}
