namespace Replan.Gateway;

/// <summary>
/// What a browser needs to sign in through the identity provider. None of it is secret.
/// </summary>
/// <param name="Oidc">Null where people sign in with keys alone.</param>
internal sealed record SignIn(OidcClient? Oidc)
{
    internal string? ProviderOrigin =>
        Oidc is null ? null : new Uri(Oidc.Authority).GetLeftPart(UriPartial.Authority);

    public static SignIn From(OidcOptions oidc) =>
        oidc is { Authority: { } authority, ClientId: { } client }
            ? new SignIn(new OidcClient(authority.AbsoluteUri.TrimEnd('/'), client, oidc.Scope))
            : new SignIn(Oidc: null);

    public void Map(RouteGroupBuilder api) =>
        api.MapGet("/sign-in", () => this)
            .Needs(Role.Nobody)
            .AllowAnonymous()
            .WithSummary("How people can sign in besides with a key");
}

internal sealed record OidcClient(string Authority, string ClientId, string Scope);
