using System.Text.Encodings.Web;
using Microsoft.AspNetCore.Authentication;
using Microsoft.Extensions.Options;

namespace Replan.Hosting;

/// <summary>
/// Accepts calls that carry the services' secret, and believes the caller that they name.
/// </summary>
internal sealed class ServiceAuthenticationHandler(
    ServiceSecret secret,
    IOptionsMonitor<AuthenticationSchemeOptions> options,
    ILoggerFactory logs,
    UrlEncoder encoder)
    : AuthenticationHandler<AuthenticationSchemeOptions>(options, logs, encoder)
{
    private const string SchemeName = "ServiceSecret";

    /// <summary>
    /// <c>AddAuthentication</c> would also add data protection, which nothing here uses and which
    /// writes a key to the home folder.
    /// </summary>
    public static void AddTo(IServiceCollection services)
    {
        services.AddAuthenticationCore(schemes => schemes.DefaultScheme = SchemeName);
        services.AddWebEncoders();
        new AuthenticationBuilder(services)
            .AddScheme<AuthenticationSchemeOptions, ServiceAuthenticationHandler>(SchemeName, null);
    }

    protected override Task<AuthenticateResult> HandleAuthenticateAsync()
    {
        var result = secret.CallerOf(Request)?.ToPrincipal(SchemeName) is { } principal
            ? AuthenticateResult.Success(new AuthenticationTicket(principal, SchemeName))
            : AuthenticateResult.NoResult();
        return Task.FromResult(result);
    }

    protected override Task HandleChallengeAsync(AuthenticationProperties properties) =>
        ServiceSecret.NotProved().WriteAsync(Context);
}
