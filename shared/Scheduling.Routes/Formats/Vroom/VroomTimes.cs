using System.Text.Json.Nodes;

namespace Replan.Scheduling.Routes.Formats;

/// <summary>
/// Turns a VROOM file's time windows into minutes. Whether they are Unix timestamps is known only
/// once all are read, so each is written into its node at the end.
/// </summary>
internal sealed class VroomTimes
{
    /// <summary>Times beyond this many seconds, 31 years, can only be Unix timestamps.</summary>
    private const double FirstTimestamp = 1e9;

    private const double SecondsPerDay = 86_400;
    private const int MostWindows = 100;

    private readonly List<(JsonArray Node, double From, double To)> _windows = [];

    public static JsonArray Always() => new(0, DepotProblem.Largest);

    /// <summary>The node stays empty until <see cref="Finish"/>.</summary>
    public JsonArray Read(Field window)
    {
        var node = new JsonArray();
        if (window.Numbers(max: uint.MaxValue, count: 2) is not [var from, var to]) return node;
        if (to < from) window.Fault("ends before it begins");
        _windows.Add((node, from, to));
        return node;
    }

    public IReadOnlyList<JsonArray> ReadAll(Fields fields) =>
        fields.Optional("time_windows")?.List(Read, max: MostWindows) ?? [];

    /// <summary>
    /// Fills in every window. Timestamps count from the midnight before the first. Among them, a
    /// window that opens at 0 is open from the start.
    /// </summary>
    /// <returns>The calendar that timestamps give the plan, or null.</returns>
    public JsonObject? Finish()
    {
        var origin = Origin();
        foreach (var (node, from, to) in _windows)
        {
            node.Add(Math.Max(0, from - origin) / VroomValues.SecondsPerMinute);
            node.Add((to - origin) / VroomValues.SecondsPerMinute);
        }

        if (origin == 0) return null;
        var start = $"{DateTime.UnixEpoch.AddSeconds(origin):yyyy-MM-dd}";
        return JsonObject.Create(Json.ToElement(new PlanCalendar(start, TimeUnit.Minute, "UTC")));
    }

    private double Origin()
    {
        if (!_windows.Exists(window => window.From >= FirstTimestamp)) return 0;
        var first = _windows.Min(window => window.From < FirstTimestamp ? window.To : window.From);
        return first < FirstTimestamp ? 0 : Math.Floor(first / SecondsPerDay) * SecondsPerDay;
    }
}
