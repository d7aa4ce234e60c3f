using System.Diagnostics;
using Npgsql;

namespace Replan.EndToEnd.Tests;

public sealed class LocalModeTests : IDisposable
{
    private readonly Scratch _data = new();

    private int PostgresId =>
        int.Parse(File.ReadLines(_data.PathOf("postgres/cluster/postmaster.pid")).First());

    [Fact]
    public async Task The_demo_tells_its_story_and_leaves_no_process()
    {
        var (code, output, errors) = await Child.ReplanAsync("demo", "--data", _data.Path);
        Assert.True(code == 0, errors);
        Assert.Matches(
            "(?s)revision 1.*08:00.*revision 2.*Windscreen.*revision 3.*demand-1.*The audit passes",
            output);
        Assert.False(File.Exists(_data.PathOf("postgres/cluster/postmaster.pid")));
    }

    [Fact]
    public async Task After_a_kill_that_its_database_outlives_up_recovers_and_finishes_the_solve()
    {
        string id;
        long version;
        int orphan;
        await using (var first = await Up.StartAsync(_data.Path))
        {
            var second = await Child.ReplanAsync("up", "--port", "0", "--data", _data.Path);
            Assert.Equal(1, second.Code);
            Assert.Contains("in use by another replan", second.Errors);

            id = await first.Api.PlanAsync(
                File.ReadAllText(Checkout.Sample("fleet-100.json")),
                """ "work": 2000, "replanSeconds": 2 """);
            var task =
                (await first.Api.GetAsync($"schedules/{id}"))["plan.assignments.200.task"].Text();
            (
                version,
                orphan) = (
                    await first.Api.ReportAsync(
                        id, new { Id = "r1", Type = "breakdown", At = 1, Task = task }),
                PostgresId);
            await first.Process.SignalAsync("KILL");
        }

        Assert.Equal("postgres", Process.GetProcessById(orphan).ProcessName);
        await using var again = await Up.StartAsync(_data.Path);
        Assert.Equal(2, (await again.Api.PlanCoveringAsync(id, version))["revision"].GetInt32());
        Assert.NotEqual(orphan, PostgresId);
        Assert.Equal(0, await again.Process.SignalAsync("TERM"));
        Assert.False(File.Exists(_data.PathOf("postgres/cluster/postmaster.pid")));
    }

    [Fact]
    public async Task The_commands_talk_to_a_running_system_whose_readiness_notices_a_stalled_outbox()
    {
        await using var up = await Up.StartAsync(
            _data.Path, new Dictionary<string, string> { ["REPLAN_OUTBOX_STALL_SECONDS"] = "3" });
        var id = Scheduling.Json
            .Parse(
                await RunAsync(
                    "import", _data.Write("vans.json", Fleets.Of(4)), "--work", "20", "--json"))
            .At("schedule").Text();
        var breakdown = JsonSerializer.Serialize(
            Fleets.Breakdown("r1", van: 2), Scheduling.Json.Options);
        Assert.Contains("Nothing was stored", await RunAsync("report", id, breakdown, "--what-if"));
        Assert.Matches("(?s)revision 2.*van-2/brakes", await RunAsync("report", id, breakdown));
        await RunAsync("plan", id, "--out", _data.PathOf("plan.csv"));
        Assert.Equal(9, File.ReadAllLines(_data.PathOf("plan.csv")).Length);
        Assert.Contains("breakdown van-2/brakes at 1 (r1)", await RunAsync("history", id));
        await RunAsync("audit", id, "--bundle", _data.PathOf("bundle.jsonl"));
        var refused = await Child.ReplanAsync(
            "report",
            id,
            breakdown.Replace("van-2", "van-9").Replace("r1", "r2"),
            "--data",
            _data.Path);
        Assert.Equal(
            (2, true),
            (
                refused.Code,
                refused.Errors.StartsWith("task: there is no task", StringComparison.Ordinal)));

        await using (var database = await ConnectAsync())
        {
            await using var holding = await database.BeginTransactionAsync();
            await using var stall = new NpgsqlCommand(
                "select from rescheduling.mt_event_progression where name ilike 'outbox%' "
                + "for update", database);
            await stall.ExecuteNonQueryAsync();
            await up.Api.ReportAsync(id, Fleets.Clock("r3", 2));
            var health = await Eventually.GetAsync(
                "the lag shows",
                () => up.Api.GetAsync("/health/ready"),
                health => health["status"].Text() != "healthy");
            Assert.Equal("degraded", health.Expect(200)["checks.rescheduling"].Text());
            Assert.Contains("a stored event has waited", health["reasons.rescheduling"].Text());
        }

        await up.Api.AwaitReadyAsync();
        Assert.Equal(0, await up.Process.SignalAsync("TERM"));
        Assert.Contains("8 events", await RunAsync("audit", _data.PathOf("bundle.jsonl")));
    }

    [Fact]
    public async Task A_caller_past_the_request_rate_is_refused_and_others_are_not()
    {
        await using var up = await Up.StartAsync(
            _data.Path, new Dictionary<string, string> { ["REPLAN_REQUESTS_PER_SECOND"] = "5" });
        var eager = await up.Api.WithRoleAsync("viewer");
        var answers = await Task.WhenAll(
            Enumerable.Range(0, 200).Select(_ => eager.GetAsync("me")));
        Assert.Equal([200, 429], answers.Select(answer => answer.Status).Distinct().Order());
        Assert.NotNull(answers.First(answer => answer.Status == 429).Message.Headers.RetryAfter);
        (await up.Api.GetAsync("me")).Expect(200);

        // With no proxy named, nobody's word for another address is taken.
        var strangers = await Task.WhenAll(Enumerable.Range(0, 200).Select(
            each => up.Api.As(null)
                .SendAsync(HttpMethod.Get, "me", null, ("X-Forwarded-For", $"192.0.2.{each}"))));
        Assert.Equal([401, 429], strangers.Select(answer => answer.Status).Distinct().Order());
    }

    [Fact]
    public async Task Data_of_another_major_version_is_refused_by_name()
    {
        Directory.CreateDirectory(_data.PathOf("postgres/cluster"));
        _data.Write("postgres/cluster/PG_VERSION", "99\n");
        var (code, _, errors) = await Child.ReplanAsync("up", "--port", "0", "--data", _data.Path);
        Assert.Equal(1, code);
        Assert.Contains("needs PostgreSQL 99", errors);
    }

    public void Dispose() => _data.Dispose();

    private async Task<string> RunAsync(params string[] arguments)
    {
        var (code, output, errors) = await Child.ReplanAsync([.. arguments, "--data", _data.Path]);
        Assert.True(code == 0, errors);
        return output;
    }

    private async Task<NpgsqlConnection> ConnectAsync()
    {
        var port = File.ReadLines(_data.PathOf("postgres/cluster/postmaster.pid")).ElementAt(3);
        var address = $"Host=127.0.0.1;Port={port};Username=replan;Database=postgres;Pooling=false";
        await Assert.ThrowsAsync<PostgresException>(
            () => new NpgsqlConnection($"{address};Password=guess").OpenAsync());
        var connection = new NpgsqlConnection(
            $"{address};Password={File.ReadAllText(_data.PathOf("postgres.password"))}");
        await connection.OpenAsync();
        return connection;
    }
}
