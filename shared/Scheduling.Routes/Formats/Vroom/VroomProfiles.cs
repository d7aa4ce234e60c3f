using System.Text.Json;
using System.Text.Json.Nodes;

namespace Replan.Scheduling.Routes.Formats;

using Replan.Importing;

/// <summary>
/// The routing profiles of a VROOM file. The first vehicle's becomes the document's own travel, and
/// the others its profiles. One without matrices is estimated from coordinates.
/// </summary>
internal sealed class VroomProfiles
{
    private const string Usual = "car";
    private const int WalkingSpeed = 5;
    private const int CyclingSpeed = 15;
    private const int DrivingSpeed = 50;

    private readonly Dictionary<string, Matrices> _matrices;

    /// <summary>The profiles that vehicles have, each with the first field that names it.</summary>
    private readonly OrderedDictionary<string, Field> _used = [];

    /// <summary>The older <c>matrix</c>, which serves whatever profile the vehicles have.</summary>
    private readonly Matrices? _unnamed;

    public VroomProfiles(Fields root, VroomKeys keys)
    {
        var named = root.Optional("matrices")?.Map((_, profile) => profile.Object(fields =>
        {
            keys.Expect(fields, VroomKeys.Matrices);
            return new Matrices(
                fields["durations"], fields.Optional("distances"), fields.Optional("costs"));
        }));
        _matrices = named?.ToDictionary() ?? [];
        if (root.Optional("matrix") is { } matrix)
        {
            if (_matrices.Count > 0) matrix.Fault("give either matrix or matrices, not both");
            _unnamed = new Matrices(matrix, null, null);
        }

        Size = (_unnamed ?? _matrices.Values.FirstOrDefault())?.Size;
    }

    /// <summary>How many rows each matrix has; null without matrices.</summary>
    public int? Size { get; }

    /// <summary>The vehicle's profile, which from now on counts as used.</summary>
    public string Read(Fields vehicle)
    {
        var profile = vehicle.Optional("profile")?.Id() ?? Usual;
        _used.TryAdd(profile, vehicle["profile"]);
        return profile;
    }

    /// <summary>What a team with this profile gives as its own; null for the first.</summary>
    public string? NameInDocument(string profile) =>
        _unnamed is not null || profile == _used.GetAt(0).Key ? null : profile;

    public bool HasDistances(string profile) =>
        MatricesOf(profile) is null or { Distances: not null };

    public bool HasCosts(string profile) => MatricesOf(profile)?.Costs is not null;

    public JsonObject ReadTravel(VroomPlaces places, ICollection<string> notes)
    {
        if (_used.Count == 0) return [];
        var travel = TravelOf(_used.GetAt(0).Key, places, notes);
        var profiles = new JsonObject();
        foreach (var profile in _used.Keys.Where(profile => NameInDocument(profile) is not null))
        {
            profiles[profile] = TravelOf(profile, places, notes);
        }

        if (profiles.Count > 0) travel[nameof(Travel.Profiles)] = profiles;
        return travel;
    }

    /// <summary>
    /// In km/h, by the words that OSRM, OpenRouteService and Valhalla have in their profiles'
    /// names.
    /// </summary>
    private static int SpeedOf(string profile)
    {
        if (Has("foot", "walk", "hik", "pedestrian", "wheelchair")) return WalkingSpeed;
        var isCycling = Has("bike", "bicycle", "cycling") && !Has("motor");
        return isCycling ? CyclingSpeed : DrivingSpeed;

        bool Has(params string[] words) =>
            words.Any(word => profile.Contains(word, StringComparison.OrdinalIgnoreCase));
    }

    private Matrices? MatricesOf(string profile) =>
        _unnamed ?? _matrices.GetValueOrDefault(profile);

    private RecordJson TravelOf(string profile, VroomPlaces places, ICollection<string> notes)
    {
        if (MatricesOf(profile) is { } matrices)
        {
            return new RecordJson
            {
                [nameof(Travel.Distances)] = Read(matrices.Distances, VroomValues.MetresPerKm),
                [nameof(Travel.Times)] = Read(matrices.Durations, VroomValues.SecondsPerMinute),
                [nameof(Travel.Costs)] = Read(matrices.Costs, unit: 1),
            };
        }

        var name = CellText.Quote(profile);
        if (places.FirstUnplaced is { } index)
        {
            _used[profile].Fault($"there are no matrices for {name}, and location {index} has no "
                + $"coordinates to estimate from{Spelling.Hint(profile, _matrices.Keys)}");
        }

        var speed = SpeedOf(profile);
        const string Roads = " --osrm, with a server prepared for that profile, gives real roads.";
        var advice = NameInDocument(profile) is null ? Roads : "";
        notes.Add($"The file has no matrices for the profile {name}, so travel is estimated from "
            + $"coordinates, at {speed} km/h.{advice}");
        return new RecordJson { [nameof(Travel.Speed)] = speed };
    }

    private JsonArray? Read(Field? matrix, double unit)
    {
        if (matrix is null || Size is not { } size) return null;
        var rows = matrix.List(
            row => Array.ConvertAll(row.Numbers(count: size, whenNull: double.NaN), InUnits),
            min: size,
            max: size);
        return JsonArray.Create(JsonSerializer.SerializeToElement(rows));

        double? InUnits(double cell) => double.IsNaN(cell) ? null : cell / unit;
    }

    private sealed record Matrices(Field Durations, Field? Distances, Field? Costs)
    {
        public int Size => Durations.Value.ValueKind == JsonValueKind.Array
            ? Math.Clamp(Durations.Value.GetArrayLength(), 1, DepotProblem.MostNodes)
            : 1;
    }
}
