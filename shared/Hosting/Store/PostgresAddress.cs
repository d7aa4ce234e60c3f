using System.Data.Common;
using Npgsql;
using Replan.Scheduling;

namespace Replan.Hosting;

/// <summary>
/// Reads Npgsql's connection strings, and the <c>postgres://</c> addresses of libpq that hosted
/// databases hand out. An error names the parameter but never a value, which may be a secret.
/// </summary>
internal static class PostgresAddress
{
    private const string Setting = "REPLAN_POSTGRES";

    /// <summary>libpq's names, where Npgsql has another for the same thing.</summary>
    private static readonly Dictionary<string, string> NpgsqlNames = new(
        StringComparer.OrdinalIgnoreCase)
    {
        ["application_name"] = "Application Name",
        ["channel_binding"] = "Channel Binding",
        ["client_encoding"] = "Client Encoding",
        ["connect_timeout"] = "Timeout",
        ["dbname"] = "Database",
        ["keepalives_idle"] = "Tcp Keepalive Time",
        ["keepalives_interval"] = "Tcp Keepalive Interval",
        ["krbsrvname"] = "Kerberos Service Name",
        ["sslcert"] = "SSL Certificate",
        ["sslkey"] = "SSL Key",
        ["sslnegotiation"] = "SSL Negotiation",
        ["sslpassword"] = "SSL Password",
        ["sslrootcert"] = "Root Certificate",
        ["user"] = "Username",
    };

    /// <exception cref="BadInputException">
    /// It cannot be read, or names a file that is not there.
    /// </exception>
    public static NpgsqlConnectionStringBuilder Read(string given)
    {
        var isAddress = given.StartsWith("postgres", StringComparison.Ordinal)
            && given.Contains("://");
        var connection = isAddress ? FromAddress(given) : FromPairs(given);
        if (string.IsNullOrEmpty(connection.Host))
        {
            throw new BadInputException(Setting, "names no host");
        }
        string?[] files =
            [connection.RootCertificate, connection.SslCertificate, connection.SslKey];
        foreach (var file in files)
        {
            if (file is not null && !File.Exists(file))
            {
                throw new BadInputException(Setting, $"there is no certificate or key file {file}");
            }
        }

        return connection;
    }

    private static NpgsqlConnectionStringBuilder FromPairs(string given)
    {
        var pairs = new DbConnectionStringBuilder();
        try
        {
            pairs.ConnectionString = given;
        }
        catch (ArgumentException)
        {
            throw new BadInputException(
                Setting,
                "must be a postgres:// address, or a connection string such as "
                + "Host=db;Username=replan;Password=...;Database=replan");
        }

        var connection = new NpgsqlConnectionStringBuilder();
        foreach (string name in pairs.Keys) Set(connection, name, $"{pairs[name]}");
        return connection;
    }

    private static NpgsqlConnectionStringBuilder FromAddress(string given)
    {
        if (!Uri.TryCreate(given, UriKind.Absolute, out var address) || address.Fragment.Length > 0)
        {
            throw new BadInputException(
                Setting,
                "must be an address with one host, such as "
                + "postgres://user:password@host:5432/database; "
                + "percent-encode any of @ / ? # in the password");
        }

        var user = address.UserInfo.Split(':', 2).Select(Uri.UnescapeDataString).ToList();
        var connection = new NpgsqlConnectionStringBuilder
        {
            Host = address.DnsSafeHost,
            Port = address.Port > 0 ? address.Port : NpgsqlConnection.DefaultPort,
            Username = user[0],
            Password = user.ElementAtOrDefault(1),
            Database = Uri.UnescapeDataString(address.AbsolutePath.TrimStart('/')),
        };

        // Unlike a web form, libpq leaves a plus sign as it is.
        var pairs = address.Query.TrimStart('?').Split('&', StringSplitOptions.RemoveEmptyEntries);
        foreach (var pair in pairs)
        {
            var parts = pair.Split('=', 2).Select(Uri.UnescapeDataString).ToList();
            SetAsLibpq(connection, parts[0], parts.ElementAtOrDefault(1) ?? "");
        }

        VerifyAsLibpq(connection);
        return connection;
    }

    private static void SetAsLibpq(
        NpgsqlConnectionStringBuilder connection, string name, string value)
    {
        switch (name, value)
        {
            case ("sslmode", _):
                Set(connection, name, value.Replace("verify-", "verify"));
                break;
            case ("ssl", "true"):
                connection.SslMode = SslMode.Require;
                break;
            case ("keepalives", "0" or "1"):
                connection.TcpKeepAlive = value == "1";
                break;
            case ("pgbouncer", "true"):
                connection.MaxAutoPrepare = 0;
                break;
            case ("gssencmode", "disable" or "prefer"):
            case ("target_session_attrs", "any" or "read-write" or "primary"):
                // Npgsql has no GSS encryption to prefer, and one host leaves nothing to choose
                // from.
                break;
            default:
                Set(connection, name, value);
                break;
        }
    }

    /// <summary>
    /// Npgsql would ignore a root certificate in the mode <c>require</c>; libpq checks against it.
    /// </summary>
    private static void VerifyAsLibpq(NpgsqlConnectionStringBuilder connection)
    {
        if (connection.RootCertificate == "system")
        {
            connection.RootCertificate = null;
            connection.SslMode = SslMode.VerifyFull;
        }
        else if (connection.RootCertificate is not null
            && connection.SslMode is SslMode.Prefer or SslMode.Require)
        {
            connection.SslMode = SslMode.VerifyCA;
        }
    }

    private static void Set(NpgsqlConnectionStringBuilder connection, string name, string value)
    {
        var keyword = NpgsqlNames.GetValueOrDefault(name, name);
        if (!connection.ContainsKey(keyword))
        {
            throw new BadInputException(
                Setting, $"the parameter {name} is not supported as given; leave it out");
        }

        try
        {
            connection[keyword] = value;
        }
        catch (Exception error) when (error is ArgumentException or FormatException)
        {
            throw new BadInputException(Setting, $"the parameter {name} does not take that value");
        }
    }
}
