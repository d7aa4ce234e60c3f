using System.Runtime.CompilerServices;

namespace Replan.Scheduling.Fleet;

/// <summary>An open task in the model's days.</summary>
/// <param name="Setup">That of any visit by its vehicle.</param>
internal sealed record SearchJob(
    FleetTask Task, int Due, VisitTerms Terms, WorkTable Repair, WorkTable Setup, Place? Published)
{
    public double PerLife { get; } = 1.0 / Task.Life;

    /// <summary>Present where its due day is only a predicted failure day.</summary>
    public FailureCurve? Risk { get; init; }

    /// <summary>That of the model.</summary>
    public double FailurePrice { get; init; }

    /// <summary>Each day of arrival after this one is late.</summary>
    public int LateAfter { get; init; } = Due;

    public double LateFactor { get; init; }

    /// <summary>What a day late costs on top, because the work has a deadline.</summary>
    public double Urgency { get; init; }

    /// <summary>Each day of work after this one costs <see cref="MarginRate"/>.</summary>
    public int MarginAfter { get; init; } = VisitTerms.Never;

    public double MarginRate { get; init; }

    /// <summary>
    /// How many times the price of a move it costs to leave <see cref="Published"/>; 0 without one.
    /// </summary>
    public int MoveWeight { get; init; }

    /// <summary>
    /// Null unless it is a re-plan in which this job must not be kept waiting for steadiness' sake.
    /// </summary>
    public DelayWeight? Delay { get; init; }

    /// <summary>The cost of each day late.</summary>
    public double LateRate(int workshop) =>
        (LateFactor * Repair.Worth[workshop] * PerLife) + Urgency;

    /// <summary>
    /// The repair, with the penalty and the price of failure for arriving on that day.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double CostAt(int workshop, double setupCost, int arrive)
    {
        var cost = Repair.Cost[workshop];
        var worth = Repair.Worth[workshop];
        if (Risk is not null)
        {
            var (lifeLost, failed) = Risk.On(arrive);
            cost += ((worth + setupCost) * lifeLost) + (FailurePrice * failed);
            if (arrive <= LateAfter) return cost;
        }
        else if (arrive <= Due)
        {
            return cost + (PerLife * ((worth + setupCost) * (Due - arrive)));
        }

        var daysLate = arrive - LateAfter;
        return cost + (PerLife * (LateFactor * worth * daysLate)) + (Urgency * daysLate);
    }

    /// <summary>The least that it costs on any day of arrival from one to another.</summary>
    public double LeastCost(int workshop, double setupCost, int first, int last)
    {
        var cheapest = Math.Max(first, Math.Min(Risk?.CertainFrom ?? Due, last));
        var least = CostAt(workshop, setupCost, cheapest);
        if (Risk is null) return least;
        for (var day = first; day < cheapest; day++)
        {
            least = Math.Min(least, CostAt(workshop, setupCost, day));
        }

        return least;
    }
}

/// <summary>Where a visit is, in the model's ticks.</summary>
internal readonly record struct Place(int Workshop, int Team, int Arrive, int Start);

/// <summary>What a task, or the setup of a visit, takes at each workshop.</summary>
/// <param name="Time">In working ticks; below 0 at a workshop that it cannot go to.</param>
internal sealed record WorkTable(int[] Time, double[] Cost)
{
    public int Longest { get; } = Time.Max();

    /// <summary>The cost that penalties are shares of.</summary>
    public double[] Worth { get; init; } = Cost;

    public WorkTable OnlyAt(int workshop) =>
        new([.. Time.Select((time, at) => at == workshop ? time : -1)], Cost) { Worth = Worth };
}
