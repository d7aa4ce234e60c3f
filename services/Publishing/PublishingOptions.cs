using Microsoft.Extensions.Configuration;

namespace Replan.Publishing;

internal sealed class PublishingOptions
{
    /// <summary>How long a webhook's ended deliveries stay in its log.</summary>
    [ConfigurationKeyName("DELIVERY_DAYS")]
    public int DeliveryDays { get; set; } = 30;
}
