using System.Collections.Concurrent;
using System.Security.Cryptography;
using System.Text;
using Microsoft.AspNetCore.Http.Extensions;
using Microsoft.IdentityModel.JsonWebTokens;
using Microsoft.IdentityModel.Tokens;

namespace Replan.WebConsole.Tests;

/// <summary>
/// An OIDC provider on loopback, at which the operator "sam" is always signed in. It insists on
/// PKCE.
/// </summary>
public sealed class CompanyProvider : IAsyncDisposable
{
    public const string Audience = "replan";
    public const string Client = "replan-console";

    private readonly RsaSecurityKey _key = new(RSA.Create(2048)) { KeyId = "one" };

    /// <summary>By code: the challenge that it was issued against.</summary>
    private readonly ConcurrentDictionary<string, string> _codes = [];
    private readonly ConcurrentDictionary<string, bool> _refreshTokens = [];
    private WebApplication? _server;
    private int _renewals;

    public string Issuer =>
        _server?.Urls.Single() ?? throw new InvalidOperationException("Not started.");

    public int Renewals => Volatile.Read(ref _renewals);

    public async Task StartAsync() => _server = await Mock.StartAsync(AnswerAsync);

    public ValueTask DisposeAsync() => _server?.DisposeAsync() ?? ValueTask.CompletedTask;

    private async Task AnswerAsync(HttpContext context)
    {
        var response = context.Response;
        response.Headers.AccessControlAllowOrigin = "*";
        switch (context.Request.Path.Value)
        {
            case "/authorize":
                response.Redirect(Authorize(context.Request.Query));
                break;
            case "/token":
                var tokens = Exchange(await context.Request.ReadFormAsync());
                response.StatusCode = tokens is null ? 400 : 200;
                await response.WriteAsJsonAsync(tokens ?? new { error = "invalid_grant" });
                break;
            case "/keys":
                var open = _key.Rsa.ExportParameters(includePrivateParameters: false);
                var key = new
                {
                    kty = "RSA",
                    kid = _key.KeyId,
                    n = Encode(open.Modulus),
                    e = Encode(open.Exponent),
                };
                await response.WriteAsJsonAsync(new { keys = new[] { key } });
                break;
            default:
                await response.WriteAsJsonAsync(new
                {
                    issuer = Issuer,
                    jwks_uri = $"{Issuer}/keys",
                    authorization_endpoint = $"{Issuer}/authorize",
                    token_endpoint = $"{Issuer}/token",
                });
                break;
        }
    }

    private static string Encode(byte[]? bytes) => Base64UrlEncoder.Encode(bytes);

    private string Authorize(IQueryCollection query)
    {
        var code = $"{Guid.NewGuid():N}";
        var isProper = query["client_id"] == Client && query["code_challenge_method"] == "S256";
        if (isProper) _codes[code] = $"{query["code_challenge"]}";
        return $"{query["redirect_uri"]}{new QueryBuilder { { "code", code }, { "state", $"{query["state"]}" } }}";
    }

    /// <summary>
    /// The first token is said to run out at once, so that every sign-in is renewed.
    /// </summary>
    private object? Exchange(IFormCollection form)
    {
        if (_refreshTokens.TryRemove($"{form["refresh_token"]}", out _))
        {
            Interlocked.Increment(ref _renewals);
            return Tokens(seconds: 3600);
        }

        var proof = Encode(SHA256.HashData(Encoding.ASCII.GetBytes($"{form["code_verifier"]}")));
        return _codes.TryRemove($"{form["code"]}", out var challenge) && challenge == proof
            ? Tokens(seconds: 1)
            : null;
    }

    private object Tokens(int seconds)
    {
        var refresh = $"{Guid.NewGuid():N}";
        _refreshTokens[refresh] = true;
        return new
        {
            token_type = "Bearer",
            access_token = Sign(Audience),
            id_token = Sign(Client),
            refresh_token = refresh,
            expires_in = seconds,
        };
    }

    private string Sign(string audience) =>
        new JsonWebTokenHandler().CreateToken(new SecurityTokenDescriptor
        {
            Issuer = Issuer,
            Audience = audience,
            Claims = new Dictionary<string, object>
            {
                ["sub"] = "u7",
                ["preferred_username"] = "sam",
                ["roles"] = "operator",
            },
            SigningCredentials = new SigningCredentials(_key, SecurityAlgorithms.RsaSha256),
        });
}
