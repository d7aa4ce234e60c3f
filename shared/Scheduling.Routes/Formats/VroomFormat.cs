using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;

namespace Replan.Scheduling.Routes.Formats;

using Replan.Formats;
using Replan.Importing;

/// <summary>VROOM's JSON input, for jobs and vehicles.</summary>
internal sealed class VroomFormat : ITextFormat
{
    public string Name => "vroom";

    public double Likeness(InputFile file)
    {
        if (file.Text.AsSpan().TrimStart() is not ['{', ..] || !file.Text.Contains("\"vehicles\""))
        {
            return 0;
        }

        var reader = new Utf8JsonReader(Encoding.UTF8.GetBytes(file.Text));
        var names = new HashSet<string?>();
        try
        {
            for (reader.Read(); reader.Read()
                && reader.TokenType == JsonTokenType.PropertyName; reader.Skip())
            {
                if (reader.ValueTextEquals("kind")) return 0;
                names.Add(reader.GetString());
            }
        }
        catch (Exception broken) when (broken is JsonException or InvalidOperationException)
        {
            // Whichever reader gets a broken file names the line.
            return 0;
        }

        return names.Contains("vehicles") && (names.Contains("jobs") || names.Contains("shipments"))
            ? 1
            : 0;
    }

    public JsonObject Read(InputFile file, ImportOptions options, ICollection<string> notes)
    {
        var faults = new Faults();
        var document = new Field(Json.Parse(file.Text, file.Name), faults).Object(
            fields => new VroomReader(fields, notes).Read());
        faults.ThrowIfAny();
        return document;
    }
}
