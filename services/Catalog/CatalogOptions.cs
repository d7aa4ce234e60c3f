using Microsoft.Extensions.Configuration;

namespace Replan.Catalog;

internal sealed class CatalogOptions
{
    /// <summary>An OSRM server that gives the travel times between a problem's locations.</summary>
    [ConfigurationKeyName("OSRM_URL")]
    public Uri? RoadService { get; set; }
}
