namespace Replan.Scheduling.Routes;

/// <summary>When a team sets off for and starts each job of its route, and takes a break.</summary>
internal sealed record RouteTimes(double[] Starts, double[] Departures, double? BreakStart);
