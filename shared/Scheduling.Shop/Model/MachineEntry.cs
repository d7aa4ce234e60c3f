using System.Text.Json;
using System.Text.Json.Serialization;

namespace Replan.Scheduling.Shop;

/// <summary>A machine as a document lists it: its id alone, unless it has more.</summary>
[JsonConverter(typeof(Converter))]
internal sealed record MachineEntry(ShopMachine Machine)
{
    internal sealed class Converter : JsonConverter<MachineEntry>
    {
        public override MachineEntry? Read(
            ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options)
        {
            var machine = reader.TokenType == JsonTokenType.String
                ? new ShopMachine(reader.GetString() ?? "")
                : JsonSerializer.Deserialize<ShopMachine>(ref reader, options);
            return machine is null ? null : new MachineEntry(machine);
        }

        public override void Write(
            Utf8JsonWriter writer, MachineEntry value, JsonSerializerOptions options)
        {
            if (value.Machine.HasDetails) JsonSerializer.Serialize(writer, value.Machine, options);
            else writer.WriteStringValue(value.Machine.Id);
        }
    }
}
