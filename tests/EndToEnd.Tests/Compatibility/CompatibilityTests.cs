using System.IO.Compression;
using Npgsql;
using Replan.Cli;
using Replan.Scheduling;

namespace Replan.EndToEnd.Tests;

/// <summary>
/// Each folder beside this file was recorded from a release by <c>record.sh</c>, and is never
/// edited.
/// </summary>
public sealed class CompatibilityTests
{
    /// <summary>The administrator's key in every recorded store.</summary>
    private const string Key = "fixture-key";

    private const string SigningSecret = "the-signing-secret-of-every-recorded-store";

    private static readonly string Home = Path.Combine(
        Checkout.Root, "tests", "EndToEnd.Tests", "Compatibility");

    public static TheoryData<string> Releases =>
    [
        .. Directory.GetDirectories(Home)
            .Where(folder => File.Exists(Path.Combine(folder, "store.sql.gz")))
            .Select(Path.GetFileName).OfType<string>(),
    ];

    [Theory, MemberData(nameof(Releases))]
    public async Task A_released_store_opens_whole_and_goes_on_behind_an_interface_that_keeps_its_promises(
        string release)
    {
        await using var postgres = await Server.PostgresAsync();
        await using (var database = new NpgsqlConnection($"{postgres.Address};Pooling=false"))
        {
            await database.OpenAsync();
            await using var dump = new NpgsqlCommand(Read(release, "store.sql.gz"), database);
            await dump.ExecuteNonQueryAsync();
        }

        await OpenAsync(release, postgres, async api =>
        {
            var served = Promises.OfOpenApi((await api.GetAsync("/openapi/v1.json")).Body);
            var promised = Promises.OfOpenApi(Json.Parse(Read(release, "openapi.json.gz")));
            Assert.Contains(
                "post /api/v1/schedules/{scheduleId}/reports 202.version is integer", promised);
            Assert.Empty(promised.Except(served));

            var schedules = (await api.GetAsync("schedules"))["items"].Each("id");
            Assert.NotEmpty(schedules);
            await Task.WhenAll(schedules.Select(id => GoOnAsync(api, id)));
        });
    }

    [Theory, MemberData(nameof(Releases))]
    public async Task A_released_backup_restores(string release)
    {
        await using var postgres = await Server.PostgresAsync();
        var restored = await Child.ReplanAsync(
            "restore", Path.Combine(Home, release, "backup.zip"), "--postgres", postgres.Address);
        Assert.True(restored.Code == 0, restored.Errors);
        await OpenAsync(release, postgres, async api =>
            await GoOnAsync(api, (await api.GetAsync("schedules"))["items.0.id"].Text()));
    }

    [Theory, MemberData(nameof(Releases))]
    public void A_released_audit_bundle_verifies(string release) =>
        Assert.Null(
            Rescheduling.AuditBundle.Verify(
                new StringReader(Read(release, "bundle.jsonl.gz")), release, []).Cause);

    [Fact]
    public void No_field_of_a_message_is_removed_or_changed() =>
        Assert.Empty(
            File.ReadAllLines(Path.Combine(Home, "contracts.txt")).Except(Promises.OfContracts()));

    [Fact]
    public void Every_field_of_a_message_is_on_record()
    {
        var unlisted = Promises.OfContracts()
            .Except(File.ReadAllLines(Path.Combine(Home, "contracts.txt"))).ToList();
        Assert.True(unlisted.Count == 0, $"Add to contracts.txt:\n{string.Join('\n', unlisted)}");
    }

    private static string Read(string release, string name)
    {
        using var text = new StreamReader(
            new GZipStream(
                File.OpenRead(Path.Combine(Home, release, name)), CompressionMode.Decompress));
        return text.ReadToEnd();
    }

    /// <summary>An old report is still known, and a new one is planned for and audited.</summary>
    private static async Task GoOnAsync(Api api, string id)
    {
        var first =
            (await api.GetAsync($"schedules/{id}/events?type=report-received&limit=1"))["events.0"];
        var repeated = await api.PostAsync(
            $"schedules/{id}/reports", first.At("data").GetRawText());
        Assert.Equal(first.At("version").GetInt64(), repeated.Expect(200)["version"].GetInt64());

        var version = await api.ReportAsync(id, Fleets.Clock("after-the-upgrade", 0));
        if ((await api.SettleAsync(id))["status"].Text() != "published")
        {
            await api.PostAsync($"schedules/{id}/approve");
        }

        await api.PlanCoveringAsync(id, version);
        var audit = await api.GetAsync($"schedules/{id}/audit");
        Assert.True(audit["valid"].GetBoolean(), audit.Text);
        Assert.All(
            audit["disagreements"].Each("version"),
            old => Assert.True(long.Parse(old) < version, audit.Text));

        (await api.GetAsync($"schedules/{id}/figures")).Expect(200);
        var reports = (await api.GetAsync($"schedules/{id}/reports?limit=1000")).Expect(
            200)["items"];
        Assert.Equal(first.At("data.id").Text(), reports.Each("id")[^1]);
    }

    /// <summary>
    /// With no report, the schedule is back in its own year and has a plan for it.
    /// </summary>
    private static async Task AwaitRecoveryAsync(Api api, JsonElement listed)
    {
        var id = listed.At("id").Text();
        var revision = await api.PlanCoveringAsync(id, listed.At("version").GetInt64() + 1);
        Assert.Equal(9, (await api.SettleAsync(id))["situation.now"].GetInt32());
        Assert.All(
            revision["plan.assignments"].Each("start"),
            start => Assert.InRange(double.Parse(start), 9, 200));
    }

    private static async Task OpenAsync(string release, Server postgres, Func<Api, Task> more)
    {
        using var data = new Scratch();
        var settings = new Dictionary<string, string>
        {
            ["POSTGRES"] = postgres.Address,
            ["API_KEY"] = Key,
            ["SIGNING_SECRET"] = SigningSecret,
        };
        await using var system = await LocalSystem.StartAsync(
            new LocalOptions(new DataFolder(data.Path), 0, settings), CancellationToken.None);
        var api = new Api(system.Address, Key);
        var isFirstRelease = release.StartsWith("0.1.0", StringComparison.Ordinal);
        var corrections = isFirstRelease
            ? File.ReadAllLines(Path.Combine(Home, "corrected-since-0.1.0.tsv"))
            : [];
        var answers = new RecordedAnswers(Read(release, "answers.tsv.gz"), corrections);
        var stuck = isFirstRelease ? answers.Listed("fleet.mistyped-year") : default;
        if (stuck.ValueKind == JsonValueKind.Object) await AwaitRecoveryAsync(api, stuck);
        var broken = await answers.CompareAsync(api, stuck);
        Assert.True(broken.Count == 0, string.Join('\n', broken));

        await more(api);
    }
}
