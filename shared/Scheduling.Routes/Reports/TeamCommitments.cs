namespace Replan.Scheduling.Routes;

/// <summary>How far a team has got with its day.</summary>
/// <param name="Begun">
/// The jobs that it has done, is doing or is driving to, in order. A new plan must keep them.
/// </param>
/// <param name="Break">Its break, if that has begun.</param>
/// <param name="Away">
/// Where it is, if not at its last job or its start: at a job that was taken from it, or back home.
/// </param>
/// <param name="FreeAt">The earliest that it can set off for another job.</param>
internal sealed record TeamCommitments(
    IReadOnlyList<Assignment> Begun, Assignment? Break, string? Away, double FreeAt);
