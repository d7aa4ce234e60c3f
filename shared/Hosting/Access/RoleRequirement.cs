using Microsoft.AspNetCore.Authorization;

namespace Replan.Hosting;

/// <summary>The least role that a route needs, within the caller's own schedules.</summary>
/// <param name="EvenIfLimited">A caller who is limited to some schedules is let in too.</param>
internal sealed record RoleRequirement(Role Role, bool EvenIfLimited) : IAuthorizationRequirement
{
    /// <summary>The route parameter that names the schedule which a request is about.</summary>
    private const string ScheduleParameter = "scheduleId";

    public static RoleRequirement Fallback { get; } = new(Role.Service, EvenIfLimited: false);

    /// <summary>
    /// Null when the caller may use the request's route. A route's own role outranks its group's.
    /// </summary>
    public static string? WhyRefused(HttpContext context, Caller caller)
    {
        // Without a route, the framework is about to answer a wrong path or method.
        if (context.GetEndpoint() is not RouteEndpoint route || Access.IsOpen(route)) return null;

        var needed = route.Metadata.GetMetadata<RoleRequirement>() ?? Fallback;
        if (caller.Role < needed.Role) return caller.DescribeLackOf(needed.Role, "this");
        return needed.EvenIfLimited || MayReachSchedule(context, caller)
            ? null
            : $"{caller.Name} is limited to named schedules, and this is outside them";
    }

    public AuthorizationPolicy ToPolicy() =>
        new AuthorizationPolicyBuilder().RequireAuthenticatedUser().AddRequirements(this).Build();

    private static bool MayReachSchedule(HttpContext context, Caller caller)
    {
        if (caller.Schedules is null) return true;
        var named = context.GetRouteValue(ScheduleParameter) as string;
        return Guid.TryParse(named, out var schedule) && caller.Schedules.Contains(schedule);
    }
}

internal sealed class RoleRequirementHandler : AuthorizationHandler<RoleRequirement, HttpContext>
{
    protected override Task HandleRequirementAsync(
        AuthorizationHandlerContext context, RoleRequirement requirement, HttpContext resource)
    {
        var caller = Caller.Of(resource) ?? Caller.Nobody;
        if (RoleRequirement.WhyRefused(resource, caller) is { } why)
        {
            context.Fail(new AuthorizationFailureReason(this, why));
        }
        else
        {
            context.Succeed(requirement);
        }

        return Task.CompletedTask;
    }
}
