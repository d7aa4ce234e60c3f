using System.ComponentModel;
using Microsoft.AspNetCore.Authorization;

namespace Replan.Hosting;

/// <summary>
/// Who may call which route. A route that names no role is closed to everyone outside.
/// </summary>
public static class Access
{
    /// <summary>Routing refuses to run a route with a policy unless it finds this mark.</summary>
    private const string AuthorizedMark = "__AuthorizationMiddlewareWithEndpointInvoked";

    /// <summary>Adds the fallback policy, under which only another service is let in.</summary>
    public static IServiceCollection AddAccessPolicies(this IServiceCollection services)
    {
        services.AddAuthorizationBuilder().SetFallbackPolicy(RoleRequirement.Fallback.ToPolicy());
        return services
            .AddSingleton<IAuthorizationHandler, RoleRequirementHandler>()
            .AddSingleton<IAuthorizationMiddlewareResultHandler, ForbiddenResultHandler>();
    }

    /// <param name="evenIfLimited">
    /// The route names no schedule, yet shows a limited caller nothing of the others.
    /// </param>
    public static TBuilder Needs<TBuilder>(
        this TBuilder route, Role role, bool evenIfLimited = false)
        where TBuilder : IEndpointConventionBuilder
    {
        if (role == Role.Service) route.ExcludeFromDescription();
        var requirement = new RoleRequirement(role, evenIfLimited);
        return route.WithMetadata(requirement).RequireAuthorization(requirement.ToPolicy());
    }

    public static string Name(this Role role) => role.ToString().ToLowerInvariant();

    public static bool IsOpen(Endpoint? route) =>
        route?.Metadata.GetMetadata<IAllowAnonymous>() is not null;

    /// <summary>
    /// The same rules as a middleware, for programs that were written against release 0.2.0.
    /// Others call <see cref="AddAccessPolicies"/> and <c>UseAuthorization</c>.
    /// </summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public static Task Enforce(HttpContext context, RequestDelegate next)
    {
        var caller = Caller.Of(context) ?? Caller.Nobody;
        if (RoleRequirement.WhyRefused(context, caller) is { } why) throw Refusal.Forbidden(why);
        context.Items[AuthorizedMark] = true;
        return next(context);
    }
}
