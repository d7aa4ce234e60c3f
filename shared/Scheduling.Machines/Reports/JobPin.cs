namespace Replan.Scheduling.Machines;

/// <summary>A pin as it bears on the parts of a job that have not begun.</summary>
/// <param name="Machine">Makes all of them.</param>
/// <param name="Start">Of the first of them.</param>
/// <param name="Parts">
/// For a pin that gave neither: the published parts, each of which keeps its machine and start.
/// </param>
internal sealed record JobPin(
    string Job, string Report, string? Machine, double? Start, IReadOnlyList<Assignment> Parts)
{
    public bool FixesEverything => Parts.Count > 0 || (Machine is not null && Start is not null);

    public bool Names(string machine) =>
        Machine == machine || Parts.Any(part => part.Resource == machine);
}
