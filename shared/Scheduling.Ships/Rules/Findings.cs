namespace Replan.Scheduling.Ships;

/// <summary>A sound row of a plan, with the job that it is a pass of.</summary>
internal sealed record JobRow(Ship Ship, Job Job, Assignment Row)
{
    public Mode Mode => Job.Modes[Row.Mode ?? 0];
}

/// <summary>
/// What the rules on each ship's own rows found: the breaches, and the rows and stays that can be
/// counted.
/// </summary>
internal sealed class Findings
{
    public List<Violation> Violations { get; } = [];

    public List<Stay> Stays { get; } = [];

    public List<JobRow> Rows { get; } = [];

    /// <param name="violation">Null when the rule is kept.</param>
    public void Note(Violation? violation)
    {
        if (violation is not null) Violations.Add(violation);
    }
}
