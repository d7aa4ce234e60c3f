using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;

namespace Replan.Scheduling.Routes.Formats;

using Replan.Formats;
using Replan.Importing;

/// <summary>VROOM's JSON input.</summary>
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
            fields => ReadDocument(fields, notes));
        faults.ThrowIfAny();
        return document;
    }

    private static JsonObject ReadDocument(Fields root, ICollection<string> notes)
    {
        var keys = new VroomKeys();

        // VROOM's web service takes its command-line flags as "options".
        keys.Expect(root, [.. VroomKeys.Root, "options"]);
        keys.PassOver(root, "options");
        var profiles = new VroomProfiles(root, keys);
        var places = new VroomPlaces(profiles.Size);
        var times = new VroomTimes();
        var tasks = new VroomTasks(places, times, keys);
        var vehicles = new VroomVehicles(profiles, places, times, keys, tasks);
        var jobs = tasks.ReadAll(root);
        var teams = vehicles.ReadAll(root);
        keys.AddTo(notes);
        if (vehicles.HasSteps)
        {
            notes.Add("The vehicles' steps are where the search starts, as in VROOM's solving "
                + "mode. They bind nothing.");
        }

        return new RecordJson
        {
            [nameof(RoutesProblem.Kind)] = RoutesKind.KindName,
            [nameof(RoutesProblem.Calendar)] = times.Finish(),
            [nameof(RoutesProblem.Locations)] = places.Locations,
            [nameof(RoutesProblem.Teams)] = teams,
            [nameof(RoutesProblem.Jobs)] = jobs,
            [nameof(RoutesProblem.Travel)] = profiles.ReadTravel(places, notes),
        };
    }
}
