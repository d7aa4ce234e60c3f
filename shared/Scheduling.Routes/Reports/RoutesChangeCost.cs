namespace Replan.Scheduling.Routes;

/// <summary>
/// The default price of moving a job in a re-plan: what a typical drive out to a job costs.
/// </summary>
internal static class RoutesChangeCost
{
    private const int JobsSampled = 200;

    public static double Of(RoutesProblem problem)
    {
        var travel = new TravelLookup(problem);
        var teams = problem.Teams.OrderBy(team => team.Id, IdOrder.Instance).ToList();
        var mean = problem.Jobs
            .OrderBy(job => job.Id, IdOrder.Instance)
            .Take(JobsSampled)
            .Select((job, index) => DriveOut(teams[index % teams.Count], job))
            .DefaultIfEmpty()
            .Average();
        return mean > 0 ? mean : 1;

        double DriveOut(Team team, Job job)
        {
            var leg = travel.Between(team, team.Origin ?? team.Destination, job.Location);
            return travel.PriceOf(team, leg.OrNothing);
        }
    }
}
