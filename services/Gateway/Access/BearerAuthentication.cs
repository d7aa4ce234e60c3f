using Microsoft.AspNetCore.Authentication;
using Microsoft.AspNetCore.Authentication.JwtBearer;
using Microsoft.IdentityModel.JsonWebTokens;
using Microsoft.Net.Http.Headers;

namespace Replan.Gateway;

/// <summary>
/// Keys and tokens arrive in the same header. This picks the handler for each, and words the
/// challenge of both.
/// </summary>
internal static class BearerAuthentication
{
    public const string KeyScheme = "Key";
    public const string TokenScheme = "Token";
    private const string EitherScheme = "KeyOrToken";
    private const string Prefix = "Bearer ";

    private static readonly JsonWebTokenHandler TokenReader = new();

    public static void AddKeysAndTokens(this IServiceCollection services, OidcOptions oidc)
    {
        var schemes = services.AddAuthentication(EitherScheme);
        schemes.AddScheme<AuthenticationSchemeOptions, KeyAuthenticationHandler>(KeyScheme, null);
        schemes.AddPolicyScheme(EitherScheme, null, either =>
        {
            either.ForwardDefault = KeyScheme;
            if (oidc.Authority is not null) either.ForwardDefaultSelector = SchemeFor;
        });
        if (oidc.Authority is not null) schemes.AddTokens(oidc);
    }

    public static void AddTokens(this AuthenticationBuilder schemes, OidcOptions oidc)
    {
        schemes.Services.AddSingleton(new RoleClaims(oidc)).AddSingleton<TokenEvents>();
        schemes.AddJwtBearer(TokenScheme, tokens => Configure(tokens, oidc));
    }

    /// <summary>Null when the request has none, or its route is open and asks for none.</summary>
    public static string? CredentialOf(HttpContext context)
    {
        if (Access.IsOpen(context.GetEndpoint())) return null;
        var header = context.Request.Headers.Authorization.ToString();
        var isBearer = header.StartsWith(Prefix, StringComparison.OrdinalIgnoreCase);
        return isBearer ? header[Prefix.Length..].Trim() : null;
    }

    public static Refusal Unauthorized(string why) =>
        new(StatusCodes.Status401Unauthorized, why, HeaderNames.Authorization);

    /// <summary>Answers a request that has no valid credential.</summary>
    /// <param name="failure">Why the handler refused the one that it had.</param>
    public static Task ChallengeAsync(HttpContext context, Exception? failure)
    {
        if (failure is not Refusal refusal)
        {
            return Unauthorized("is missing; send Bearer and your key").WriteAsync(context);
        }

        if (refusal.Status == StatusCodes.Status401Unauthorized)
        {
            context.Response.Headers.WWWAuthenticate = "Bearer error=\"invalid_token\"";
        }

        return refusal.WriteAsync(context);
    }

    private static void Configure(JwtBearerOptions tokens, OidcOptions oidc)
    {
        tokens.Authority = oidc.Authority?.AbsoluteUri.TrimEnd('/');
        tokens.Audience = oidc.Audience;
        tokens.RequireHttpsMetadata = oidc.Authority?.IsLoopback != true;
        tokens.BackchannelTimeout = TimeSpan.FromSeconds(10);
        tokens.TokenValidationParameters.ClockSkew = TimeSpan.FromMinutes(1);
        tokens.MapInboundClaims = false;
        tokens.SaveToken = false;
        tokens.EventsType = typeof(TokenEvents);
    }

    private static string SchemeFor(HttpContext context)
    {
        if (CredentialOf(context) is not { } credential || !IsToken(credential)) return KeyScheme;

        // The first key is the operator's own text, which may look like a token.
        var keys = context.RequestServices.GetRequiredService<Keys>();
        return keys.IsKnown(credential) ? KeyScheme : TokenScheme;
    }

    private static bool IsToken(string credential)
    {
        try
        {
            return TokenReader.CanReadToken(credential)
                && TokenReader.ReadJsonWebToken(credential) is not null;
        }
        catch (ArgumentException)
        {
            return false;
        }
    }
}
