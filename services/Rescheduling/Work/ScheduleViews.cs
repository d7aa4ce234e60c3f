using Microsoft.Extensions.Caching.Memory;

namespace Replan.Rescheduling;

/// <summary>
/// Keeps the alerts and the agenda of the schedules that were read lately. Clients ask for the same
/// version many times while they wait for a solve, and one page asks for several parts of it.
/// </summary>
internal sealed class ScheduleViews : IDisposable
{
    private const int MostSchedules = 256;

    private static readonly MemoryCacheEntryOptions Lifetime = new()
    {
        Size = 1,
        SlidingExpiration = TimeSpan.FromMinutes(5),
    };

    private readonly MemoryCache _views = new(new MemoryCacheOptions { SizeLimit = MostSchedules });

    public IReadOnlyList<Alert> AlertsOf(Schedule schedule) => ViewsOf(schedule).Alerts.Value;

    public IReadOnlyList<AgendaItem> AgendaOf(Schedule schedule) => ViewsOf(schedule).Agenda.Value;

    public void Dispose() => _views.Dispose();

    /// <summary>Both follow from the reports and the published plan alone.</summary>
    private Views ViewsOf(Schedule schedule)
    {
        var id = schedule.State.Id;
        var input = schedule.State.LastInput;
        var known = _views.Get<Views>(id);
        if (known?.Input == input && known.Revision == schedule.Revision) return known;

        var views = new Views(
            input,
            schedule.Revision,
            new(() => Planner.AlertsOf(schedule.Scenario, schedule.BaselineHolding(0))),
            new(() => Agenda.Of(schedule)));
        return _views.Set(id, views, Lifetime);
    }

    private sealed record Views(
        Anchor Input,
        int Revision,
        Lazy<IReadOnlyList<Alert>> Alerts,
        Lazy<IReadOnlyList<AgendaItem>> Agenda);
}
