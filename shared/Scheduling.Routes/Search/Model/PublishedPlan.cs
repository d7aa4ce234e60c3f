namespace Replan.Scheduling.Routes;

/// <summary>The team, by its index in the search, and the start that a job was given.</summary>
internal readonly record struct PublishedPlace(int Team, double Start);

/// <summary>Turns the published plan into a snapshot to start from.</summary>
internal static class PublishedPlan
{
    private const double Slack = 10 * RoutesSearchModel.Tolerance;

    /// <summary>A job whose published start no longer agrees with its group is left out.</summary>
    public static Snapshot Of(
        SearchJob[] jobs, int[] grouped, SearchTeam[] teams, List<PublishedPlace?> published)
    {
        List<PublishedPlace?> places = [.. published];
        foreach (var job in grouped.Where(job => !AgreesWithGroup(job))) places[job] = null;
        var byTeam = Enumerable.Range(0, jobs.Length)
            .OrderBy(job => places[job]?.Start)
            .ThenBy(job => jobs[job].Duration)
            .ToLookup(job => places[job]?.Team);
        var tours = Array.ConvertAll(teams, team => byTeam[team.Index].ToArray());
        var limits = Array.ConvertAll(grouped, job => StartLimits.Around(jobs, job, SpanOf));
        return new Snapshot(tours, default) { Limits = limits };

        TimeRange? SpanOf(int job) => places[job] is { } place
            ? new TimeRange(place.Start, place.Start + jobs[job].DurationFor(teams[place.Team]))
            : null;

        bool AgreesWithGroup(int job) =>
            places[job] is { } own
            && jobs[job].Predecessors.All(other => SpanOf(other)?.To <= own.Start + Slack)
            && jobs[job].Partners.All(other => places[other] is { } theirs
                && theirs.Team != own.Team
                && Math.Abs(theirs.Start - own.Start) <= Slack);
    }
}
