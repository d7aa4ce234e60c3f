using System.Text.Json;
using System.Text.Json.Nodes;

namespace Replan.Scheduling.Routes.Formats;

using Replan.Importing;

/// <summary>Reads the values that VROOM's jobs, shipments and vehicles have in common.</summary>
internal static class VroomValues
{
    public const double SecondsPerMinute = 60;
    public const double MetresPerKm = 1000;

    public const string Job = "job";
    public const string Pickup = "pickup";
    public const string Delivery = "delivery";

    public static string Id(Field field) =>
        field.Value.ValueKind == JsonValueKind.Number && field.Value.TryGetUInt64(out var id)
            ? $"{id}"
            : field.Id();

    /// <summary>A job, a pickup and a delivery may all have the same number.</summary>
    public static string TaskId(string type, string id) => type == Job ? id : $"{type}-{id}";

    public static double? Minutes(Field? seconds) =>
        seconds?.Number(max: uint.MaxValue) / SecondsPerMinute;

    public static JsonArray? Skills(Fields fields) =>
        fields.Optional("skills")?.List(Id).Distinct().ToJson(skill => skill);

    public static string? Description(Fields fields) =>
        fields.Optional("description")?.Text() is { Length: > 0 } text ? text : null;

    /// <summary>A quantity for each dimension of load; none when it is not given.</summary>
    public static double[] Quantities(Field? field)
    {
        var quantities = field?.Numbers() ?? [];
        if (quantities.Length > Amounts.MostDimensions)
        {
            field?.Fault(
                $"has {quantities.Length} dimensions; the limit is {Amounts.MostDimensions}");
        }

        return quantities;
    }

    /// <summary>Null when nothing is carried.</summary>
    public static JsonArray? Carried(double[] quantities) =>
        quantities.Any(quantity => quantity > 0) ? quantities.ToJson(quantity => quantity) : null;
}
