namespace Replan.Scheduling.Routes;

/// <summary>How a team with begun work ends its shift if it is given no more jobs.</summary>
internal sealed class WayHome
{
    private const double Tolerance = RoutesSearchModel.Tolerance;

    /// <param name="rested">The length of the breaks that it has taken since its last job.</param>
    public WayHome(SearchTeam team, Brief brief, double rested)
    {
        var last = team.Commitments.Begun[^1];
        Leg = team.Roads.Between(team.Start, team.End);
        var free = rested > 0 ? team.Commitments.Breaks[^1].End : last.End;
        Back = Math.Max(last.End + Leg.OrNothing.Time + rested, free);

        // The checker insists only on a team's one plain break. Others are kept where they fit.
        var isInsisted = team.Source.Break is { Windows: null, MaxLoad: null };
        foreach (var rest in team.Breaks.Where(rest => rest.Rule.MaxLoad is null))
        {
            var window = rest.Windows.Cast<TimeRange?>().FirstOrDefault(span => span?.To >= free);
            if (window is null || Back <= rest.NeededAfter + Tolerance) continue;
            var start = Math.Max(free, window.Value.From);
            var back = Math.Max(Back, start) + rest.Duration;
            if (start < brief.Now || (!isInsisted && back > team.Shift.LatestReturn)) continue;
            Breaks.Add(new TimedBreak(rest, start));
            free = start + rest.Duration;
            Back = back;
        }

        var isOver = last.End < brief.Now || brief.Situation.Completions.ContainsKey(last.Task);
        IsStranded = !isOver && (!Leg.HasRoad || Back > team.Shift.LatestReturn + Tolerance);
    }

    public Leg Leg { get; }

    public double Back { get; }

    public List<TimedBreak> Breaks { get; } = [];

    /// <summary>Going straight home breaks a rule.</summary>
    public bool IsStranded { get; }
}
