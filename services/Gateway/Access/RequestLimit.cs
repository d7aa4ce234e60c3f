using System.Threading.RateLimiting;

namespace Replan.Gateway;

/// <summary>
/// Limits each caller's rate of requests. Those without a valid credential are counted by address.
/// </summary>
internal static class RequestLimit
{
    private const int BurstSeconds = 2;

    public static void AddRequestLimit(this IServiceCollection services, int perSecond)
    {
        var bucket = new TokenBucketRateLimiterOptions
        {
            TokenLimit = BurstSeconds * perSecond,
            TokensPerPeriod = perSecond,
            ReplenishmentPeriod = TimeSpan.FromSeconds(1),
        };
        services.AddRateLimiter(limits =>
        {
            limits.RejectionStatusCode = StatusCodes.Status429TooManyRequests;
            limits.GlobalLimiter = PartitionedRateLimiter.Create<HttpContext, string>(context =>
                RateLimitPartition.GetTokenBucketLimiter(SenderOf(context), _ => bucket));
        });
    }

    private static string SenderOf(HttpContext context) => Caller.Of(context) is { } caller
        ? $"caller {caller.Id}"
        : $"address {ClientAddress.Of(context)}";
}
