using System.Text.Json;

namespace Replan.Scheduling;

/// <summary>A method and its parameters, as a tuning file or a request gives them.</summary>
public sealed record MethodSetting(string? Method, IReadOnlyDictionary<string, string>? Parameters)
{
    /// <summary>The kind that a tuning file was made for, where it says.</summary>
    public string? Kind { get; init; }

    /// <summary>Reads a tuning file, whose other fields only say how it came about.</summary>
    /// <exception cref="BadInputException">It has faults.</exception>
    public static MethodSetting Read(JsonElement document, string source)
    {
        var faults = new Faults();
        var setting = ReadFile(new Field(document, faults, path: source));
        faults.ThrowIfAny();
        return setting;
    }

    public static MethodSetting ReadFile(Field file) => file.Object(fields =>
    {
        fields.IgnoreRest();
        if (fields.Optional("parameters") is null)
        {
            fields["parameters"].Fault("is missing, so this is not a tuning file");
        }

        return Read(fields) with { Kind = fields.Optional("kind")?.Id() };
    });

    public static MethodSetting Read(Fields fields) => new(
        fields.Optional("method")?.Id(),
        fields.Optional("parameters")?.Map((_, value) => TextOf(value)));

    private static string TextOf(Field value) =>
        value.Value.ValueKind == JsonValueKind.Number ? value.Value.GetRawText() : value.Text();
}
