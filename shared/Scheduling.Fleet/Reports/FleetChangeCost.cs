namespace Replan.Scheduling.Fleet;

/// <summary>
/// What it weighs in a re-plan to move a task, and to keep an urgent one waiting instead.
/// </summary>
internal sealed class FleetChangeCost(Brief<FleetProblem> brief)
{
    private const int NearDays = 9;

    /// <summary>
    /// A move costs at least this share of the mean repair, where vehicles keep driving.
    /// </summary>
    private const double LeastShareOfRepair = 0.25;

    /// <summary>About what a day of lateness costs, in usual moves.</summary>
    private const int WeightOfLateDay = 10;

    /// <summary>So many more days of a broken vehicle's wait are worth the dearest move.</summary>
    private const int DaysOfWaiting = 6;

    /// <summary>
    /// So many days in the last half of a deadline's margin are worth the dearest move.
    /// </summary>
    private const int DaysOfMargin = 2;

    /// <summary>
    /// Where work takes whole days and late vehicles queue, one delay sets off many, and each day
    /// of it is priced at ten to forty usual moves. A booked day must outweigh several of those.
    /// </summary>
    private static readonly Steadiness InQueues = new(MostWeight: 400, NearTerm: NearDays);

    /// <summary>
    /// Where vehicles keep driving or work takes hours, a broken one must still go ahead within the
    /// day.
    /// </summary>
    private static readonly Steadiness Otherwise = new(MostWeight: 30, NearTerm: 14);

    private readonly bool _weighsDelays =
        brief.Published is not null
            && brief.Problem.NearTerm != 0
            && SteadinessOf(brief.Problem) == InQueues;

    private readonly HashSet<string> _brokenDown =
    [
        .. brief.Problem.Vehicles
        .Where(vehicle => vehicle.Components.Any(service => service.Broken))
            .Select(vehicle => vehicle.Id),
    ];

    /// <summary>
    /// A fleet's own files seldom price a visit or a day away, and its plan must be steady all the
    /// same.
    /// </summary>
    public static double DefaultFor(FleetProblem problem)
    {
        var least = problem.Waiting == Waiting.OnRoad
            ? LeastShareOfRepair * new PenaltyRates(problem).TypicalRepair
            : 1;
        return Math.Max(least, Math.Max(problem.CostPerDayAway, problem.MeanSetupCost));
    }

    public static Steadiness SteadinessOf(FleetProblem problem) =>
        problem.Waiting == Waiting.OnRoad || problem.Resolution.IsHours ? Otherwise : InQueues;

    /// <summary>
    /// A vehicle that has broken down is at the workshop anyway, so its work has no booking to
    /// upset.
    /// </summary>
    public int WeightOf(FleetTask task, Assignment published)
    {
        var weight = brief.MoveWeight(published);
        return _brokenDown.Contains(task.Vehicle.Id) ? Math.Min(1, weight) : weight;
    }

    /// <param name="origin">The plan's day of the search's day 0.</param>
    public DelayWeight? DelayWeightOf(FleetTask task, int today, int origin)
    {
        if (!_weighsDelays) return null;
        if (task.IsBrokenDown)
        {
            return new DelayWeight(today + 1 - origin, InQueues.MostWeight / DaysOfWaiting);
        }

        if (task.Deadline is { } deadline && brief.Problem.DeadlineMargin is > 0 and var margin)
        {
            var halfwayIntoMargin = deadline - ((margin + 1) / 2);
            return new DelayWeight(halfwayIntoMargin - origin, InQueues.MostWeight / DaysOfMargin);
        }

        // Waiting costs little, so work that finds no gap in the near term could otherwise be put
        // off for months.
        var nearTermEnd = today + NearDays;
        return task.LateAfter < nearTermEnd
            ? new DelayWeight(nearTermEnd - origin, WeightOfLateDay)
            : null;
    }
}

/// <summary>
/// Each day by which a new place for a task starts after a day weighs as so many moves. Without
/// that, the price of moving near work would keep a broken vehicle waiting, or use up the margin
/// before a deadline.
/// </summary>
internal readonly record struct DelayWeight(int After, int MovesPerDay);
