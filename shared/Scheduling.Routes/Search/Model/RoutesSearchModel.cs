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

    /// <summary>The jobs that have not begun.</summary>
    public required SearchJob[] Jobs { get; init; }

    public required SearchTeam[] Teams { get; init; }

    public required Roads Roads { get; init; }

    /// <summary>0 in a first solve.</summary>
    public required double ChangeCost { get; init; }

    /// <summary>
    /// For each team, the jobs that the published plan gives it, in order. They may no longer fit.
    /// </summary>
    public required int[][] PublishedTours { get; init; }

    /// <summary>The drive from the first team's start: a rough measure of remoteness.</summary>
    public double DriveOutTo(SearchJob job) => Roads.Between(Teams[0].Start, job.Place).Time;
}
