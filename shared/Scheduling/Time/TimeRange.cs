using System.Text.Json.Serialization;

namespace Replan.Scheduling;

/// <summary>A stretch of plan time. Its end is exclusive.</summary>
public readonly record struct TimeRange(double From, double To)
{
    [JsonIgnore]
    public double Length => To - From;
}
