using System.Runtime.CompilerServices;

namespace Replan.Scheduling.Routes;

/// <summary>A team as the search sees it: from the end of its begun work on. Its prices are for a km and for a period.</summary>
internal sealed class Crew
{
    /// <summary>Makes any plan that brings a stranded team home better than one that does not.</summary>
    private const double StrandedCost = 1e9;

    public readonly int Index;

    /// <summary>
    /// Its last begun job's place, or its start. Travel is priced from here, even when it is <see cref="Away"/>.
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

    public Crew(
        int index, Team team, Brief<RoutesProblem> brief, Standing standing, IReadOnlyList<Job> begun, Atlas atlas, Roads roads)
    {
        Index = index;
        Team = team;
        Standing = standing;
        Outages = [.. brief.OutagesOf(team.Id)];
        Start = atlas.IndexOf(team.Origin);
        End = atlas.IndexOf(team.Destination);
        ShiftEnd = team.Shift[1];
        LatestReturn = team.LatestReturn + Day.Tolerance;
        var perHour = brief.Problem.PeriodsPerHour;
        PerKm = team.CostPerKm;
        PerDriving = team.DrivingPerHour / perHour;
        PerOvertime = team.OvertimePerHour / perHour;
        Capacity = (team.Capacity ?? double.PositiveInfinity) + 1e-9;
        foreach (var job in begun)
        {
            var place = atlas.IndexOf(job.Location);
            SunkCost = SunkCost + Price(roads.Between(Start, place).OrNothing);
            Start = place;
            Capacity = Capacity - job.Load;
        }

        var lastEnd = begun.Count > 0 ? standing.Begun[^1].End : team.Shift[0];
        var restSince = standing.Break is { } rest && rest.Start >= lastEnd - Day.Tolerance ? rest.End - rest.Start : 0;
        Away = standing.Away is null ? null : atlas.IndexOf(standing.Away);
        Ready = Away is null ? standing.FreeAt : lastEnd + restSince;
        Break = standing.Break is null ? team.Break : null;
        if (begun.Count == 0)
        {
            FixedCost = team.FixedCost;
            return;
        }

        var home = roads.Between(Start, End);
        IdleReturn = Math.Max(lastEnd + home.OrNothing.Time + restSince, restSince > 0 ? standing.Break?.End ?? 0 : 0);
        if (Break is { Window: var window } && IdleReturn > team.BreakNeededAfter + Day.Tolerance
            && lastEnd <= window[1] && Math.Max(lastEnd, window[0]) is var restAt && restAt >= brief.Now)
        {
            IdleBreak = restAt;
            IdleReturn = Math.Max(IdleReturn, restAt) + Break.Duration;
        }

        var isHistory = lastEnd < brief.Now || brief.Situation.Completions.ContainsKey(begun[^1].Id);
        IsStranded = !isHistory && (!home.HasRoad || IdleReturn > LatestReturn);
        IdleCost = Price(home.OrNothing) + Overtime(IdleReturn) + (IsStranded ? StrandedCost : 0);
        SunkCost += team.FixedCost;
    }

    public Team Team { get; }

    public Standing Standing { get; }

    /// <summary>Where it really is at <see cref="Standing.FreeAt"/>, if not at <see cref="Start"/>.</summary>
    public int? Away { get; }

    /// <summary>Null when it has none, or has taken it.</summary>
    public Break? Break { get; }

    public Outage[] Outages { get; }

    /// <summary>The cost of its begun work, which no plan can change.</summary>
    public double SunkCost { get; }

    /// <summary>What it costs if it is given no more jobs: the way home from its begun work.</summary>
    public double IdleCost { get; }

    public double IdleReturn { get; }

    public double? IdleBreak { get; }

    /// <summary>Going straight home from its begun work breaks a rule.</summary>
    public bool IsStranded { get; }

    /// <summary>
    /// Only a <see cref="Timetable"/> can tell whether a route fits and what it costs; the quick checks give a bound.
    /// </summary>
    public bool NeedsTimetable { get; set; }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Price(Leg leg) => (leg.Km * PerKm) + (leg.Time * PerDriving);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Overtime(double back) => double.MaxNative(0, back - ShiftEnd) * PerOvertime;
}
