namespace Replan.Scheduling.Fleet;

/// <summary>
/// The sums that a solution is judged by, over its open work. Away and shortfall are in
/// vehicle-ticks.
/// </summary>
internal record struct Score(
    double Cost, double Failures, long Away, long Shortfall, long Moves, long Harm);
