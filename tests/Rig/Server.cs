using System.Text;
using Docker.DotNet.Models;
using DotNet.Testcontainers.Builders;
using DotNet.Testcontainers.Containers;
using Replan.Cli;

namespace Replan.Rig;

/// <summary>
/// A real server of the tests' own, on loopback: a container where a Docker engine answers, else a
/// private process.
/// </summary>
public abstract class Server : IAsyncDisposable
{
    private static readonly Lazy<Task<bool>> HasDocker =
        new(async () => (await Programs.RunAsync(["docker", "info"])).Code == 0);

    public abstract string Address { get; }

    /// <summary>Ends it as a crash would.</summary>
    public abstract Task KillAsync();

    /// <summary>Starts it again, with its data and on its port.</summary>
    public abstract Task ResumeAsync();

    public abstract ValueTask DisposeAsync();

    public static async Task<Server> PostgresAsync()
    {
        if (!await HasDocker.Value) return await OwnPostgres.StartAsync();
        var container = new Testcontainers.PostgreSql.PostgreSqlBuilder("postgres:17-alpine")
            .WithCommand("-c", "max_connections=200")

            // Testcontainers turns these off, and a killed server would lose what it had
            // acknowledged. The last setting counts.
            .WithCommand("-c", "fsync=on", "-c", "full_page_writes=on")
            .WithCommand("-c", "synchronous_commit=on")
            .WithCreateParameterModifier(OnLoopback(5432)).Build();
        await container.StartAsync();
        return new InContainer(container, container.GetConnectionString());
    }

    /// <param name="tls">With it, the broker speaks TLS alone.</param>
    public static async Task<Server> RabbitAsync(Certificates? tls = null)
    {
        if (!await HasDocker.Value) return await OwnRabbit.StartAsync(tls);
        var builder = new Testcontainers.RabbitMq.RabbitMqBuilder("rabbitmq:4-alpine")
            .WithCreateParameterModifier(OnLoopback(5672));
        if (tls is not null)
        {
            const string certificate = "/etc/rabbitmq/server.pem";
            const string key = "/etc/rabbitmq/server.key";
            var settings = Encoding.ASCII.GetBytes(OwnRabbit.TlsSettings("5672", certificate, key));
            builder = builder
                .WithResourceMapping(Encoding.ASCII.GetBytes(tls.Server), FilePath.Of(certificate))
                .WithResourceMapping(Encoding.ASCII.GetBytes(tls.ServerKey), FilePath.Of(key))
                .WithResourceMapping(settings, FilePath.Of("/etc/rabbitmq/conf.d/20-tls.conf"));
        }

        var container = builder.Build();
        await container.StartAsync();
        var address = new UriBuilder(container.GetConnectionString())
        {
            Scheme = tls is null ? "amqp" : "amqps",
            Host = "127.0.0.1",
        };
        return new InContainer(container, address.Uri.AbsoluteUri);
    }

    /// <summary>
    /// A fixed port, since a container that is started again would be given another.
    /// </summary>
    private static Action<CreateContainerParameters> OnLoopback(int inner)
    {
        var port = Programs.FreePorts(1)[0];
        return container =>
        {
            container.HostConfig ??= new();
            container.HostConfig.PortBindings = new Dictionary<string, IList<PortBinding>>
            {
                [$"{inner}/tcp"] = [new() { HostIP = "127.0.0.1", HostPort = $"{port}" }],
            };
        };
    }

    private sealed class InContainer(IContainer container, string address) : Server
    {
        public override string Address => address;

        public override Task KillAsync() =>
            Programs.MustRunAsync("kill the container", ["docker", "kill", container.Id]);

        public override Task ResumeAsync() =>
            Programs.MustRunAsync("start the container", ["docker", "start", container.Id]);

        public override ValueTask DisposeAsync() => container.DisposeAsync();
    }
}
