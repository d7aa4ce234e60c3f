namespace Replan.Scheduling.Routes;

/// <summary>How far a team has got with one shift.</summary>
/// <param name="Begun">
/// The jobs and reloads that it has done, is doing or is driving to, in order. A new plan must keep
/// them.
/// </param>
/// <param name="Breaks">The breaks that have begun.</param>
/// <param name="Away">
/// Where it is, if not at its last job or its start: at a job that was taken from it, or back home.
/// </param>
/// <param name="FreeAt">The earliest that it can set off for another job.</param>
internal sealed record TeamCommitments(
    WorkShift Shift,
    IReadOnlyList<Assignment> Begun,
    IReadOnlyList<Assignment> Breaks,
    string? Away,
    double FreeAt)
{
    public bool HasTaken(ShiftBreak rest) => Breaks.Any(row => row.Task == rest.Task);
}
