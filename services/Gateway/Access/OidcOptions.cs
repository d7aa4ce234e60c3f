using Microsoft.Extensions.Configuration;

namespace Replan.Gateway;

/// <summary>The identity provider. Without an authority, only keys are accepted.</summary>
internal sealed class OidcOptions
{
    private const string AuthoritySetting = "REPLAN_OIDC_AUTHORITY";

    [ConfigurationKeyName("OIDC_AUTHORITY")]
    public Uri? Authority { get; set; }

    [ConfigurationKeyName("OIDC_AUDIENCE")]
    public string? Audience { get; set; }

    /// <summary>Paths among a token's claims, with commas between.</summary>
    [ConfigurationKeyName("OIDC_ROLE_CLAIM")]
    public string? RoleClaim { get; set; }

    /// <summary>
    /// The console's client. Without it, people sign in to the console with keys.
    /// </summary>
    [ConfigurationKeyName("OIDC_CLIENT_ID")]
    public string? ClientId { get; set; }

    [ConfigurationKeyName("OIDC_SCOPE")]
    public string Scope { get; set; } = "openid profile";

    /// <exception cref="BadInputException">The settings do not fit together.</exception>
    public void Validate()
    {
        if (Authority is null)
        {
            if (ClientId is null) return;
            throw new BadInputException(
                AuthoritySetting, "is not set, and REPLAN_OIDC_CLIENT_ID needs it");
        }

        if (Authority.Scheme != Uri.UriSchemeHttps && !Authority.IsLoopback)
        {
            throw new BadInputException(AuthoritySetting, "must be an https address");
        }

        if (Audience is null) throw new BadInputException("REPLAN_OIDC_AUDIENCE", "is not set");
    }
}
