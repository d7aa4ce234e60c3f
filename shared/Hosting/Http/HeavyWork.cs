using Microsoft.AspNetCore.RateLimiting;

namespace Replan.Hosting;

/// <summary>
/// Caps how many requests that take much memory or time a service works on at once. Others wait, or
/// get 429.
/// </summary>
public static class HeavyWork
{
    private const string Policy = "heavy";
    private const int MostWaiting = 200;

    public static void AddHeavyWorkLimit(this IServiceCollection services, int atOnce) =>
        services.AddRateLimiter(limits =>
        {
            limits.RejectionStatusCode = StatusCodes.Status429TooManyRequests;
            limits.AddConcurrencyLimiter(Policy, limit =>
            {
                limit.PermitLimit = atOnce;
                limit.QueueLimit = MostWaiting;
            });
        });

    public static TBuilder IsHeavy<TBuilder>(this TBuilder route)
        where TBuilder : IEndpointConventionBuilder => route.RequireRateLimiting(Policy);
}
