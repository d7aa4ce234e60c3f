using System.Buffers.Text;
using System.Security.Cryptography;
using System.Text;

namespace Replan.Rescheduling;

/// <summary>The service's signer, where <c>REPLAN_SIGNING_SECRET</c> is set.</summary>
internal sealed record Signing(HeadSigner? Signer)
{
    private const int ShortestSecret = 32;

    /// <exception cref="BadInputException">
    /// The secret is short enough to be guessed from the public key.
    /// </exception>
    public static Signing From(string? secret) => secret switch
    {
        null => new Signing(Signer: null),
        { Length: < ShortestSecret } =>
            throw new BadInputException(
                "REPLAN_SIGNING_SECRET", $"must be at least {ShortestSecret} random characters"),
        _ => new Signing(new HeadSigner(secret)),
    };
}

/// <summary>
/// Signs heads with ECDSA on P-256. The key is derived from a secret that the database never sees.
/// </summary>
internal sealed class HeadSigner
{
    private readonly ECDsa _key;

    public HeadSigner(string secret)
    {
        var scalar = HKDF.DeriveKey(
            HashAlgorithmName.SHA256,
            Encoding.UTF8.GetBytes(secret),
            outputLength: 32,
            info: [.. "replan-head/1"u8]);
        _key = ECDsa.Create(new ECParameters { Curve = ECCurve.NamedCurves.nistP256, D = scalar });
        PublicKey = PublicKey.Read(
            Base64Url.EncodeToString(_key.ExportSubjectPublicKeyInfo()), "REPLAN_SIGNING_SECRET");
    }

    public PublicKey PublicKey { get; }

    /// <summary>The key's id, a colon and the signature.</summary>
    public string Sign(Guid schedule, Anchor head)
    {
        var statement = PublicKey.Statement(schedule, head);
        lock (_key)
        {
            var signature = _key.SignData(statement, HashAlgorithmName.SHA256);
            return $"{PublicKey.Id}:{Base64Url.EncodeToString(signature)}";
        }
    }
}

/// <summary>Verifies the signatures of heads.</summary>
internal sealed class PublicKey
{
    private const int IdLength = 8;

    private readonly ECDsa _key;

    private PublicKey(string text, byte[] encoded)
    {
        _key = ECDsa.Create();
        _key.ImportSubjectPublicKeyInfo(encoded, out _);
        Text = text;
        Id = Convert.ToHexStringLower(SHA256.HashData(encoded))[..IdLength];
    }

    /// <summary>Its SubjectPublicKeyInfo in base64url.</summary>
    public string Text { get; }

    public string Id { get; }

    /// <exception cref="BadInputException">The text is not a key.</exception>
    public static PublicKey Read(string text, string place)
    {
        try
        {
            return new PublicKey(text, Base64Url.DecodeFromChars(text));
        }
        catch (Exception error) when (error is FormatException or CryptographicException)
        {
            throw new BadInputException(
                place, "is not a public key as GET schedules/signing-key gives it");
        }
    }

    public static byte[] Statement(Guid schedule, Anchor head) =>
        Encoding.UTF8.GetBytes($"replan-head/1 {schedule} {head.Version} {head.Hash}");

    public bool IsNamedBy(string? signature) =>
        signature?.StartsWith($"{Id}:", StringComparison.Ordinal) == true;

    public bool Verifies(Guid schedule, Anchor head, string? signature)
    {
        if (signature is null || !IsNamedBy(signature)
            || !Base64Url.IsValid(signature.AsSpan(IdLength + 1)))
        {
            return false;
        }

        var bytes = Base64Url.DecodeFromChars(signature.AsSpan(IdLength + 1));
        var statement = Statement(schedule, head);
        lock (_key) return _key.VerifyData(statement, bytes, HashAlgorithmName.SHA256);
    }
}
