using System.Text.Encodings.Web;
using Microsoft.AspNetCore.Authentication;
using Microsoft.Extensions.Options;

namespace Replan.Gateway;

/// <summary>Establishes who is calling from an API key.</summary>
internal sealed class KeyAuthenticationHandler(
    Keys keys,
    IOptionsMonitor<AuthenticationSchemeOptions> options,
    ILoggerFactory logs,
    UrlEncoder encoder)
    : AuthenticationHandler<AuthenticationSchemeOptions>(options, logs, encoder)
{
    protected override async Task<AuthenticateResult> HandleAuthenticateAsync()
    {
        if (BearerAuthentication.CredentialOf(Context) is not { } key)
        {
            return AuthenticateResult.NoResult();
        }

        try
        {
            var address = ClientAddress.Of(Context);
            var caller = await keys.FindAsync(key, address, Context.RequestAborted)
                ?? throw BearerAuthentication.Unauthorized("is not a valid key or token");
            var ticket = new AuthenticationTicket(caller.ToPrincipal(Scheme.Name), Scheme.Name);
            return AuthenticateResult.Success(ticket);
        }
        catch (Refusal refusal)
        {
            return AuthenticateResult.Fail(refusal);
        }
    }

    protected override async Task HandleChallengeAsync(AuthenticationProperties properties)
    {
        var result = await HandleAuthenticateOnceSafeAsync();
        await BearerAuthentication.ChallengeAsync(Context, result.Failure);
    }
}
