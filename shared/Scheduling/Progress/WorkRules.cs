namespace Replan.Scheduling;

/// <summary>
/// What <see cref="Progress"/> needs to know of a kind's work. As they stand, the rules suit tasks
/// that each have one row, keep their published length and get in no other's way. A kind overrides
/// only what is its own.
/// </summary>
public class WorkRules(Brief brief)
{
    /// <summary>
    /// Whether a reported follower proves that work happened, as opposed to only that it is over.
    /// </summary>
    public virtual bool FollowersAreProof => false;

    /// <summary>
    /// Whether started work ends when other work starts on what it holds, even before its time is
    /// up.
    /// </summary>
    public virtual bool EndsAtNextStart => false;

    /// <summary>
    /// The work that may have begun. Of two pieces that start together, the first listed goes
    /// first.
    /// </summary>
    public virtual IEnumerable<WorkItem> List() =>
        (brief.Published?.Assignments ?? []).Select(
            row => new WorkItem(row, Evidence.Of(brief.Situation, row.Task)));

    /// <summary>When the published plan has it begin.</summary>
    public virtual double BeginsAt(WorkItem work) => work.Row.BeginsAt;

    /// <summary>
    /// Its row if it starts then and there, and takes as long as the problem now says.
    /// </summary>
    public virtual Assignment Place(WorkItem work, string? resource, double start) =>
        Moved(work.Row, resource, start, work.Row.End - work.Row.Start);

    /// <summary>When it starts if it ends then and there.</summary>
    public virtual double StartFor(WorkItem work, string? resource, double end) =>
        Math.Max(0, end - (Place(work, resource, end).End - end));

    /// <summary>Started work that is not reported completed is taken to run no later.</summary>
    public virtual double LatestPresumedEnd(Assignment row) => double.PositiveInfinity;

    public virtual IEnumerable<Hold> Holds(Assignment row) => [];

    /// <summary>The work whose reported start shows that this had ended by then.</summary>
    public virtual IEnumerable<WorkItem> Followers(WorkItem work) => [];

    /// <summary>
    /// Each asset whose work must wait for another's, so that a delay passes to it.
    /// </summary>
    public virtual IEnumerable<(string Asset, string Awaited)> WaitsBetweenAssets() => [];

    /// <summary>The outage that stops work that is started or presumed.</summary>
    /// <param name="progress">Knows the work that has been settled so far.</param>
    public virtual Outage? OutageUnder(WorkStatus work, Assignment row, Progress progress) =>
        brief.OutageUnder(work.IsReported ? row with { SetupStart = null } : row);

    /// <summary>
    /// Whether an outage that was reported late shows that presumed work did not go as planned.
    /// </summary>
    public virtual bool IsRuledOutBy(Outage late, WorkItem work) =>
        late.Units is null
        && late.Resource == work.Row.Resource
        && late.Overlaps(work.Row.Start, work.Row.End);

    /// <summary>
    /// What stands of work that is stopped at a time; null when it must all be done again.
    /// </summary>
    public virtual Assignment? PartMade(Assignment row, double stoppedAt) => null;

    /// <summary>
    /// The kind's own reason why work cannot be presumed to have begun as <paramref name="row"/>.
    /// </summary>
    /// <param name="progress">
    /// Knows all reported work, and the presumed work that starts earlier.
    /// </param>
    public virtual Setback? Objection(WorkItem work, Assignment row, Progress progress) => null;

    /// <summary>The rows of the begun work, which comes in order of its start.</summary>
    public virtual IEnumerable<Assignment> RowsOf(IReadOnlyList<WorkStatus> begun) =>
        begun.Select(status => status.Row).OfType<Assignment>();

    /// <summary>
    /// The reported start of work, unless the work has been interrupted and planned again since.
    /// </summary>
    protected Actual? StandingStart(WorkItem work) => new Facts(brief, this).StandingStart(work);

    /// <summary>
    /// A row at another place and time, with what leads up to its start moved along.
    /// </summary>
    protected static Assignment Moved(Assignment row, string? resource, double start, double length)
    {
        // A published end that differs only by rounding stays, so that the row is not seen to
        // change.
        const double Rounding = Tolerances.Rule;
        var shift = start - row.Start;
        var isUnchanged = shift == 0 && Math.Abs(start + length - row.End) <= Rounding;
        var end = isUnchanged ? row.End : start + length;
        return row with
        {
            Resource = resource,
            Start = start,
            End = end,
            Arrive = Shifted(row.Arrive),
            Depart = Shifted(row.Depart),
            SetupStart = Shifted(row.SetupStart),
            Overrunning = null,
        };

        double? Shifted(double? time) =>
            shift == 0 || time is null ? time : Math.Max(0, time.Value + shift);
    }
}
