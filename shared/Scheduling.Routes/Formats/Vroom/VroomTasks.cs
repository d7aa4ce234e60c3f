using System.Text.Json.Nodes;

namespace Replan.Scheduling.Routes.Formats;

using Replan.Importing;

/// <summary>Turns VROOM's jobs and shipments into jobs. A shipment becomes two.</summary>
internal sealed class VroomTasks(VroomPlaces places, VroomTimes times, VroomKeys keys)
{
    private const int HighestPriority = 100;

    /// <summary>Where each task is defined.</summary>
    private readonly Dictionary<string, string> _paths = [];

    public JsonArray ReadAll(Fields root)
    {
        var shipments = root.Optional("shipments");
        var jobs = shipments is null ? root["jobs"] : root.Optional("jobs");
        var singles = jobs?.List(job => job.Object(ReadJob)) ?? [];
        var pairs = shipments?.List(shipment => shipment.Object(ReadShipment)) ?? [];
        return singles.Concat(pairs.SelectMany(pair => pair)).ToJson(job => job);
    }

    public bool Has(string task) => _paths.ContainsKey(task);

    private static void AddTerms(RecordJson job, Fields fields)
    {
        job[nameof(Job.Skills)] = VroomValues.Skills(fields);
        job[nameof(Job.Priority)] = fields.Optional("priority")?.Whole(0, HighestPriority);
    }

    private static JsonObject? ReadByType(Field? field)
    {
        var lengths = field?.Map((_, seconds) => (JsonNode?)VroomValues.Minutes(seconds));
        return lengths is { Count: > 0 } ? new JsonObject(lengths) : null;
    }

    private RecordJson ReadJob(Fields fields)
    {
        keys.Expect(fields, VroomKeys.Job);
        var job = ReadStop(fields, VroomValues.Job);
        AddTerms(job, fields);

        // VROOM takes the older "amount" for a delivery only where neither newer field is given.
        var hasNewer = (fields.Optional("delivery") ?? fields.Optional("pickup")) is not null;
        if (hasNewer) keys.PassOver(fields, "amount");
        var delivery = VroomValues.Quantities(fields.Optional(hasNewer ? "delivery" : "amount"));
        if (delivery is [var only]) job[nameof(Job.Load)] = only;
        else job[nameof(Job.Loads)] = VroomValues.Carried(delivery);
        job[nameof(Job.Pickup)] =
            VroomValues.Carried(VroomValues.Quantities(fields.Optional("pickup")));
        return job;
    }

    private RecordJson[] ReadShipment(Fields fields)
    {
        keys.Expect(fields, VroomKeys.Shipment);
        var pickup = ReadStep(VroomValues.Pickup);
        var delivery = ReadStep(VroomValues.Delivery);
        pickup[nameof(Job.Pickup)] =
            VroomValues.Carried(VroomValues.Quantities(fields.Optional("amount")));
        delivery[nameof(Job.Delivers)] = pickup[nameof(Job.Id)]?.DeepClone();
        return [pickup, delivery];

        RecordJson ReadStep(string type) => fields[type].Object(step =>
        {
            keys.Expect(step, VroomKeys.Stop);
            var job = ReadStop(step, type);
            AddTerms(job, fields);
            return job;
        });
    }

    private RecordJson ReadStop(Fields fields, string type)
    {
        var number = VroomValues.Id(fields["id"]);
        var id = VroomValues.TaskId(type, number);
        if (!_paths.TryAdd(id, fields.Owner.Path))
        {
            fields["id"].Fault($"{number} is used twice: here and at {_paths[id]}");
        }

        var site = places.Read(fields, "location");
        if (site is null) places.FieldOf(fields, "location").Fault("is missing");
        var windows = times.ReadAll(fields);
        var setup = VroomValues.Minutes(fields.Optional("setup"));
        return new RecordJson
        {
            [nameof(Job.Id)] = id,
            [nameof(Job.Description)] = VroomValues.Description(fields),
            [nameof(Job.Location)] = site,
            [nameof(Job.Duration)] = VroomValues.Minutes(fields.Optional("service")) ?? 0,
            [nameof(Job.DurationByType)] = ReadByType(fields.Optional("service_per_type")),
            [nameof(Job.Setup)] = setup > 0 ? setup : null,
            [nameof(Job.SetupByType)] = ReadByType(fields.Optional("setup_per_type")),
            [nameof(Job.Window)] = windows.Count == 1 ? windows[0] : null,
            [nameof(Job.Windows)] = windows.Count > 1 ? windows.ToJson(window => window) : null,
        };
    }
}
