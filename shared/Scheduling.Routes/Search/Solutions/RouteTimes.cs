namespace Replan.Scheduling.Routes;

/// <param name="Setup">The time that it takes before <paramref name="Start"/>.</param>
internal readonly record struct TimedJob(double Departure, double Start, double Setup = 0);

internal readonly record struct TimedBreak(ShiftBreak Rule, double Start);

/// <param name="Gap">The gap of the route in which it lies.</param>
internal readonly record struct TimedReload(int Gap, double Departure, double Start);

/// <summary>When a team does each thing on its route, in order.</summary>
internal sealed record RouteTimes(
    List<TimedJob> Jobs, List<TimedBreak> Breaks, List<TimedReload> Reloads);
