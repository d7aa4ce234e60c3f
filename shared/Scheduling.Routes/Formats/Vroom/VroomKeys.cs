namespace Replan.Scheduling.Routes.Formats;

using Replan.Importing;

/// <summary>
/// The keys of VROOM's input. VROOM passes over any other, so files often carry their users' own.
/// </summary>
internal sealed class VroomKeys
{
    public static readonly string[] Root = ["jobs", "shipments", "vehicles", "matrices", "matrix"];

    public static readonly string[] Stop =
    [
        "id", "description", "location", "location_index", "setup", "service", "setup_per_type",
        "service_per_type", "time_windows",
    ];

    public static readonly string[] Job =
        [.. Stop, "amount", "delivery", "pickup", "skills", "priority"];

    public static readonly string[] Shipment =
        ["pickup", "delivery", "amount", "skills", "priority"];

    public static readonly string[] Vehicle =
    [
        "id", "profile", "description", "start", "start_index", "end", "end_index", "capacity",
        "costs", "skills", "type", "time_window", "breaks", "speed_factor", "max_tasks",
        "max_travel_time", "max_distance", "steps",
    ];

    public static readonly string[] Costs = ["fixed", "per_hour", "per_task_hour", "per_km"];

    public static readonly string[] Break =
        ["id", "time_windows", "service", "description", "max_load"];

    public static readonly string[] Step =
        ["type", "id", "service_at", "service_after", "service_before"];

    public static readonly string[] Matrices = ["durations", "distances", "costs"];

    private const int MostListed = 20;

    private readonly SortedSet<string> _unknown = new(StringComparer.Ordinal);
    private readonly SortedSet<string> _unused = new(StringComparer.Ordinal);

    /// <summary>Keeps the object's other keys for a warning.</summary>
    public void Expect(Fields fields, IReadOnlyList<string> known)
    {
        foreach (var name in fields.Names.Except(known).Take(MostListed))
        {
            var meant = Spelling.Closest(name, known) is { } close ? $" (is it \"{close}\"?)" : "";
            _unknown.Add(CellText.Quote(name) + meant);
        }

        fields.IgnoreRest();
    }

    /// <summary>Keeps for a note those of the keys that are given, and have no effect.</summary>
    public void PassOver(Fields fields, params string[] names) =>
        _unused.UnionWith(names.Where(name => fields.Optional(name) is not null));

    public void AddTo(ICollection<string> notes)
    {
        if (_unused.Count > 0)
        {
            var names = string.Join(", ", _unused);
            notes.Add($"These fields do not change the plan and are left out: {names}.");
        }

        if (_unknown.Count > 0)
        {
            notes.Add($"{ImportLog.Warning}these fields are not in VROOM's input format, and are "
                + "left out as VROOM leaves them out: "
                + $"{CellText.ListSome([.. _unknown], MostListed)}.");
        }
    }
}
