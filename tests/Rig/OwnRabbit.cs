using Replan.Cli;

namespace Replan.Rig;

/// <summary>A RabbitMQ node with its own port mapper, folder and ports, all on loopback.</summary>
internal sealed class OwnRabbit : Server
{
    private readonly Scratch _folder = new();
    private readonly int[] _ports = Programs.FreePorts(3);
    private readonly Child _mapper;
    private readonly Certificates? _tls;
    private Child? _node;

    private OwnRabbit(Certificates? tls)
    {
        _tls = tls;
        _mapper = new Child(["epmd", "-address", "127.0.0.1", "-port", $"{_ports[1]}"]);
    }

    public override string Address =>
        $"{(_tls is null ? "amqp" : "amqps")}://guest:guest@{Listener}/";

    private string Listener => $"127.0.0.1:{_ports[0]}";

    /// <summary>
    /// Debian's command of that name is a wrapper that switches to the system's own user and
    /// folders.
    /// </summary>
    private static string Program => File.Exists("/usr/lib/rabbitmq/bin/rabbitmq-server")
        ? "/usr/lib/rabbitmq/bin/rabbitmq-server"
        : "rabbitmq-server";

    public static async Task<Server> StartAsync(Certificates? tls)
    {
        var rabbit = new OwnRabbit(tls);
        await rabbit.ResumeAsync();
        return rabbit;
    }

    public static string TlsSettings(string listener, string certificate, string key) => $"""
        listeners.tcp = none
        listeners.ssl.1 = {listener}
        ssl_options.certfile = {certificate}
        ssl_options.keyfile = {key}
        ssl_options.verify = verify_none
        ssl_options.fail_if_no_peer_cert = false

        """;

    public override Task KillAsync() => _node?.KillAsync() ?? Task.CompletedTask;

    public override Task ResumeAsync()
    {
        var settings = _tls is null
            ? $"listeners.tcp.1 = {Listener}\n"
            : TlsSettings(
                Listener,
                _folder.Write("server.pem", _tls.Server),
                _folder.Write("server.key", _tls.ServerKey));
        _node = new Child([Program], new Dictionary<string, string>
        {
            ["HOME"] = _folder.Path,
            ["ERL_EPMD_PORT"] = $"{_ports[1]}",
            ["ERL_FLAGS"] =
                "-start_epmd false -kernel inet_dist_use_interface {127,0,0,1} "
                + "+sbwt none +sbwtdcpu none +sbwtdio none",
            ["RABBITMQ_NODENAME"] = "replan@localhost",
            ["RABBITMQ_DIST_PORT"] = $"{_ports[2]}",
            ["RABBITMQ_MNESIA_BASE"] = _folder.PathOf("data"),
            ["RABBITMQ_LOG_BASE"] = _folder.PathOf("log"),
            ["RABBITMQ_PID_FILE"] = _folder.PathOf("pid"),
            ["RABBITMQ_CONF_ENV_FILE"] = _folder.Write("env", ""),
            ["RABBITMQ_ENABLED_PLUGINS_FILE"] = _folder.Write("plugins", "[]."),
            ["RABBITMQ_CONFIG_FILE"] = _folder.Write("rabbitmq.conf", settings),
        });
        return _node.AwaitOutputAsync("completed with");
    }

    public override async ValueTask DisposeAsync()
    {
        await KillAsync();
        await _mapper.DisposeAsync();
        _folder.Dispose();
    }
}
