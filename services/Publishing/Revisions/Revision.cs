using System.Text.Json.Serialization;

namespace Replan.Publishing;

/// <summary>
/// How far a schedule's revisions have been copied, and what it takes to present them.
/// </summary>
/// <param name="WholeAt">The newest step that is stored whole.</param>
/// <param name="Step">
/// That of the newest revision. Release 0.1.0 stored none, as it equalled the revision.
/// </param>
internal sealed record PublishedSchedule(
    Guid Id, string Name, string Kind, PlanCalendar? Calendar, IReadOnlyList<Resource> Resources,
    int Revision, long Version, int WholeAt, int? Step = null);

/// <summary>A revision without its rows.</summary>
/// <param name="Head">
/// The event that published it, whose hash stands for the whole history up to then.
/// </param>
/// <param name="WholeAt">The step from which its plan is unpacked.</param>
internal sealed record Revision(
    string Id, Guid Schedule, int Number, long BasedOn, Anchor Head, DateTimeOffset PublishedAt,
    SolveStatus Status, IReadOnlyDictionary<string, double> Bounds,
    IReadOnlyDictionary<string, double> Objectives, int Moved, int Changes,
    int WholeAt)
{
    /// <summary>How many revisions up to this one were the plan before them again.</summary>
    public int? Repeats { get; init; }

    /// <summary>
    /// The number of its <see cref="RevisionPlan"/>. A revision that changes nothing shares the one
    /// before.
    /// </summary>
    [JsonIgnore]
    public int Step => Number - (Repeats ?? 0);

    public static string IdOf(Guid schedule, int number) => $"{schedule}/{number}";

    public RevisionSummary Summary() =>
        new(Number, BasedOn, Head, PublishedAt, Status, Objectives, Moved, Changes);
}

/// <summary>One step from plan to plan.</summary>
/// <param name="Packed">A <see cref="PackedPlan"/> as JSON text.</param>
internal sealed record RevisionPlan(string Id, string Packed);

internal sealed record RevisionSummary(
    int Revision, long BasedOn, Anchor Head, DateTimeOffset PublishedAt, SolveStatus Status,
    IReadOnlyDictionary<string, double> Objectives, int Moved, int Changes);
