using System.Runtime.CompilerServices;

namespace Replan.Scheduling.Fleet;

/// <summary>
/// The open part of a fleet problem in dense numbers, with workshops and vehicles in id order. Day
/// 0 is now, or the day since which a vehicle has been waiting.
/// </summary>
internal sealed class FleetSearchModel(Brief<FleetProblem> brief, FleetCommitments commitments)
{
    /// <summary>The spare vehicles on a day with no demand.</summary>
    public const int NoDemand = int.MaxValue / 2;

    public Brief<FleetProblem> Brief { get; } = brief;

    public FleetCommitments Commitments { get; } = commitments;

    public Resolution Resolution { get; } = commitments.Resolution;

    public double CostPerTickAway { get; } =
        brief.Problem.CostPerDayAway / commitments.Resolution.TicksPerDay;

    /// <summary>
    /// The penalty, besides downtime, for standing at a workshop before the work starts.
    /// </summary>
    public double CostPerTickWaiting { get; } =
        commitments.Rates.Urgent / commitments.Resolution.TicksPerDay;

    /// <summary>The plan's day of the model's day 0.</summary>
    public required int Origin { get; init; }

    public required int Days { get; init; }

    /// <summary>
    /// What an expected failure weighs. The cheapest day of each group rests on it, so another
    /// price takes another model.
    /// </summary>
    public required double FailurePrice { get; init; }

    /// <summary>
    /// The part of a day in which some workshop works. Only then do vehicles compete for a demand.
    /// </summary>
    public required OpeningHours BusyHours { get; init; }

    public required SearchWorkshop[] Workshops { get; init; }

    public required Vehicle[] Vehicles { get; init; }

    /// <summary>By vehicle.</summary>
    public required List<SearchJob>[] Jobs { get; init; }

    /// <summary>By vehicle. Empty for those that an interrupted solve did not get to.</summary>
    public required GroupGraph[] Graphs { get; init; }

    /// <summary>By vehicle: two bundles that must share a visit and cannot.</summary>
    public required (JobGroup A, JobGroup B)?[] Inseparable { get; init; }

    /// <summary>
    /// By vehicle: the number of its first bundle among those of the whole fleet.
    /// </summary>
    public required int[] FirstBundle { get; init; }

    /// <summary>The cost of begun work, and the shortfall that no plan can avoid.</summary>
    public required FleetCosts Begun { get; init; }

    /// <summary>
    /// By selection, then day: the vehicle-ticks of <see cref="BusyHours"/> that its demands can
    /// spare.
    /// </summary>
    public required int[][] Spare { get; init; }

    /// <summary>By selection; empty in a whole-day fleet.</summary>
    public required SpareMinutes[] SpareMinutes { get; init; }

    public required Duty[] Duties { get; init; }

    /// <summary>By vehicle: its index in <see cref="Duties"/>.</summary>
    public required int[] DutyIndex { get; init; }

    /// <summary>Every vehicle with open work has its graph.</summary>
    public required bool IsWhole { get; init; }

    public int Bundles => FirstBundle[^1];

    public bool HasUncertainJobs => Jobs.Any(jobs => jobs.Exists(job => job.Risk is not null));

    /// <summary>In all the graphs: the size of one pass over the fleet.</summary>
    public long Offers => Graphs.Sum(graph => (long)graph.Offers);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public JobGroup GroupOf(in Booking booking) => Graphs[booking.Vehicle].Groups[booking.Group];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Duty DutyOf(int vehicle) => Duties[DutyIndex[vehicle]];

    public string Describe(int tick) => Brief.Describe(TimeOf(tick));

    /// <summary>The plan's time of one of the model's ticks.</summary>
    public double TimeOf(int tick) => Resolution.ToDays(Resolution.StartOf(Origin) + tick);

    /// <summary>An objective of the whole plan, begun work included.</summary>
    public double ValueOf(string objective, in Score score) =>
        Begun.Objectives[objective] + objective switch
        {
            FleetCosts.Cost => score.Cost,
            FleetCosts.Workload => Resolution.ToDays(score.Away),
            FleetCosts.Shortfall => Resolution.ToDays(score.Shortfall),
            FleetCosts.Failures => score.Failures,
            _ => score.Cost + (CostPerTickAway * score.Away)
                + ((Brief.Problem.FailureCost ?? 0) * score.Failures),
        };

    /// <summary>
    /// A visit's setup, repairs and penalties, and its failures at their price: all but its
    /// downtime.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double CostOf(in Booking visit)
    {
        var group = GroupOf(visit);
        return CostOf(visit, group, group.OfferAt(visit.Workshop));
    }

    /// <summary>The same, where the visit's group and offer are at hand.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double CostOf(in Booking visit, JobGroup group, in Offer offer)
    {
        var lastDay = Resolution.DayOf(Math.Max(visit.Start, visit.End - 1));
        var work = group.CostAt(offer, Resolution.DayOf(visit.Arrive));
        var waiting = CostPerTickWaiting * (visit.Start - visit.Arrive);
        var overnight = lastDay > Resolution.DayOf(visit.Start)
            ? CostOfCarryingOver(group.Terms, visit.Workshop, visit.Length)
            : 0;
        return work + waiting + overnight + group.MarginCost(lastDay);
    }

    /// <summary>Fills in a visit's cost and its expected failures.</summary>
    public void Appraise(ref Booking visit)
    {
        visit.Failures = GroupOf(visit).FailuresAt(Resolution.DayOf(visit.Arrive));
        visit.Cost = CostOf(visit) - (FailurePrice * visit.Failures);
    }

    /// <summary>
    /// The penalty for keeping a vehicle that could drive overnight, for work that would fit in one
    /// day.
    /// </summary>
    public double CostOfCarryingOver(in VisitTerms terms, int workshop, int length) =>
        terms.HasArrived || length > Workshops[workshop].Hours.Length
            ? 0
            : Commitments.Rates.Urgent;
}

/// <summary>
/// The demands that a vehicle counts towards, on the days [From, Until) on which it is in the
/// fleet.
/// </summary>
internal sealed record Duty(int[] Selections, int From, int Until);

/// <summary>
/// How many more vehicles can be away during the model's ticks [From, To) before a demand is
/// missed.
/// </summary>
internal readonly record struct SpareLevel(int From, int To, int Spare);
