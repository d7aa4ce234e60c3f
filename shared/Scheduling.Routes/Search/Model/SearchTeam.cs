using System.Runtime.CompilerServices;

namespace Replan.Scheduling.Routes;

/// <summary>
/// A team as the search sees it: from the end of its begun work on. Its prices are for a km and
/// for a period.
/// </summary>
internal sealed class SearchTeam
{
    /// <summary>Makes any plan that gets a stranded team home beat one that does not.</summary>
    private const double StrandedCost = 1e9;

    private const double LoadTolerance = Tolerances.Rounding;
    private const double Tolerance = RoutesSearchModel.Tolerance;

    public readonly int Index;

    /// <summary>
    /// The place of its last begun job, or its start. Travel is priced from here, even when it is
    /// <see cref="Away"/>.
    /// </summary>
    public readonly int Start;

    public readonly int End;

    /// <summary>The earliest that it can leave <see cref="Start"/>.</summary>
    public readonly double Ready;

    public readonly double ShiftEnd;
    public readonly double LatestReturn;
    public readonly double Capacity;
    public readonly double PerKm;
    public readonly double PerDriving;
    public readonly double PerOvertime;

    /// <summary>What its first job costs beyond travel and overtime.</summary>
    public readonly double FixedCost;

    public SearchTeam(
        int index,
        Team team,
        Brief<RoutesProblem> brief,
        TeamCommitments commitments,
        IReadOnlyList<Job> begun,
        TravelLookup travel,
        Roads roads)
    {
        Index = index;
        Source = team;
        Commitments = commitments;
        Outages = [.. brief.OutagesOf(team.Id)];
        Start = travel.IndexOf(team.Origin);
        End = travel.IndexOf(team.Destination);
        ShiftEnd = team.Shift[1];
        LatestReturn = team.LatestReturn + Tolerance;
        PerKm = team.CostPerKm;
        PerDriving = team.DrivingPerHour / brief.Problem.PeriodsPerHour;
        PerOvertime = team.OvertimePerHour / brief.Problem.PeriodsPerHour;
        Capacity = (team.Capacity ?? double.PositiveInfinity) + LoadTolerance;
        foreach (var job in begun)
        {
            var place = travel.IndexOf(job.Location);
            SunkCost += Price(roads.Between(Start, place).OrNothing);
            Start = place;
            Capacity -= job.Load;
        }

        var lastEnd = begun.Count > 0 ? commitments.Begun[^1].End : team.Shift[0];
        var breakSince = commitments.Break?.Start >= lastEnd - Tolerance ? commitments.Break : null;
        var rested = (breakSince?.End - breakSince?.Start) ?? 0;
        Away = commitments.Away is null ? null : travel.IndexOf(commitments.Away);
        Ready = Away is null ? commitments.FreeAt : lastEnd + rested;
        Break = commitments.Break is null ? team.Break : null;
        if (begun.Count == 0)
        {
            FixedCost = team.FixedCost;
            return;
        }

        var home = roads.Between(Start, End);
        var restEnd = rested > 0 ? breakSince?.End ?? 0 : 0;
        IdleReturn = Math.Max(lastEnd + home.OrNothing.Time + rested, restEnd);
        IdleBreak = BreakOnTheWayHome(lastEnd, brief.Now);
        if (IdleBreak is { } breakStart && Break is not null)
        {
            IdleReturn = Math.Max(IdleReturn, breakStart) + Break.Duration;
        }

        var isOver = lastEnd < brief.Now || brief.Situation.Completions.ContainsKey(begun[^1].Id);
        IsStranded = !isOver && (!home.HasRoad || IdleReturn > LatestReturn);
        IdleCost = Price(home.OrNothing) + Overtime(IdleReturn) + (IsStranded ? StrandedCost : 0);
        SunkCost += team.FixedCost;
    }

    public Team Source { get; }

    public string Id => Source.Id;

    public TeamCommitments Commitments { get; }

    /// <summary>The earliest that it can set off for another job.</summary>
    public double FreeAt => Commitments.FreeAt;

    /// <summary>Where it really is when it is free, if not at <see cref="Start"/>.</summary>
    public int? Away { get; }

    /// <summary>Null when it has none, or has taken it.</summary>
    public Break? Break { get; }

    public Outage[] Outages { get; }

    /// <summary>The cost of its begun work, which no plan can change.</summary>
    public double SunkCost { get; }

    /// <summary>What it costs if it is given no more jobs: the way home.</summary>
    public double IdleCost { get; }

    public double IdleReturn { get; }

    public double? IdleBreak { get; }

    /// <summary>Going straight home from its begun work breaks a rule.</summary>
    public bool IsStranded { get; }

    /// <summary>
    /// Only a <see cref="Timetable"/> can tell whether a route fits and what it costs. The checks
    /// that take constant time then give a bound.
    /// </summary>
    public bool NeedsTimetable { get; set; }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Price(Leg leg) => (leg.Km * PerKm) + (leg.Time * PerDriving);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Overtime(double back) => double.MaxNative(0, back - ShiftEnd) * PerOvertime;

    /// <summary>The part of the price of a job that does not depend on its time.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double AssignmentCost(SearchJob job) =>
        job.PublishedTeam >= 0 && job.PublishedTeam != Index ? job.MovePrice : 0;

    /// <summary>Whether swapping whole routes with the other team could gain nothing.</summary>
    public bool IsLike(SearchTeam other) =>
        (Start, End, Ready, ShiftEnd) == (other.Start, other.End, other.Ready, other.ShiftEnd)
        && (PerKm, PerDriving, PerOvertime) == (other.PerKm, other.PerDriving, other.PerOvertime)
        && (Capacity, FixedCost) == (other.Capacity, other.FixedCost)
        && Source.Skills.SequenceEqual(other.Source.Skills);

    private double? BreakOnTheWayHome(double lastEnd, double now)
    {
        if (Break is null || IdleReturn <= Source.BreakNeededAfter + Tolerance) return null;
        var start = Math.Max(lastEnd, Break.Window[0]);
        return lastEnd <= Break.Window[1] && start >= now ? start : null;
    }
}
