using System.Security.Cryptography;
using Microsoft.IdentityModel.JsonWebTokens;
using Microsoft.IdentityModel.Tokens;

namespace Replan.Services.Tests;

/// <summary>An OIDC authority on loopback, which signs whatever a test asks for.</summary>
internal sealed class IdentityProvider(WebApplication server, RsaSecurityKey key) : IAsyncDisposable
{
    public const string Audience = "replan";

    public string Issuer => server.Urls.Single();

    public static RsaSecurityKey NewKey() => new(RSA.Create(2048)) { KeyId = "one" };

    public static async Task<IdentityProvider> StartAsync()
    {
        var key = NewKey();
        var open = key.Rsa.ExportParameters(includePrivateParameters: false);
        var keys = new
        {
            keys = new[]
            {
                new
                {
                    kty = "RSA",
                    kid = key.KeyId,
                    n = Base64UrlEncoder.Encode(open.Modulus),
                    e = Base64UrlEncoder.Encode(open.Exponent),
                },
            },
        };
        return new(await Mock.StartAsync(context => context.Request.Path == "/keys"
            ? context.Response.WriteAsJsonAsync(keys)
            : context.Response.WriteAsJsonAsync(
                new
                {
                    issuer = $"http://{context.Request.Host}",
                    jwks_uri = $"http://{context.Request.Host}/keys",
                })), key);
    }

    public string Token(string role, Action<SecurityTokenDescriptor>? change = null)
    {
        var token = new SecurityTokenDescriptor
        {
            Issuer = Issuer,
            Audience = Audience,
            Claims = new Dictionary<string, object>
            {
                ["sub"] = "u1",
                ["preferred_username"] = "night-shift",
                ["roles"] = new[] { "unrelated", role },
            },
            SigningCredentials = new SigningCredentials(key, SecurityAlgorithms.RsaSha256),
        };
        change?.Invoke(token);
        return new JsonWebTokenHandler().CreateToken(token);
    }

    public ValueTask DisposeAsync() => server.DisposeAsync();
}
