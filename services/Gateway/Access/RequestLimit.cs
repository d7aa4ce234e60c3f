using System.Threading.RateLimiting;

namespace Replan.Gateway;

/// <summary>Limits each caller's rate of requests; those without a valid credential are counted by address.</summary>
internal static class RequestLimit
{
    private const int UsualPerSecond = 1000;

    public static void AddRequestLimit(this IServiceCollection services, Settings settings)
    {
        var perSecond = settings.Count("REQUESTS_PER_SECOND", UsualPerSecond);
        services.AddRateLimiter(limits =>
        {
            limits.RejectionStatusCode = StatusCodes.Status429TooManyRequests;
            limits.GlobalLimiter = PartitionedRateLimiter.Create<HttpContext, string>(context => Bucket(
                context.Features.Get<Caller>() is { Role: > Role.Nobody } caller
                    ? $"caller {caller.Id}"
                    : $"address {ClientAddress.Of(context)}",
                perSecond));
        });
    }

    /// <summary>It allows a burst of two seconds' worth.</summary>
    private static RateLimitPartition<string> Bucket(string key, int perSecond) => RateLimitPartition.GetTokenBucketLimiter(
        key, _ => new()
        {
            TokenLimit = 2 * perSecond,
            TokensPerPeriod = perSecond,
            ReplenishmentPeriod = TimeSpan.FromSeconds(1)
        });
}
