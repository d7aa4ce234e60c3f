using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;

namespace Replan.Importing;

/// <summary>
/// Stands for an empty cell in a document: it is written as null, and keeps a place for a fault
/// such as "is missing". Most of a wide table's nodes are blank, so each holds its cell itself,
/// which costs far less than an entry among the origins.
/// </summary>
internal static class BlankNode
{
    private static readonly JsonTypeInfo<Cell> AsNull = JsonMetadataServices.CreateValueInfo<Cell>(
        new JsonSerializerOptions { TypeInfoResolver = JsonTypeInfoResolver.Combine() },
        new NullWriter());

    public static JsonNode For(Cell cell) => JsonValue.Create(cell, AsNull)!;

    public static Cell? CellOf(JsonNode node) =>
        node is JsonValue value && value.TryGetValue<Cell>(out var cell) ? cell : null;

    private sealed class NullWriter : JsonConverter<Cell>
    {
        public override Cell Read(
            ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
            throw new NotSupportedException("A blank is only ever written.");

        public override void Write(
            Utf8JsonWriter writer,
            Cell value,
            JsonSerializerOptions options) => writer.WriteNullValue();
    }
}
