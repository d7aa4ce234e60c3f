using System.Net;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;

namespace Replan.Rig;

/// <summary>
/// A private authority, and a server's certificate for 127.0.0.1 that it has signed; all in PEM
/// form.
/// </summary>
public sealed record Certificates(string Authority, string Server, string ServerKey)
{
    public static Certificates New()
    {
        var from = DateTimeOffset.UtcNow.AddDays(-1);
        var until = from.AddDays(3);

        using var authorityKey = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        var name = $"CN=Test {Guid.NewGuid()}";
        var root = new CertificateRequest(name, authorityKey, HashAlgorithmName.SHA256);
        var isAuthority = X509BasicConstraintsExtension.CreateForCertificateAuthority();
        root.CertificateExtensions.Add(isAuthority);
        using var authority = root.CreateSelfSigned(from, until);

        using var serverKey = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        var leaf = new CertificateRequest("CN=Test server", serverKey, HashAlgorithmName.SHA256);
        var names = new SubjectAlternativeNameBuilder();
        names.AddIpAddress(IPAddress.Loopback);
        leaf.CertificateExtensions.Add(names.Build());
        using var server = leaf.Create(authority, from, until, [1]);
        return new Certificates(
            authority.ExportCertificatePem(),
            server.ExportCertificatePem(),
            serverKey.ExportPkcs8PrivateKeyPem());
    }
}
