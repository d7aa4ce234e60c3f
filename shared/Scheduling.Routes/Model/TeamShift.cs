using System.Text.Json;
using System.Text.Json.Serialization;

namespace Replan.Scheduling.Routes;

/// <summary>An entry of a team's shifts: one span of time, or hours that come each week.</summary>
[JsonConverter(typeof(Writer))]
public sealed record TeamShift(TimeRange? Once, Shift? Weekly)
{
    private sealed class Writer : JsonConverter<TeamShift>
    {
        public override TeamShift Read(
            ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
            throw new NotSupportedException("A routes document is read by its kind.");

        public override void Write(
            Utf8JsonWriter writer, TeamShift value, JsonSerializerOptions options)
        {
            if (value.Once is { } once)
            {
                JsonSerializer.Serialize<double[]>(writer, [once.From, once.To], options);
                return;
            }

            JsonSerializer.Serialize(writer, value.Weekly, options);
        }
    }
}
