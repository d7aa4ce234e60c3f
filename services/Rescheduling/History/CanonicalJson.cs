using System.Buffers;
using System.Globalization;
using System.Security.Cryptography;
using System.Text;
using System.Text.Json;

namespace Replan.Rescheduling;

/// <summary>
/// One spelling for each JSON value, whatever the database does to order, spacing and numbers. It
/// is fixed for ever, so it leaves nothing to a library's choice of escapes.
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
        switch (value.ValueKind)
        {
            case JsonValueKind.Object:
                WriteObject(text, value);
                break;
            case JsonValueKind.Array:
                WriteArray(text, value);
                break;
            case JsonValueKind.String:
                WriteText(text, value.GetString());
                break;
            case JsonValueKind.Number:
                WriteNumber(text, value.GetDouble());
                break;
            case JsonValueKind.True:
                text.Write("true"u8);
                break;
            case JsonValueKind.False:
                text.Write("false"u8);
                break;
            default:
                text.Write("null"u8);
                break;
        }
    }

    private static void WriteObject(ArrayBufferWriter<byte> text, JsonElement value)
    {
        var fields = new (string Name, JsonElement Value)[value.GetPropertyCount()];
        var count = 0;
        foreach (var field in value.EnumerateObject())
        {
            fields[count] = (field.Name, field.Value);
            count++;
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
    }

    private static void WriteArray(ArrayBufferWriter<byte> text, JsonElement value)
    {
        var isFirst = true;
        text.Write("["u8);
        foreach (var item in value.EnumerateArray())
        {
            if (!isFirst) text.Write(","u8);
            Write(text, item);
            isFirst = false;
        }

        text.Write("]"u8);
    }

    /// <summary>
    /// The shortest text that reads back as the same double. Adding zero turns a negative zero,
    /// which PostgreSQL cannot store, into zero.
    /// </summary>
    private static void WriteNumber(ArrayBufferWriter<byte> text, double number)
    {
        const int longestNumber = 32;
        var room = text.GetSpan(longestNumber);
        (number + 0.0).TryFormat(room, out var length, "R", CultureInfo.InvariantCulture);
        text.Advance(length);
    }

    private static void WriteText(ArrayBufferWriter<byte> text, ReadOnlySpan<char> words)
    {
        text.Write("\""u8);
        while (words.IndexOfAny('"', '\\') is >= 0 and var next)
        {
            Encoding.UTF8.GetBytes(words[..next], text);
            text.Write([(byte)'\\', (byte)words[next]]);
            words = words[(next + 1)..];
        }

        Encoding.UTF8.GetBytes(words, text);
        text.Write("\""u8);
    }
}
