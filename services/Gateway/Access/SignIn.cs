namespace Replan.Gateway;

/// <summary>What a browser needs to sign in through the identity provider. None of it is secret.</summary>
/// <param name="Oidc">Null where people sign in with keys alone.</param>
internal sealed record SignIn(OidcClient? Oidc)
{
    private const string UsualScope = "openid profile";

    internal string? ProviderOrigin => Oidc is null ? null : new Uri(Oidc.Authority).GetLeftPart(UriPartial.Authority);

    /// <exception cref="BadInputException">There is a client, but no provider.</exception>
    public static SignIn From(Settings settings)
    {
        if (settings.Optional("OIDC_CLIENT_ID") is not { } client) return new SignIn(Oidc: null);
        var authority = settings.OptionalAddress("OIDC_AUTHORITY")
            ?? throw new BadInputException("REPLAN_OIDC_AUTHORITY", "is not set, and REPLAN_OIDC_CLIENT_ID needs it");
        var scope = settings.Optional("OIDC_SCOPE") ?? UsualScope;
        return new SignIn(new OidcClient(authority.AbsoluteUri.TrimEnd('/'), client, scope));
    }

    public void Map(RouteGroupBuilder api) =>
        api.MapGet("/sign-in", () => this).Needs(Role.Nobody).AllowAnonymous()
            .WithSummary("How people can sign in besides with a key");
}

internal sealed record OidcClient(string Authority, string ClientId, string Scope);
