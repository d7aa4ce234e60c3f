namespace Replan.Rescheduling;

/// <summary>A schedule's entry in the list.</summary>
internal sealed record ScheduleSummary(
    Guid Id, string Name, string Kind, ScheduleStatus Status, long Version, int? Revision,
    int Reports,
    DateTimeOffset OpenedAt, DateTimeOffset UpdatedAt, bool Archived)
{
    public static ScheduleSummary Of(ScheduleState it) => new(
        it.Id, it.Name, it.Kind, it.Status, it.Head.Version, it.Published?.Revision, it.Reports,
        it.OpenedAt, it.UpdatedAt, it.ArchivedAt is not null);
}
