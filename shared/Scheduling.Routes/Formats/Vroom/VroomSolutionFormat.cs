using System.Text.Json;
using System.Text.Json.Nodes;

namespace Replan.Scheduling.Routes.Formats;

using Replan.Importing;

/// <summary>A plan in VROOM's output format, with a route for each shift of each team.</summary>
internal sealed class VroomSolutionFormat : IPlanFormat
{
    private static readonly JsonSerializerOptions Style = new(Json.Options)
    {
        PropertyNamingPolicy = JsonNamingPolicy.SnakeCaseLower,
    };

    public string Name => "vroom";

    public JsonObject Write(Problem problem, Plan plan) => Write((RoutesProblem)problem, plan);

    private static JsonObject Write(RoutesProblem problem, Plan plan)
    {
        var terms = new VroomTerms(problem);
        var routes = PlannedRoute.AllOf(problem, plan)
            .FindAll(route => route.Visits.Count > 0)
            .ConvertAll(route => RouteOf(route, terms));
        var planned = plan.Assignments.Select(row => row.Task).ToHashSet();
        var unassigned = problem.Jobs.Where(job => !planned.Contains(job.Id))
            .Select(terms.SubjectOf)
            .ToList();
        var summary = new VroomSummary(routes.Count, unassigned.Count)
        {
            Cost = routes.Sum(route => route.Cost),
            Setup = routes.Sum(route => route.Setup),
            Service = routes.Sum(route => route.Service),
            Duration = routes.Sum(route => route.Duration),
            WaitingTime = routes.Sum(route => route.WaitingTime),
            Priority = routes.Sum(route => route.Priority),
            Distance = terms.HasDistances ? routes.Sum(route => route.Distance) : null,
            Delivery = terms.Load(routes.Select(route => route.Delivery)),
            Pickup = terms.Load(routes.Select(route => route.Pickup)),
            Violations = Merged(routes.SelectMany(route => route.Violations)),
        };
        var solution = new VroomSolution(Code: 0, summary, unassigned, routes);
        return JsonSerializer.SerializeToNode(solution, Style)?.AsObject() ?? [];
    }

    private static VroomRoute RouteOf(PlannedRoute route, VroomTerms terms)
    {
        var steps = VroomSteps.Of(route, terms);
        var violations = steps.SelectMany(step => step.Violations).Concat(BreachesOf(route, terms));
        return terms.RouteOf(route.Team) with
        {
            Cost = VroomTerms.Whole(route.Cost),
            Setup = steps.Sum(step => step.Setup),
            Service = steps.Sum(step => step.Service),
            Duration = steps[^1].Duration,
            WaitingTime = steps.Sum(step => step.WaitingTime),
            Priority = route.Jobs.Sum(job => job.Priority),
            Distance = steps[^1].Distance,
            Delivery = terms.Load(route.Jobs.SelectMany(terms.DeliveredBy)),
            Pickup = terms.Load(route.Jobs.Select(job => job.Pickup)),
            Violations = Merged(violations),
            Steps = steps,
        };
    }

    private static IEnumerable<VroomViolation> BreachesOf(PlannedRoute route, VroomTerms terms)
    {
        const double Slack = Tolerances.Rule;
        var team = route.Team;
        if (route.Jobs.Count() > team.MaxJobs) yield return new("max_tasks");
        if (route.Driving > team.MaxDriving + Slack) yield return new("max_travel_time");
        if (route.Km > team.MaxDistance + Slack) yield return new("max_distance");
        var late = route.Back - route.Shift.LatestReturn;
        if (late > Slack) yield return new("delay", terms.Seconds(late));
    }

    /// <summary>One for each cause, with the sum of its durations.</summary>
    private static List<VroomViolation> Merged(IEnumerable<VroomViolation> violations) =>
    [
        .. violations.GroupBy(violation => violation.Cause).Select(same => same.Aggregate(
            (sum, next) => sum with { Duration = sum.Duration + next.Duration })),
    ];
}
