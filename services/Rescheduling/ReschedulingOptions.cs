using Microsoft.Extensions.Configuration;

namespace Replan.Rescheduling;

internal sealed class ReschedulingOptions
{
    /// <summary>The estimated memory for folded schedules.</summary>
    [ConfigurationKeyName("CACHE_MB")]
    public int CacheMegabytes { get; set; } = 512;

    /// <summary>The key that signs revisions is derived from it.</summary>
    [ConfigurationKeyName("SIGNING_SECRET")]
    public string? SigningSecret { get; set; }

    public long CacheBytes => (long)CacheMegabytes << 20;
}
