using System.Text.Json;
using System.Text.Json.Nodes;

namespace Replan.Scheduling.Routes.Formats;

using Replan.Importing;

/// <summary>
/// Turns VROOM's jobs and vehicles into a routes document. A field that would change the plan but
/// has no counterpart is refused by name; one that only describes is named in a note.
/// </summary>
internal sealed class VroomReader(Fields root, ICollection<string> notes)
{
    /// <summary>Times beyond this many seconds, 31 years, can only be Unix timestamps.</summary>
    private const double FirstTimestamp = 1e9;
    private const double SecondsPerDay = 86_400;
    private const int WalkingSpeed = 5;
    private const int CyclingSpeed = 15;
    private const int DrivingSpeed = 50;

    private readonly VroomPlaces _places = new(root);
    private readonly SortedSet<string> _ignored = [];
    private readonly Dictionary<string, Field> _loads = [];

    /// <summary>
    /// The spans written so far, in seconds, until the start of the plan is known.
    /// </summary>
    private readonly List<(JsonArray Node, double From, double To)> _spans = [];

    /// <summary>Faults each of the fields that is given and says something.</summary>
    public static void Refuse(Fields fields, params ReadOnlySpan<string> names)
    {
        foreach (var name in names)
        {
            if (fields.Optional(name) is { } field
                && field.Value.GetRawText() is not ("[]" or "{}"))
            {
                field.Fault("is not supported");
            }
        }
    }

