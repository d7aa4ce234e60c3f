using System.Text.Json.Nodes;

namespace Replan.Scheduling.Routes.Formats;

using Replan.Importing;

/// <summary>Turns VROOM's vehicles into teams.</summary>
/// <param name="tasks">Already read, since a vehicle's steps name them.</param>
internal sealed class VroomVehicles(
    VroomProfiles profiles, VroomPlaces places, VroomTimes times, VroomKeys keys, VroomTasks tasks)
{
    /// <summary>VROOM's own default, under which a second of travel costs 1.</summary>
    private const double UsualPerHour = 3600;

    private const double SlowestFactor = 0.01;
    private const double FastestFactor = 5;
    private const string NeedsDistances = "needs a matrix of distances beside the durations";

    private static readonly string[] TaskTypes =
        [VroomValues.Job, VroomValues.Pickup, VroomValues.Delivery];

    private readonly Dictionary<string, string> _paths = [];
    private readonly HashSet<string> _routed = [];

    public bool HasSteps => _routed.Count > 0;

    public JsonArray ReadAll(Fields root) =>
        root["vehicles"].List(vehicle => vehicle.Object(Read), min: 1).ToJson(team => team);

    private RecordJson Read(Fields vehicle)
    {
        keys.Expect(vehicle, VroomKeys.Vehicle);
        var id = VroomValues.Id(vehicle["id"]);
        if (!_paths.TryAdd(id, vehicle.Owner.Path))
        {
            vehicle["id"].Fault($"{id} is used twice: here and at {_paths[id]}");
        }

        var profile = profiles.Read(vehicle);
        var factor = vehicle.Optional("speed_factor")?.Number(SlowestFactor, FastestFactor);
        var hours = vehicle.Optional("time_window");
        var team = new RecordJson
        {
            [nameof(Team.Id)] = id,
            [nameof(Team.Description)] = VroomValues.Description(vehicle),
            [nameof(Team.Shift)] = hours is null ? VroomTimes.Always() : times.Read(hours),
            [nameof(Team.Skills)] = VroomValues.Skills(vehicle),
            [nameof(Team.Profile)] = profiles.NameInDocument(profile),
            [nameof(Team.SpeedFactor)] = factor == 1 ? null : factor,
            [nameof(Team.InitialRoute)] = ReadSteps(vehicle.Optional("steps")),
        };
        if (vehicle.Optional("type")?.Text() is { Length: > 0 } type)
        {
            team[nameof(Team.Vehicle)] = new RecordJson { [nameof(Vehicle.Type)] = type };
        }

        AddPlaces(team, vehicle);
        AddLimits(team, vehicle, profile);
        AddCosts(team, vehicle, profile);
        AddBreaks(team, vehicle);
        return team;
    }

    private void AddPlaces(RecordJson team, Fields vehicle)
    {
        var start = places.Read(vehicle, "start");
        var end = places.Read(vehicle, "end");
        if ((start ?? end) is null)
        {
            places.FieldOf(vehicle, "start").Fault("is missing; give a start, an end or both");
        }

        if (start == end)
        {
            team[nameof(Team.Base)] = start;
            return;
        }

        team[nameof(Team.Start)] = start;
        team[nameof(Team.End)] = end;
    }

    private void AddLimits(RecordJson team, Fields vehicle, string profile)
    {
        var capacity = VroomValues.Quantities(vehicle.Optional("capacity"));
        if (capacity is [var only]) team[nameof(Team.Capacity)] = only;
        else team[nameof(Team.Capacities)] = capacity.ToJson(most => most).OrNothing();

        // Programs write the largest number that they have for no limit.
        var jobs = vehicle.Optional("max_tasks")?.Number(max: double.MaxValue);
        var seconds = vehicle.Optional("max_travel_time")?.Number(max: double.MaxValue);
        var metres = vehicle.Optional("max_distance")?.Number(max: double.MaxValue);
        if (jobs < int.MaxValue) team[nameof(Team.MaxJobs)] = vehicle["max_tasks"].Whole();
        if (seconds < int.MaxValue)
        {
            team[nameof(Team.MaxDriving)] = seconds / VroomValues.SecondsPerMinute;
        }

        if (metres < int.MaxValue)
        {
            if (!profiles.HasDistances(profile)) vehicle["max_distance"].Fault(NeedsDistances);
            team[nameof(Team.MaxDistance)] = metres / VroomValues.MetresPerKm;
        }
    }

    private void AddCosts(RecordJson team, Fields vehicle, string profile)
    {
        var costs = vehicle.Optional("costs")?.Object(fields => ReadCosts(fields, profile))
            ?? new Costs(0, UsualPerHour, 0, 0);
        team[nameof(Team.FixedCost)] = costs.Fixed;
        team[nameof(Team.DrivingPerHour)] = profiles.HasCosts(profile) ? 0 : costs.PerHour;
        team[nameof(Team.CostPerKm)] = costs.PerKm;
        team[nameof(Team.WorkingPerHour)] = costs.PerTaskHour;
    }

    private Costs ReadCosts(Fields fields, string profile)
    {
        keys.Expect(fields, VroomKeys.Costs);
        var costs = new Costs(
            fields.Optional("fixed")?.Number() ?? 0,
            fields.Optional("per_hour")?.Number() ?? UsualPerHour,
            fields.Optional("per_km")?.Number() ?? 0,
            fields.Optional("per_task_hour")?.Number() ?? 0);
        if (profiles.HasCosts(profile))
        {
            const string Priced = "cannot go with a matrix of costs, which prices the travel";
            if (costs.PerHour != UsualPerHour) fields["per_hour"].Fault(Priced);
            if (costs.PerKm > 0) fields["per_km"].Fault(Priced);
        }
        else if (costs.PerKm > 0 && !profiles.HasDistances(profile))
        {
            fields["per_km"].Fault(NeedsDistances);
        }

        return costs;
    }

    private void AddBreaks(RecordJson team, Fields vehicle)
    {
        var ids = new HashSet<string>();
        var breaks = vehicle.Optional("breaks")
            ?.List(item => item.Object(fields => ReadBreak(fields, ids))) ?? [];
        if (breaks is [var only]) team[nameof(Team.Break)] = only;
        else team[nameof(Team.Breaks)] = breaks.ToJson(rest => rest).OrNothing();
    }

    private RecordJson ReadBreak(Fields fields, HashSet<string> ids)
    {
        keys.Expect(fields, VroomKeys.Break);
        var id = fields.Optional("id") is { } given ? VroomValues.Id(given) : null;
        if (id is not null && !ids.Add(id))
        {
            fields["id"].Fault($"{id} is used twice in this vehicle");
        }

        var windows = times.ReadAll(fields);
        var maxLoad = VroomValues.Quantities(fields.Optional("max_load"));
        var rest = new RecordJson
        {
            [nameof(Break.Id)] = id,
            [nameof(Break.Description)] = VroomValues.Description(fields),
            [nameof(Break.Duration)] = VroomValues.Minutes(fields.Optional("service")) ?? 0,
            [nameof(Break.MaxLoad)] = maxLoad.ToJson(most => most).OrNothing(),

            // VROOM takes a break however short the day.
            [nameof(Break.After)] = 0,
        };
        if (windows.Count > 1) rest[nameof(Break.Windows)] = windows.ToJson(window => window);
        else rest[nameof(Break.Window)] = windows.Count == 1 ? windows[0] : VroomTimes.Always();
        return rest;
    }

    private JsonArray? ReadSteps(Field? steps) =>
        steps?.List(step => step.Object(ReadStep)).OfType<string>().ToJson(task => task)
            .OrNothing();

    /// <summary>The step's task; null for the start, a break and the end.</summary>
    private string? ReadStep(Fields step)
    {
        keys.Expect(step, VroomKeys.Step);
        keys.PassOver(step, "service_at", "service_after", "service_before");
        var type = step["type"].OneOf(["start", .. TaskTypes, "break", "end"]);
        if (!TaskTypes.Contains(type)) return null;
        var number = VroomValues.Id(step["id"]);
        var task = VroomValues.TaskId(type, number);
        if (!tasks.Has(task)) step["id"].Fault($"there is no {type} {number}");
        else if (!_routed.Add(task)) step["id"].Fault($"{type} {number} is in the steps twice");
        return task;
    }

    private sealed record Costs(double Fixed, double PerHour, double PerKm, double PerTaskHour);
}
