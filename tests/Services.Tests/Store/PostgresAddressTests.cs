using Npgsql;
using Replan.Hosting;
using Replan.Scheduling;

namespace Replan.Services.Tests;

public sealed class PostgresAddressTests
{
    private const string Address = "postgresql://me:s3cret@127.0.0.1:6432/replan";

    [Theory]
    [InlineData("sslmode=verify-full", "SSL Mode", "VerifyFull")]
    [InlineData("sslmode=require&channel_binding=require", "Channel Binding", "Require")]
    [InlineData("connect_timeout=7", "Timeout", "7")]
    [InlineData("sslrootcert=system", "SSL Mode", "VerifyFull")]
    [InlineData("ssl=true", "SSL Mode", "Require")]
    [InlineData("application_name=verify-a+b", "Application Name", "verify-a+b")]
    [InlineData("options=-c%20statement_timeout%3D0", "Options", "-c statement_timeout=0")]
    [InlineData("user=other&dbname=x", "Username", "other")]
    [InlineData("keepalives=1&keepalives_idle=30", "Tcp Keepalive Time", "30")]
    [InlineData("pgbouncer=true", "Max Auto Prepare", "0")]
    [InlineData("target_session_attrs=read-write&gssencmode=disable", "Port", "6432")]
    [InlineData("Maximum%20Pool%20Size=3", "Maximum Pool Size", "3")]
    public void The_parameters_of_hosted_databases_are_understood(
        string query, string keyword, string value) =>
        Assert.Equal(value, $"{Read($"{Address}?{query}")[keyword]}");

    [Fact]
    public void A_root_certificate_is_checked_against_as_libpq_does()
    {
        using var folder = new Scratch();
        var file = folder.Write("root.pem", "");

        var connection = Read($"{Address}?sslmode=require&sslrootcert={file}");

        Assert.Equal(SslMode.VerifyCA, connection.SslMode);
        Assert.Equal(file, connection.RootCertificate);
    }

    [Theory]
    [InlineData(Address + "?sslcrl=list.pem", "the parameter sslcrl is not supported")]
    [InlineData(Address + "?gssencmode=require", "the parameter gssencmode is not supported")]
    [InlineData(Address + "?connect_timeout=soon", "the parameter connect_timeout does not take")]
    [InlineData(Address + "?sslmode=s3cret", "the parameter sslmode does not take")]
    [InlineData(Address + "?sslrootcert=/no/such.pem", "no certificate or key file /no/such.pem")]
    [InlineData("postgres://me:s3cret@one:5432,two:5432/replan", "one host")]
    [InlineData("postgres://me:s3cret#1@db/replan", "percent-encode")]
    [InlineData("Host=db;Password=s3cret;Databse=replan", "the parameter databse is not supported")]
    [InlineData("Password=s3cret", "names no host")]
    [InlineData("s3cret", "must be a postgres:// address")]
    public void A_refusal_names_the_cause_and_keeps_the_password(string given, string cause)
    {
        var refusal = Assert.Throws<BadInputException>(() => Read(given));

        Assert.Contains(cause, refusal.Message);
        Assert.DoesNotContain("s3cret", refusal.Message);
    }

    private static NpgsqlConnectionStringBuilder Read(string given) =>
        new(StoreSetup.ConnectionString(given, new Schema("catalog")));
}
