using System.Net.Security;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using MassTransit;
using Replan.Scheduling;

namespace Replan.Hosting;

/// <summary>Where RabbitMQ is, and who may vouch for it.</summary>
/// <param name="authorities">The only roots to trust; null for the system's.</param>
internal sealed class Broker(Uri address, X509Certificate2Collection? authorities)
{
    private const string AuthoritySetting = "REPLAN_RABBITMQ_CA";
    private const string ServerAuthentication = "1.3.6.1.5.5.7.3.1";

    /// <exception cref="BadInputException">
    /// The address or the certificate file is wrong.
    /// </exception>
    public static Broker From(Settings settings)
    {
        if (!Uri.TryCreate(settings.Required("RABBITMQ"), UriKind.Absolute, out var address)
            || address.Scheme is not ("amqp" or "amqps"))
        {
            throw new BadInputException(
                "REPLAN_RABBITMQ", "must be an address such as amqp://user:password@host:5672/");
        }

        if (settings.Optional("RABBITMQ_CA") is not { } file) return new Broker(address, null);
        return IsSecure(address)
            ? new Broker(address, ReadAuthorities(file))
            : throw new BadInputException(
                AuthoritySetting, "needs an amqps:// address in REPLAN_RABBITMQ");
    }

    /// <summary>The password goes in apart from the address, which MassTransit logs.</summary>
    public void Connect(IRabbitMqBusFactoryConfigurator rabbit, ILogger log)
    {
        var usualPort = IsSecure(address) ? 5671 : 5672;
        var port = address.Port > 0 ? address.Port : usualPort;
        var virtualHost = Uri.UnescapeDataString(address.AbsolutePath.TrimStart('/'));
        rabbit.Host(address.Host, (ushort)port, virtualHost.Length > 0 ? virtualHost : "/", host =>
        {
            host.Heartbeat(TimeSpan.FromSeconds(15));
            if (IsSecure(address)) host.UseSsl(tls => Verify(tls, log));
            if (address.UserInfo.Split(':', 2) is not [var user, var password]) return;
            host.Username(Uri.UnescapeDataString(user));
            host.Password(Uri.UnescapeDataString(password));
        });
    }

    /// <summary>
    /// MassTransit speaks TLS on port 5671 whatever the scheme, so that must be verified too.
    /// </summary>
    private static bool IsSecure(Uri address) => address.Scheme == "amqps" || address.Port == 5671;

    private static X509Certificate2Collection ReadAuthorities(string file)
    {
        var read = new X509Certificate2Collection();
        try
        {
            read.ImportFromPemFile(file);
        }
        catch (Exception error)
            when (error is IOException or UnauthorizedAccessException or CryptographicException)
        {
            throw new BadInputException(AuthoritySetting, $"cannot be read: {error.Message}");
        }

        if (read.Count > 0) return read;
        throw new BadInputException(AuthoritySetting, $"{file} holds no certificate in PEM form");
    }

    /// <summary>Left alone, MassTransit accepts a certificate whoever signed it.</summary>
    private void Verify(IRabbitMqSslConfigurator tls, ILogger log)
    {
        tls.ServerName = address.DnsSafeHost;
        tls.CertificateValidationCallback = (_, certificate, sent, errors) =>
        {
            var fault = FaultOf(certificate as X509Certificate2, sent, errors);
            if (fault is not null)
            {
                log.LogError("The broker's certificate is refused: {Fault}", fault);
            }
            return fault is null;
        };
    }

    private string? FaultOf(X509Certificate2? certificate, X509Chain? sent, SslPolicyErrors errors)
    {
        if (certificate is null || sent is null) return "it sent none";
        if (errors.HasFlag(SslPolicyErrors.RemoteCertificateNameMismatch))
        {
            return $"it is not for {address.DnsSafeHost}";
        }

        if (authorities is null)
        {
            return errors == SslPolicyErrors.None
                ? null
                : $"{StatusOf(sent)}; name a private authority's file in {AuthoritySetting}";
        }

        using var chain = new X509Chain();
        chain.ChainPolicy.TrustMode = X509ChainTrustMode.CustomRootTrust;
        chain.ChainPolicy.CustomTrustStore.AddRange(authorities);
        chain.ChainPolicy.ExtraStore.AddRange(sent.ChainPolicy.ExtraStore);
        chain.ChainPolicy.ApplicationPolicy.Add(new Oid(ServerAuthentication));
        chain.ChainPolicy.RevocationMode = X509RevocationMode.NoCheck;
        if (chain.Build(certificate)) return null;
        return $"{StatusOf(chain)}, checked against {AuthoritySetting}";
    }

    private static string StatusOf(X509Chain chain) =>
        string.Join(", ", chain.ChainStatus.Select(status => status.StatusInformation.Trim()));
}