    public JsonObject Read()
    {
        Refuse(root, "shipments");
        Ignore(root, "options");
        var teams = ReadAll(root["vehicles"], ReadVehicle, least: 1);
        var jobs = ReadAll(root["jobs"], ReadJob, least: 0);
        if (_loads.Count > 1)
        {
            _loads["pickup"].Fault("pickups and deliveries in one problem are not supported");
        }

        if (root.Owner.Faults.Count > 0) return [];
        if (_ignored.Count > 0)
        {
            notes.Add(
                "These fields do not change the plan and are left out: "
                + $"{string.Join(", ", _ignored)}.");
        }

        var speed = SpeedOf(_places.Profile ?? "");
        if (!_places.HasMatrix)
        {
            notes.Add(
                $"The file has no matrices, so travel is estimated from coordinates, at {speed} "
                + $"km/h for the profile {CellText.Quote(_places.Profile)}. --osrm, with a server "
                + "prepared for that profile, gives real roads.");
        }

        return new RecordJson
        {
            [nameof(RoutesProblem.Kind)] = RoutesKind.KindName,
            [nameof(RoutesProblem.Calendar)] = ConvertTimes(),
            [nameof(RoutesProblem.Locations)] = _places.Locations,
            [nameof(RoutesProblem.Teams)] = teams,
            [nameof(RoutesProblem.Jobs)] = jobs,
            [nameof(RoutesProblem.Travel)] = _places.Travel ?? new RecordJson
            {
                [nameof(Travel.Speed)] = speed,
            },
        };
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

    private static string ReadId(Field field) =>
        field.Value.ValueKind == JsonValueKind.Number && field.Value.TryGetUInt64(out var id)
            ? $"{id}"
            : field.Id();

    private static JsonArray ReadAll(Field list, Func<Fields, JsonObject> read, int least)
    {
        var seen = new Dictionary<string, string>();
        return list.List(
            item => item.Object(fields =>
            {
                var id = ReadId(fields["id"]);
                if (!seen.TryAdd(id, item.Path))
                {
                    fields["id"].Fault($"{id} is used twice: here and at {seen[id]}");
                }

                var entity = read(fields);
                entity.Insert(0, "id", id);
                return entity;
            }),
            least).ToJson(entity => entity);
    }

    private static void RefuseUnless(Fields fields, string name, double neutral)
    {
        if (fields.Optional(name) is { } field && field.Number() != neutral)
        {
            field.Fault($"is not supported, other than as {neutral}");
        }
    }

    private static double? ReadAmount(Field? field)
    {
        var amounts = field?.Numbers() ?? [];
        if (amounts.Length > 1)
        {
            field?.Fault($"has {amounts.Length} dimensions, but only one is supported");
        }

        return amounts.Length > 0 ? amounts[0] : null;
    }

    private static JsonArray? ReadSkills(Fields fields) =>
        fields.Optional("skills")?.List(ReadId).Distinct().ToJson(skill => skill);

    private JsonObject ReadJob(Fields job)
    {
        Refuse(job, "setup_per_type", "service_per_type");
        RefuseUnless(job, "setup", 0);
        RefuseUnless(job, "priority", 0);
        Ignore(job, "description");

        // VROOM takes the older "amount" for a delivery only where neither of the newer fields is
        // given.
        var hasNewer = (job.Optional("delivery") ?? job.Optional("pickup")) is not null;
        if (hasNewer) Ignore(job, "amount");
        var delivery = ReadAmount(job.Optional(hasNewer ? "delivery" : "amount")) ?? 0;
        var pickup = ReadAmount(job.Optional("pickup")) ?? 0;
        if (delivery > 0) _loads.TryAdd("delivery", job["delivery"]);
        if (pickup > 0) _loads.TryAdd("pickup", job["pickup"]);
        var site = _places.Find(job, "location");
        if (site is null)
        {
            job[_places.HasMatrix ? "location_index" : "location"].Fault("is missing");
        }

        var windows = job.Optional("time_windows")?.List(ReadSpan, max: 100) ?? [];
        return new RecordJson
        {
            [nameof(Job.Location)] = site,
            [nameof(Job.Duration)] = (job.Optional("service")?.Number() ?? 0) / 60,
            [nameof(Job.Skills)] = ReadSkills(job),
            [nameof(Job.Load)] = delivery + pickup,
            [nameof(Job.Window)] = windows.Count == 1 ? windows[0] : null,
            [nameof(Job.Windows)] = windows.Count > 1 ? windows.ToJson(window => window) : null,
        };
    }

    private JsonObject ReadVehicle(Fields vehicle)
    {
        Refuse(vehicle, "max_tasks", "max_travel_time", "max_distance", "steps");
        RefuseUnless(vehicle, "speed_factor", 1);
        Ignore(vehicle, "description");
        var profile = vehicle.Optional("profile")?.Id() ?? "car";
        _places.Profile ??= profile;
        if (_places.Profile != profile)
        {
            vehicle["profile"].Fault(
                $"must be {_places.Profile}: several profiles are not supported");
        }

        var start = _places.Find(vehicle, "start");
        var end = _places.Find(vehicle, "end");
        if ((start ?? end) is null)
        {
            vehicle[_places.HasMatrix ? "start_index" : "start"]
                .Fault("is missing; give a start, an end or both");
        }

        var breaks = vehicle.Optional("breaks")?.List(item => item.Object(ReadBreak)) ?? [];
        if (breaks.Count > 1) vehicle["breaks"].Fault("several breaks are not supported");
        var (fixedCost, perHour, perKm) = vehicle.Optional("costs")?.Object(ReadCosts)
            ?? (0, 3600, 0);
        return new RecordJson
        {
            [nameof(Team.Base)] = start == end ? start : null,
            [nameof(Team.Start)] = start == end ? null : start,
            [nameof(Team.End)] = start == end ? null : end,
            [nameof(Team.Shift)] = vehicle.Optional("time_window") is { } hours
                ? ReadSpan(hours)
                : new JsonArray(0, DepotProblem.Largest),
            [nameof(Team.Skills)] = ReadSkills(vehicle),
            [nameof(Team.Capacity)] = ReadAmount(vehicle.Optional("capacity")),
            [nameof(Team.FixedCost)] = fixedCost,
            [nameof(Team.DrivingPerHour)] = perHour,
            [nameof(Team.CostPerKm)] = perKm,
            [nameof(Team.Break)] = breaks.Count > 0 ? breaks[0] : null,
            [nameof(Team.Vehicle)] = vehicle.Optional("type") is { } type ? new RecordJson
            {
                [nameof(Vehicle.Type)] = type.Id(),
            } : null,
        };
    }

    private (double Fixed, double PerHour, double PerKm) ReadCosts(Fields costs)
    {
        RefuseUnless(costs, "per_task_hour", 0);
        var perKm = costs.Optional("per_km")?.Number() ?? 0;
        if (perKm > 0 && !_places.HasDistances)
        {
            costs["per_km"].Fault("needs a matrix of distances beside the durations");
        }

        return (costs.Optional("fixed")?.Number() ?? 0,
            costs.Optional("per_hour")?.Number() ?? 3600, perKm);
    }

    private JsonObject ReadBreak(Fields rest)
    {
        Refuse(rest, "max_load");
        Ignore(rest, "id", "description");
        var windows = rest.Optional("time_windows")?.List(ReadSpan) ?? [];
        if (windows.Count > 1)
        {
            rest["time_windows"].Fault("several windows for a break are not supported");
        }

        // VROOM takes a break however short the day.
        return new RecordJson
        {
            [nameof(Break.Duration)] = (rest.Optional("service")?.Number() ?? 0) / 60,
            [nameof(Break.Window)] = windows.Count > 0
                ? windows[0]
                : new JsonArray(0, DepotProblem.Largest),
            [nameof(Break.After)] = 0,
        };
    }

    private JsonArray ReadSpan(Field field)
    {
        var node = new JsonArray();
        if (field.Numbers(max: uint.MaxValue, count: 2) is not [var from, var to]) return node;
        if (to < from) field.Fault("ends before it begins");
        _spans.Add((node, from, to));
        return node;
    }

    /// <summary>
    /// Writes the spans in minutes. Timestamps count from the midnight before the first, and give
    /// the plan a calendar. Among them, a window that opens at 0 is one that is open from the
    /// start.
    /// </summary>
    private JsonObject? ConvertTimes()
    {
        var hasTimestamps = _spans.Exists(span => span.From >= FirstTimestamp);
        var first = _spans.Select(
            span => hasTimestamps && span.From < FirstTimestamp ? span.To : span.From)
            .DefaultIfEmpty().Min();
        var origin = first < FirstTimestamp ? 0 : Math.Floor(first / SecondsPerDay) * SecondsPerDay;
        foreach (var (node, from, to) in _spans)
        {
            node.Add(Math.Max(0, from - origin) / 60);
            node.Add((to - origin) / 60);
        }

        return origin == 0
            ? null
            : new RecordJson
            {
                [nameof(PlanCalendar.Start)] =
                    $"{DateTime.UnixEpoch.AddSeconds(origin):yyyy-MM-dd}",
                [nameof(PlanCalendar.Unit)] = "minute",
                [nameof(PlanCalendar.TimeZone)] = "UTC",
            };
    }

    private void Ignore(Fields fields, params ReadOnlySpan<string> names)
    {
        foreach (var name in names)
        {
            if (fields.Optional(name) is not null) _ignored.Add(name);
        }
    }
}
