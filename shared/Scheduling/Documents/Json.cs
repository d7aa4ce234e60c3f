using System.Text;
using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Serialization;

namespace Replan.Scheduling;

/// <summary>
/// The one JSON dialect of documents, results, events and routes: camelCase, with nulls left out.
/// </summary>
public static class Json
{
    public const int MaxDepth = 32;

    public static JsonSerializerOptions Options { get; } = Configure(new JsonSerializerOptions());

    public static JsonSerializerOptions Indented { get; } =
        new(Options) { WriteIndented = true, NewLine = "\n" };

    public static JsonSerializerOptions Configure(JsonSerializerOptions options)
    {
        options.PropertyNamingPolicy = JsonNamingPolicy.CamelCase;
        options.DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull;
        options.NumberHandling = JsonNumberHandling.Strict;

        // Quotes and accents stay readable. This JSON is never put inside a page.
        options.Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping;
        options.Converters.Add(new JsonStringEnumConverter(JsonNamingPolicy.KebabCaseLower));
        return options;
    }

    public static JsonElement ToElement(object value) =>
        JsonSerializer.SerializeToElement(value, value.GetType(), Options);

    public static JsonElement Parse(string text, string source = "$") =>
        Parse(Encoding.UTF8.GetBytes(text), source);

    /// <exception cref="BadInputException">
    /// The text is not JSON; the fault names the line and column.
    /// </exception>
    public static JsonElement Parse(ReadOnlyMemory<byte> utf8, string source = "$")
    {
        if (utf8.Span.StartsWith(Encoding.UTF8.Preamble))
        {
            utf8 = utf8[Encoding.UTF8.Preamble.Length..];
        }

        try
        {
            return JsonElement.Parse(utf8.Span, new JsonDocumentOptions { MaxDepth = MaxDepth });
        }
        catch (JsonException broken)
        {
            var cause = broken.Message.Split(
                " LineNumber:")[0].Replace(" Change the reader options.", "");
            var line = broken.LineNumber + 1;
            var column = broken.BytePositionInLine + 1;
            var place = $"{source}, line {line}, column {column}";
            throw new BadInputException(place, $"not valid JSON: {cause}") { IsMalformed = true };
        }
    }
}
