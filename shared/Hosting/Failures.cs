using System.Net.Sockets;
using Npgsql;
using Polly.Timeout;

namespace Replan.Hosting;

public static class Failures
{
    /// <summary>
    /// Whether the same work may succeed once the database or another service answers again.
    /// </summary>
    public static bool IsPassing(Exception? error) => error switch
    {
        null => false,
        NpgsqlException { IsTransient: true } => true,
        HttpRequestException or SocketException => true,
        TimeoutException or TimeoutRejectedException => true,
        _ => IsPassing(error.InnerException),
    };
}
