using System.Buffers;
using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using Replan.Scheduling;

namespace Replan.Importing;

/// <summary>
/// A document built from cells, which can say which cell or row stands behind any of its paths.
/// </summary>
/// <param name="files">The place of a fault that leads to no cell.</param>
internal sealed partial class TracedDocument(JsonObject document, ImportLog log, string files)
{
    private readonly Dictionary<string, (Cell Cell, bool IsExact)> _sources = [];
    private readonly Dictionary<string, string> _headers = [];

    public JsonElement ToElement()
    {
        var buffer = new ArrayBufferWriter<byte>();
        using (var writer = new Utf8JsonWriter(buffer))
        {
            Write(document, writer);
        }

        return Json.Parse(buffer.WrittenMemory);
    }

    /// <summary>Records the document's faults at the places that the user knows.</summary>
    public void Trace(IEnumerable<Fault> faults)
    {
        Index(document, "");
        foreach (var fault in faults) Trace(fault);
    }

    private void Trace(Fault fault)
    {
        var message = Jargon().Replace(fault.Message, word => InUsersWords(word.Value));
        var path = NearestWithSource(fault.Path);
        if (fault.Path == "$")
        {
            log.Faults.Add(files, message);
        }
        else if (!_sources.TryGetValue(path, out var source))
        {
            log.Faults.Add($"{files}: {fault.Path}", message);
        }
        else if (source.IsExact)
        {
            source.Cell.Fault(message);
        }
        else if (!source.Cell.Row.Cells.Any(cell => cell.HasFault))
        {
            var isWholeRow = path == fault.Path && path.EndsWith(']');
            source.Cell.Row.Fault(isWholeRow ? message : $"{FieldOf(fault.Path)}: {message}");
        }
    }

    /// <summary>The path itself, or else its nearest parent that a cell stands behind.</summary>
    private string NearestWithSource(string path)
    {
        while (!_sources.ContainsKey(path) && path.LastIndexOfAny(['.', '[']) is > 0 and var cut)
        {
            path = path[..cut];
        }

        return path;
    }

    private static string FieldOf(string path) => path[(path.LastIndexOf('.') + 1)..].Split('[')[0];

    /// <summary>A path as the place of its cell or row, and a field's name as its header.</summary>
    private string InUsersWords(string jargon)
    {
        if (!_sources.TryGetValue(jargon, out var source))
        {
            return _headers.GetValueOrDefault(jargon, jargon);
        }

        return source.IsExact ? source.Cell.Place : source.Cell.Row.Place;
    }

    /// <summary>
    /// An object or list that no one cell gave belongs to the row of the first cell within it.
    /// </summary>
    private Cell? Index(JsonNode? node, string path)
    {
        if (node is null) return null;
        var children = node switch
        {
            JsonObject fields =>
                fields.Select(
                    field => (Node: field.Value, Path: $"{path}.{field.Key}".TrimStart('.'))),
            JsonArray items =>
                items.Select((item, index) => (Node: item, Path: $"{path}[{index}]")),
            _ => [],
        };
        var first = children.Select(child => Index(child.Node, child.Path)).ToList()
            .Find(cell => cell is not null);
        var own = BlankNode.CellOf(node) ?? log.Origins.GetValueOrDefault(node);
        if ((own ?? first) is { } source) _sources[path] = (source, own is not null);
        if (own is not null && node is JsonValue { Parent: JsonObject }
            && FieldOf(path) != own.Header)
        {
            _headers.TryAdd(FieldOf(path), CellText.Quote(own.Header));
        }

        return own ?? first;
    }

    private static void Write(JsonNode? node, Utf8JsonWriter writer)
    {
        switch (node)
        {
            case JsonObject fields:
                writer.WriteStartObject();
                foreach (var (name, value) in fields)
                {
                    if (value is null || BlankNode.CellOf(value) is not null) continue;
                    writer.WritePropertyName(name);
                    Write(value, writer);
                }

                writer.WriteEndObject();
                break;
            case JsonArray items:
                writer.WriteStartArray();
                foreach (var item in items) Write(item, writer);
                writer.WriteEndArray();
                break;
            case JsonValue value:
                value.WriteTo(writer);
                break;
            default:
                writer.WriteNullValue();
                break;
        }
    }

    // A path such as vehicles[2].id, or a field's name such as everyDays.
    [GeneratedRegex(@"(?<![\w""])[a-z][A-Za-z]*(\[\d+\](\.[a-z][A-Za-z]*|\[\d+\])*|[A-Z][a-z]+\b)")]
    private static partial Regex Jargon();
}
