using Microsoft.Extensions.Configuration;

namespace Replan.Gateway;

internal sealed class GatewayOptions
{
    /// <summary>The first administrator's key.</summary>
    [ConfigurationKeyName("API_KEY")]
    public string? FirstKey { get; set; }

    /// <summary>Addresses or networks, with commas between.</summary>
    [ConfigurationKeyName("TRUSTED_PROXIES")]
    public string? TrustedProxies { get; set; }

    /// <summary>For each caller.</summary>
    [ConfigurationKeyName("REQUESTS_PER_SECOND")]
    public int RequestsPerSecond { get; set; } = 1000;
}
