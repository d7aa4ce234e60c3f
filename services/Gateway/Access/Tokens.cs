using System.Text.Json;
using Microsoft.IdentityModel.JsonWebTokens;
using Microsoft.IdentityModel.Protocols;
using Microsoft.IdentityModel.Protocols.OpenIdConnect;
using Microsoft.IdentityModel.Tokens;

namespace Replan.Gateway;

/// <summary>Accepts OIDC bearer tokens from one authority, if one is set, and says why it refuses one.</summary>
internal sealed class Tokens
{
    /// <summary>Keeps a person apart from a key of the same name.</summary>
    public const string NamePrefix = "oidc:";
    private const string SchedulesClaim = "replan_schedules";

    /// <summary>Requests queue behind a call to the authority, so one that is down is left alone for a while.</summary>
    private static readonly TimeSpan Rest = TimeSpan.FromSeconds(2);
    private static readonly HttpClient Client = new() { Timeout = TimeSpan.FromSeconds(10) };

    private readonly JsonWebTokenHandler _handler = new();
    private readonly TokenValidationParameters _rules = new() { ClockSkew = TimeSpan.FromMinutes(1) };
    private readonly RoleClaims _roles;
    private readonly TimeProvider _clock;
    private readonly ILogger _log;
    private long _restUntilTicks;

    /// <exception cref="BadInputException">The settings are wrong.</exception>
    public Tokens(Settings settings, TimeProvider clock, ILogger<Tokens> log)
    {
        _clock = clock;
        _log = log;
        _roles = new RoleClaims(settings);
        if (settings.OptionalAddress("OIDC_AUTHORITY") is not { } authority) return;
        if (authority.Scheme != "https" && !authority.IsLoopback)
        {
            throw new BadInputException("REPLAN_OIDC_AUTHORITY", "must be an https address");
        }

        _rules.ValidAudience = settings.Required("OIDC_AUDIENCE");
        _rules.ConfigurationManager = new ConfigurationManager<OpenIdConnectConfiguration>(
            $"{authority.AbsoluteUri.TrimEnd('/')}/.well-known/openid-configuration",
            new OpenIdConnectConfigurationRetriever(),
            new HttpDocumentRetriever(Client) { RequireHttps = !authority.IsLoopback });
    }

    /// <summary>Whether there is an authority, and the credential has a token's form.</summary>
    public bool Takes(string credential) => _rules.ConfigurationManager is not null && Read(credential) is not null;

    /// <exception cref="Refusal">It is not valid, gives no role, or cannot be checked now.</exception>
    public async Task<Caller> IdentifyAsync(string credential, CancellationToken cancel)
    {
        var token = _handler.ReadJsonWebToken(credential);
        var issuer = await IssuerAsync(cancel);
        var result = await _handler.ValidateTokenAsync(token, _rules);
        if (!result.IsValid) throw FrontDoor.Unauthorized(Explain(result.Exception, token, issuer));

        var claims = result.ClaimsIdentity;
        var subject = claims.FindFirst("sub")?.Value;
        if ((claims.FindFirst("preferred_username")?.Value ?? subject) is not { Length: > 0 } name)
        {
            throw FrontDoor.Unauthorized("the token names nobody in preferred_username or sub");
        }

        using var payload = JsonDocument.Parse(Base64UrlEncoder.DecodeBytes(token.EncodedPayload));
        var role = _roles.HighestIn(payload.RootElement);

        // An empty list makes no claims, yet limits its holder to nothing.
        List<Guid>? schedules = payload.RootElement.TryGetProperty(SchedulesClaim, out _)
            ? [.. claims.FindAll(SchedulesClaim).Select(claim => Guid.TryParse(claim.Value, out var id) ? id : Guid.Empty)]
            : null;
        return new Caller(NamePrefix + name, role, schedules) { Id = $"{NamePrefix}{token.Issuer}#{subject ?? name}" };
    }

    private JsonWebToken? Read(string credential)
    {
        try
        {
            return _handler.CanReadToken(credential) ? _handler.ReadJsonWebToken(credential) : null;
        }
        catch (ArgumentException)
        {
            return null;
        }
    }

    /// <summary>Once the authority has answered, its keys are kept and serve through an outage.</summary>
    private async Task<string> IssuerAsync(CancellationToken cancel)
    {
        try
        {
            if (_clock.GetUtcNow().UtcTicks >= Volatile.Read(ref _restUntilTicks))
            {
                return (await _rules.ConfigurationManager.GetBaseConfigurationAsync(cancel)).Issuer;
            }
        }
        catch (InvalidOperationException error) when (!cancel.IsCancellationRequested)
        {
            Volatile.Write(ref _restUntilTicks, (_clock.GetUtcNow() + Rest).UtcTicks);
            _log.LogWarning(
                "The identity provider at {Address} cannot be read: {Error}",
                _rules.ConfigurationManager.MetadataAddress,
                error.GetBaseException().Message);
        }

        throw new Refusal(
            StatusCodes.Status503ServiceUnavailable,
            "the identity provider does not answer, so the token cannot be checked; try again shortly");
    }

    /// <summary>Another issuer's token fails on its signature first, which would hide the cause.</summary>
    private string Explain(Exception fault, JsonWebToken token, string issuer) => fault switch
    {
        _ when token.IsEncrypted => "the token is encrypted; send a signed access token",
        _ when token.Issuer != issuer => $"the token's issuer is \"{token.Issuer}\", and must be \"{issuer}\"",
        SecurityTokenExpiredException => $"the token expired at {token.ValidTo:u}",
        SecurityTokenNotYetValidException => $"the token is not valid before {token.ValidFrom:u}",
        SecurityTokenNoExpirationException => "the token has no expiry",
        SecurityTokenInvalidAudienceException =>
            $"the token's audience is \"{string.Join(", ", token.Audiences)}\", and must include \"{_rules.ValidAudience}\"",
        SecurityTokenInvalidSignatureException => "the token is not signed with one of its issuer's keys",
        _ => "is not a valid token",
    };
}
