namespace Replan.Rescheduling;

internal static class ReadAgenda
{
    public static void Map(RouteGroupBuilder schedules) =>
        schedules.MapGet("/{scheduleId:guid}/agenda", HandleAsync)
            .Needs(Role.Viewer)
            .WithSummary("The work of a span, with its due times and states")
            .WithDescription(
                "`from` and `to` are periods or dates; a date in `to` is the last day. "
                + "`resource` is a resource or a group. "
                + "`open=true` leaves out what is done, `startsFrom` what starts sooner, "
                + "`endsBy` what ends later, and `dueBefore` what is due then or later.");

    private static async Task<Page<AgendaItem>> HandleAsync(
        Guid scheduleId,
        string? from,
        string? to,
        string? resource,
        string? asset,
        string? dueBefore,
        string? startsFrom,
        string? endsBy,
        bool? open,
        [AsParameters] Paging paging,
        Schedules schedules,
        ScheduleViews views,
        CancellationToken cancel)
    {
        var schedule = await schedules.LoadAsync(scheduleId, cancel);
        var calendar = schedule.Scenario.Problem.Calendar;
        var first = QueryParameters.ReadTime(nameof(from), from, calendar);
        var last = QueryParameters.ReadEnd(nameof(to), to, calendar);
        if (last < first) throw Refusal.BadParameter(nameof(to), "must not be before from");

        IEnumerable<AgendaItem> items = views.AgendaOf(schedule);
        if ((first ?? last) is not null) items = items.Where(item => item.Overlaps(first, last));
        if (open == true) items = items.Where(item => item.State != WorkState.Done);
        if (!string.IsNullOrEmpty(asset)) items = items.Where(item => item.Asset == asset);
        if (!string.IsNullOrEmpty(resource))
        {
            var members = MembersOf(resource, schedule.Scenario);
            items = items.Where(item =>
                members.Contains(item.Resource ?? "") || members.Contains(item.Worker ?? ""));
        }

        if (QueryParameters.ReadTime(nameof(startsFrom), startsFrom, calendar) is { } earliest)
        {
            items = items.Where(item => item.Start >= earliest - Assignment.Tolerance);
        }

        if (QueryParameters.ReadEnd(nameof(endsBy), endsBy, calendar) is { } latest)
        {
            items = items.Where(item => item.End <= latest + Assignment.Tolerance);
        }

        if (QueryParameters.ReadTime(nameof(dueBefore), dueBefore, calendar) is { } due)
        {
            items = items.Where(item => item.Due < due - Assignment.Tolerance)
                .OrderBy(item => item.Due);
        }

        return paging.Of([.. items], Limits.PageSize);
    }

    private static HashSet<string> MembersOf(string resource, Scenario scenario)
    {
        var members = scenario.Outline.MembersOf(resource).Select(member => member.Id).ToHashSet();
        if (members.Count > 0) return members;
        throw Refusal.NotFound($"resource \"{resource}\"", nameof(resource));
    }
}
