using Microsoft.AspNetCore.Authorization;
using Microsoft.AspNetCore.Authorization.Policy;

namespace Replan.Hosting;

/// <summary>
/// Says why a policy refused a caller, where the framework would send a bare 403.
/// </summary>
internal sealed class ForbiddenResultHandler : IAuthorizationMiddlewareResultHandler
{
    private readonly AuthorizationMiddlewareResultHandler _default = new();

    public Task HandleAsync(
        RequestDelegate next,
        HttpContext context,
        AuthorizationPolicy policy,
        PolicyAuthorizationResult authorizeResult)
    {
        var reason = authorizeResult.AuthorizationFailure?.FailureReasons.FirstOrDefault();
        return authorizeResult.Forbidden && reason is not null
            ? Refusal.Forbidden(reason.Message).WriteAsync(context)
            : _default.HandleAsync(next, context, policy, authorizeResult);
    }
}
