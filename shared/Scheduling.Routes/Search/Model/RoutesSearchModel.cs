namespace Replan.Scheduling.Routes;

/// <summary>
/// What is left to plan, in dense numbers that all methods share. Jobs and teams are in the order
/// of their ids, so that the order of the document does not matter.
/// </summary>
internal sealed class RoutesSearchModel
{
    /// <summary>By how much a time may pass its limit through rounding.</summary>
    public const double Tolerance = Tolerances.Search;

    public required Brief<RoutesProblem> Brief { get; init; }

    public required RoutesCommitments Commitments { get; init; }

    public required Features Features { get; init; }

    /// <summary>The jobs that have not begun.</summary>
    public required SearchJob[] Jobs { get; init; }

    /// <summary>One for each shift of each team that the search may use.</summary>
    public required SearchTeam[] Teams { get; init; }

    /// <summary>Whether there are later shifts than those in <see cref="Teams"/>.</summary>
    public required bool HasMoreShifts { get; init; }

    /// <summary>Those by which nearness is judged. A team drives on its own.</summary>
    public required Roads Roads { get; init; }

    /// <summary>0 in a first solve.</summary>
    public required double ChangeCost { get; init; }

    /// <summary>The cost of begun work, which no plan can change.</summary>
    public required double SunkCost { get; init; }

    /// <summary>
    /// The jobs that are in a <see cref="JobGroup"/>, each after those it follows.
    /// </summary>
    public required int[] GroupedJobs { get; init; }

    /// <summary>The published plan, or the initial routes. Its jobs may no longer fit.</summary>
    public required Snapshot Published { get; init; }

    /// <summary>Whether there are many jobs, and choosing among them is the task.</summary>
    public required bool IsMostlyOptional { get; init; }

    /// <summary>Of a mixed fleet; otherwise none.</summary>
    public required SearchTeam[][] VehicleTypes { get; init; }

    /// <summary>
    /// Whether more than windows and one capacity packs the routes. Good plans then lie further
    /// apart, and the search takes larger steps.
    /// </summary>
    public bool IsRugged => !Features.IsBasic || VehicleTypes.Length > 0 || IsMostlyOptional;

    /// <summary>Whether a way round may beat a direct road.</summary>
    public bool HasMatrix => Teams.Any(team => team.Roads.HasMatrix);

    /// <summary>The drive from the first team's start: a rough measure of remoteness.</summary>
    public double DriveOutTo(SearchJob job) => Roads.Between(Teams[0].Start, job.Place).Time;

    /// <summary>
    /// The jobs for one solution. It has its own copies of grouped jobs, whose limits it changes.
    /// </summary>
    public SearchJob[] CopyJobs() => GroupedJobs.Length == 0
        ? Jobs
        : Array.ConvertAll(Jobs, job => job.Group is null ? job : job.Copy());
}
