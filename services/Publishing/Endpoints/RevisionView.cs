namespace Replan.Publishing;

/// <summary>A revision as the API shows it.</summary>
internal sealed record RevisionView(
    Guid Schedule,
    int Revision,
    long BasedOn,
    Anchor Head,
    DateTimeOffset PublishedAt,
    string Name,
    string Kind,
    SolveStatus Status,
    IReadOnlyDictionary<string, double> Bounds,
    PlanCalendar? Calendar,
    Plan Plan)
{
    public static RevisionView Of(UnpackedRevision unpacked)
    {
        var (schedule, revision, plan) = unpacked;
        return new RevisionView(
            schedule.Id,
            revision.Number,
            revision.BasedOn,
            revision.Head,
            revision.PublishedAt,
            schedule.Name,
            schedule.Kind,
            revision.Status,
            revision.Bounds,
            schedule.Calendar,
            plan);
    }
}
