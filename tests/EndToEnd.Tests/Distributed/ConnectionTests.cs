using Npgsql;
using Replan.Cli;
using Replan.Hosting;

namespace Replan.EndToEnd.Tests;

/// <summary>
/// PostgreSQL and RabbitMQ as hosted ones are: behind TLS, with certificates from a private
/// authority.
/// </summary>
public sealed class ConnectionTests : IDisposable
{
    private readonly Scratch _folder = new();
    private readonly Certificates _tls = Certificates.New();

    [Fact]
    public async Task Only_verified_servers_are_used_and_a_lost_broker_leaves_the_system_serving()
    {
        var starting = Server.RabbitAsync(_tls);
        await using var postgres = await Server.PostgresAsync();
        await using var rabbit = await starting;
        var authority = _folder.Write("authority.pem", _tls.Authority);
        var stranger = _folder.Write("stranger.pem", Certificates.New().Authority);
        var database = await WithTlsAsync(postgres);
        await Task.WhenAll(
            BrokerIsRefusedAsync(
                rabbit.Address, "", "name a private authority's file in REPLAN_RABBITMQ_CA"),
            BrokerIsRefusedAsync(rabbit.Address, stranger, "checked against REPLAN_RABBITMQ_CA"),
            BrokerIsRefusedAsync(
                rabbit.Address.Replace("127.0.0.1", "localhost"),
                authority,
                "it is not for localhost"));
        await using var distrusted = new NpgsqlConnection(
            StoreSetup.ConnectionString(
                $"{database}?sslmode=require&sslrootcert={stranger}", new Schema("test")));
        Assert.Contains(
            "SSL handshake",
            (await Assert.ThrowsAsync<NpgsqlException>(distrusted.OpenAsync)).Message);

        await using var up = await Up.StartAsync(
            _folder.PathOf("data"),
            new Dictionary<string, string>
            {
                ["REPLAN_RABBITMQ"] = rabbit.Address,
                ["REPLAN_RABBITMQ_CA"] = authority,
                ["REPLAN_POSTGRES"] = $"{database}?sslmode=verify-full&sslrootcert={authority}&channel_binding=require"
                + "&connect_timeout=30&options=-c%20synchronous_commit%3Doff",
            });
        var id = await up.Api.PlanAsync(Fleets.Of(3));
        await up.Api.PlanCoveringAsync(id, 1);
        Assert.Contains("PostgreSQL runs with synchronous_commit=off", up.Process.Errors);

        await rabbit.KillAsync();

        var health = await Eventually.GetAsync(
            "the loss shows",
            () => up.Api.GetAsync("/health/ready"),
            answer => answer["reasons.rescheduling"].Text() == "the broker is not connected");
        Assert.Equal("degraded", health.Expect(200)["status"].Text());
        Assert.Equal("healthy", (await up.Api.GetAsync("/health/self"))["status"].Text());
        await up.Api.ReportAsync(id, Fleets.Breakdown("r1", van: 1));
        await up.Api.ReportAsync(id, Fleets.Breakdown("r2", van: 2));
        await up.Api.OpenAsync(Fleets.Of(2));
        Assert.Equal("""{"longSolves":1,"replans":1}""", (await up.Api.GetAsync("solves")).Text);

        await postgres.KillAsync();

        (await up.Api.GetAsync("/health/self")).Expect(503);
        await up.Process.KillAsync();
    }

    public void Dispose() => _folder.Dispose();

    private static async Task BrokerIsRefusedAsync(string broker, string authority, string cause)
    {
        var address = new Uri($"http://127.0.0.1:{Programs.FreePorts(1)[0]}");
        await using var solver = Child.Of("Solver", [], new Dictionary<string, string>
        {
            ["REPLAN_LISTEN"] = $"{address}",
            ["REPLAN_SERVICE_SECRET"] = Secrets.New(),
            ["REPLAN_RABBITMQ"] = broker,
            ["REPLAN_RABBITMQ_CA"] = authority,
        });
        await Eventually.GetAsync(
            "it is refused", () => Task.FromResult(solver.Errors), log => log.Contains(cause));
        await Eventually.SucceedsAsync("it stays unconnected", async () =>
            Assert.Equal(
                "degraded",
                (await new Api(address, null).GetAsync("/health/ready"))["status"].Text()));
    }

    /// <summary>
    /// The server writes the files itself, as they must be its own. Gives its address in libpq's
    /// form.
    /// </summary>
    private async Task<string> WithTlsAsync(Server postgres)
    {
        await using var source = NpgsqlDataSource.Create(postgres.Address);
        string[] statements =
        [
            $"copy (select regexp_split_to_table('{_tls.Server}', chr(10))) to program 'cat > "
            + "server.crt'",
            $"copy (select regexp_split_to_table('{_tls.ServerKey}', chr(10))) to program 'umask "
            + "077; cat > server.key'",
            "alter system set ssl = on",
            "select pg_reload_conf()",
        ];
        foreach (var statement in statements)
        {
            await using var command = source.CreateCommand(statement);
            await command.ExecuteNonQueryAsync();
        }

        var given = new NpgsqlConnectionStringBuilder(postgres.Address);
        return $"postgres://{given.Username}:{given.Password}@127.0.0.1:{given.Port}/{given.Database}";
    }
}
