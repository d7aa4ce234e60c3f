using System.Buffers;
using System.Security.Cryptography;
using System.Text;
using System.Text.Json;

namespace Replan.Rescheduling;

/// <summary>
/// One spelling for each JSON value, whatever the database does to order, spacing and numbers. It is
/// fixed for ever, so it leaves nothing to a library's choice of escapes.
/// </summary>
internal static class CanonicalJson
{
    /// <param name="fields">In order of their names; those that are null are left out.</param>
    public static string Hash(ReadOnlySpan<(string Name, object? Value)> fields)
    {
        var text = new ArrayBufferWriter<byte>(1024);
        foreach (var (name, value) in fields)
        {
            if (value is null) continue;
            text.Write(text.WrittenCount == 0 ? "{"u8 : ","u8);
            WriteText(text, name);
            text.Write(":"u8);
            if (value is JsonElement element) Write(text, element);
            else if (value is string words) WriteText(text, words);
            else WriteNumber(text, (long)value);
        }

        text.Write("}"u8);
        return Convert.ToHexStringLower(SHA256.HashData(text.WrittenSpan));
    }

    private static void Write(ArrayBufferWriter<byte> text, JsonElement value)
    {
        var count = 0;
        switch (value.ValueKind)
        {
            case JsonValueKind.Object:
                var fields = new (string Name, JsonElement Value)[value.GetPropertyCount()];
                foreach (var field in value.EnumerateObject())
                {
                    fields[count++] = (field.Name, field.Value);
                }

                Array.Sort(fields, static (a, b) => string.CompareOrdinal(a.Name, b.Name));
                text.Write("{"u8);
                for (var i = 0; i < count; i++)
                {
                    if (i > 0) text.Write(","u8);
                    WriteText(text, fields[i].Name);
                    text.Write(":"u8);
                    Write(text, fields[i].Value);
                }

                text.Write("}"u8);
                break;
            case JsonValueKind.Array:
                text.Write("["u8);
                foreach (var item in value.EnumerateArray())
                {
                    if (count++ > 0) text.Write(","u8);
                    Write(text, item);
                }

                text.Write("]"u8);
                break;
            case JsonValueKind.String:
                WriteText(text, value.GetString());
                break;
            case JsonValueKind.Number:
                WriteNumber(text, value.GetDouble());
                break;
            default:
                text.Write(
                    value.ValueKind == JsonValueKind.True
                        ? "true"u8
                        : value.ValueKind == JsonValueKind.False ? "false"u8 : "null"u8);
                break;
        }
    }

    /// <summary>
    /// The shortest text that reads back as the same double. PostgreSQL has no negative zero.
    /// </summary>
    private static void WriteNumber(ArrayBufferWriter<byte> text, double number)
    {
        (number + 0.0).TryFormat(
            text.GetSpan(32), out var length, "R", System.Globalization.CultureInfo.InvariantCulture);
        text.Advance(length);
    }

    private static void WriteText(ArrayBufferWriter<byte> text, ReadOnlySpan<char> words)
    {
        text.Write("\""u8);
        for (var next = words.IndexOfAny('"', '\\'); next >= 0; next = words.IndexOfAny('"', '\\'))
        {
            Encoding.UTF8.GetBytes(words[..next], text);
            text.Write([(byte)'\\', (byte)words[next]]);
            words = words[(next + 1)..];
        }

        Encoding.UTF8.GetBytes(words, text);
        text.Write("\""u8);
    }
}
