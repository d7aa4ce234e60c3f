using System.Text.Json;
using Microsoft.AspNetCore.Authentication.JwtBearer;
using Microsoft.IdentityModel.JsonWebTokens;
using Microsoft.IdentityModel.Tokens;

namespace Replan.Gateway;

/// <summary>
/// What Replan adds to the framework's check of an OIDC token: the caller that it stands for, and
/// the cause of a refusal in words.
/// </summary>
internal sealed class TokenEvents(RoleClaims roles, TimeProvider clock, ILogger<TokenEvents> log)
    : JwtBearerEvents
{
    /// <summary>Keeps a person apart from a key of the same name.</summary>
    public const string NamePrefix = "oidc:";

    private const string SchedulesClaim = "replan_schedules";

    /// <summary>
    /// Requests queue behind a call to the provider, so one that is down is left alone this long.
    /// </summary>
    private static readonly TimeSpan RetryDelay = TimeSpan.FromSeconds(2);

    private long _retryAtTicks;

    /// <summary>
    /// A provider that is down is no fault of the token, and is told apart first.
    /// </summary>
    public override async Task MessageReceived(MessageReceivedContext context)
    {
        if (await FindIssuerAsync(context.Options, context.HttpContext.RequestAborted) is null)
        {
            context.Fail(new Refusal(
                StatusCodes.Status503ServiceUnavailable,
                "the identity provider does not answer, so the token cannot be checked; "
                + "try again shortly"));
        }
    }

    public override Task TokenValidated(TokenValidatedContext context)
    {
        try
        {
            var caller = CallerOf((JsonWebToken)context.SecurityToken);
            context.Principal = caller.ToPrincipal(context.Scheme.Name);
        }
        catch (Refusal refusal)
        {
            context.Fail(refusal);
        }

        return Task.CompletedTask;
    }

    public override async Task AuthenticationFailed(AuthenticationFailedContext context)
    {
        var token = new JsonWebToken(BearerAuthentication.CredentialOf(context.HttpContext));
        var issuer = await FindIssuerAsync(context.Options, context.HttpContext.RequestAborted);
        var why = Explain(context.Exception, token, issuer, context.Options.Audience);
        context.Fail(BearerAuthentication.Unauthorized(why));
    }

    public override Task Challenge(JwtBearerChallengeContext context)
    {
        context.HandleResponse();
        var failure = context.AuthenticateFailure;
        return BearerAuthentication.ChallengeAsync(context.HttpContext, failure);
    }

    /// <summary>
    /// Another issuer's token fails on its signature first, which would hide the cause.
    /// </summary>
    private static string Explain(
        Exception fault, JsonWebToken token, string? issuer, string? audience) => fault switch
        {
            _ when token.IsEncrypted => "the token is encrypted; send a signed access token",
            _ when token.Issuer != issuer =>
                $"the token's issuer is \"{token.Issuer}\", and must be \"{issuer}\"",
            SecurityTokenExpiredException => $"the token expired at {token.ValidTo:u}",
            SecurityTokenNotYetValidException =>
                $"the token is not valid before {token.ValidFrom:u}",
            SecurityTokenNoExpirationException => "the token has no expiry",
            SecurityTokenInvalidAudienceException =>
                $"the token's audience is \"{string.Join(", ", token.Audiences)}\", "
                + $"and must include \"{audience}\"",
            SecurityTokenInvalidSignatureException =>
                "the token is not signed with one of its issuer's keys",
            _ => "is not a valid token",
        };

    private static string? ClaimOf(JsonWebToken token, string type) =>
        token.Claims.FirstOrDefault(claim => claim.Type == type)?.Value;

    /// <summary>Null when the token is not limited to some schedules.</summary>
    private static List<Guid>? SchedulesOf(JsonWebToken token, JsonElement payload)
    {
        // An empty list makes no claims, yet limits its holder to nothing.
        if (!payload.TryGetProperty(SchedulesClaim, out _)) return null;
        var listed = token.Claims.Where(claim => claim.Type == SchedulesClaim);
        return [.. listed.Select(it => Guid.TryParse(it.Value, out var id) ? id : Guid.Empty)];
    }

    /// <exception cref="Refusal">The token names nobody, or gives no role.</exception>
    private Caller CallerOf(JsonWebToken token)
    {
        var subject = ClaimOf(token, "sub");
        var name = ClaimOf(token, "preferred_username") ?? subject;
        if (string.IsNullOrEmpty(name))
        {
            throw BearerAuthentication.Unauthorized(
                "the token names nobody in preferred_username or sub");
        }

        var payload = JsonElement.Parse(Base64UrlEncoder.DecodeBytes(token.EncodedPayload));
        return new Caller(NamePrefix + name, roles.HighestIn(payload), SchedulesOf(token, payload))
        {
            Id = $"{NamePrefix}{token.Issuer}#{subject ?? name}",
        };
    }

    /// <summary>
    /// Null while the provider has never answered. Once it has, the framework keeps its keys, which
    /// serve through an outage.
    /// </summary>
    private async Task<string?> FindIssuerAsync(JwtBearerOptions options, CancellationToken cancel)
    {
        var isResting = clock.GetUtcNow().UtcTicks < Volatile.Read(ref _retryAtTicks);
        if (isResting || options.ConfigurationManager is not { } provider) return null;
        try
        {
            return (await provider.GetConfigurationAsync(cancel)).Issuer;
        }
        catch (InvalidOperationException error) when (!cancel.IsCancellationRequested)
        {
            Volatile.Write(ref _retryAtTicks, (clock.GetUtcNow() + RetryDelay).UtcTicks);
            log.LogWarning(
                "The identity provider at {Address} cannot be read: {Error}",
                options.MetadataAddress,
                error.GetBaseException().Message);
            return null;
        }
    }
}
