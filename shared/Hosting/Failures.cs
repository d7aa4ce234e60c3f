using System.Net.Sockets;
using Npgsql;
using Polly.Timeout;

namespace Replan.Hosting;

public static class Failures
{
    /// <summary>Whether the same work may succeed once the database or another service answers again.</summary>
    public static bool IsPassing(Exception? error) => error is not null
        && (error is NpgsqlException { IsTransient: true } or HttpRequestException or SocketException
                or TimeoutException or TimeoutRejectedException
            || IsPassing(error.InnerException));
}
