using System.Numerics;

namespace Replan.Scheduling.Routes;

/// <summary>For each set of jobs, a team's cheapest route through it.</summary>
internal sealed record BestRoutes(double[] Costs, int[] LastLabels);

/// <summary>
/// A labelling algorithm: extends partial routes job by job, and keeps for each set and last job
/// those that no other dominates.
/// </summary>
internal sealed class RouteLabelling(RoutesSearchModel model, int mostLabels, Budget budget)
{
    private const int None = -1;
    private const double Never = double.PositiveInfinity;
    private const double LeastGain = Tolerances.Rounding;
    private const double WorkPerLabel = 2e-4;
    private const int LabelsBetweenLooks = 256;

    private readonly int _size = model.Jobs.Length;
    private readonly List<Label> _labels = [];
    private readonly Timetable _timetable = new(model);
    private readonly int[] _tour = new int[model.Jobs.Length];

    /// <summary>Null when interrupted, or when there are too many labels.</summary>
    public BestRoutes? Solve(SearchTeam team)
    {
        var sets = 1 << _size;
        var best = new BestRoutes(new double[sets], new int[sets]);
        Array.Fill(best.Costs, Never);
        best.Costs[0] = team.IdleCost;

        // For each set and last job, the first of its labels.
        var heads = new int[sets * _size];
        Array.Fill(heads, None);
        var route = new Route(model.Jobs, team);
        var labelsBefore = _labels.Count;
        Extend(team, 0, None, heads);
        for (var state = _size; state < heads.Length; state++)
        {
            var set = state / _size;
            for (var label = heads[state]; label != None; label = _labels[label].Sibling)
            {
                if (_labels.Count > mostLabels) return null;
                if (label % LabelsBetweenLooks == 0 && budget.IsInterrupted) return null;
                Extend(team, set, label, heads);
                var cost = CostOfEnding(route, set, label, best.Costs[set]);
                if (cost >= best.Costs[set] - LeastGain) continue;
                best.Costs[set] = cost;
                best.LastLabels[set] = label;
            }
        }

        budget.Spend((_labels.Count - labelsBefore) * WorkPerLabel);
        return best;
    }

    /// <summary>Fills a tour with the jobs of the partial route that ends in a label.</summary>
    public void Trace(int label, Span<int> tour)
    {
        for (var at = tour.Length - 1; at >= 0; at--)
        {
            tour[at] = _labels[label].Job;
            label = _labels[label].Parent;
        }
    }

    private static bool IsPricedByLabels(SearchTeam team) =>
        !team.NeedsTimetable && !team.HasLimits;

    private bool HasUndelivered(int set)
    {
        for (var index = 0; index < _size; index++)
        {
            var pair = model.Jobs[index].Pair;
            if (pair >= 0 && Proof.Holds(set, index) && !Proof.Holds(set, pair)) return true;
        }

        return false;
    }

    /// <summary>The cost of going home from a label. It is exact only below the limit.</summary>
    private double CostOfEnding(Route route, int set, int index, double limit)
    {
        var team = route.Team;
        var label = _labels[index];
        var home = team.Roads.Between(model.Jobs[label.Job].Place, team.End);
        if (label.End + home.Time > team.LatestReturn || HasUndelivered(set)) return Never;
        var cost = label.Cost + team.Price(home) + team.Overtime(label.End + home.Time);

        // By a matrix, the way round by a reload may be the cheaper one.
        var isBounded = team.ReloadPlace is null || !team.Roads.HasMatrix;
        if ((isBounded && cost >= limit) || IsPricedByLabels(team)) return cost;
        var tour = _tour.AsSpan(0, BitOperations.PopCount((uint)set));
        Trace(index, tour);
        route.Set(tour);
        return route.Refresh(_timetable) == Route.NoFault ? route.Cost : Never;
    }

    private void Extend(SearchTeam team, int set, int parent, int[] heads)
    {
        var isFirst = parent == None;
        var last = isFirst
            ? new Label(None, None, None, team.Ready, team.FixedCost, 0)
            : _labels[parent];
        var place = isFirst ? team.Start : model.Jobs[last.Job].Place;
        var mayBeUrgent = isFirst || model.Jobs[last.Job].IsUrgent;
        for (var index = 0; index < _size; index++)
        {
            var job = model.Jobs[index];
            if (Proof.Holds(set, index) || !job.Suits(team)) continue;
            if (job.IsDelivery && !Proof.Holds(set, job.Pair)) continue;
            if ((job.IsUrgent && !mayBeUrgent) || last.Load + job.Load > team.Capacity) continue;
            var leg = team.Roads.Between(place, job.Place);
            var end = job.FirstStart(last.End + leg.Time) + job.Duration;
            if (end > team.LatestReturn) continue;
            var cost = last.Cost + team.Price(leg) + team.AssignmentCost(job);
            var label = new Label(index, parent, None, end, cost, last.Load + job.Load);
            var state = ((set | (1 << index)) * _size) + index;
            Add(label, ref heads[state], mayDominate: IsPricedByLabels(team));
        }
    }

    /// <param name="mayDominate">
    /// Whether a partial route that is neither later nor dearer than another is sure to be as good.
    /// </param>
    private void Add(Label label, ref int head, bool mayDominate)
    {
        var first = mayDominate ? head : None;
        for (var index = first; index != None; index = _labels[index].Sibling)
        {
            var rival = _labels[index];
            if (rival.End <= label.End && rival.Cost <= label.Cost) return;
            if (rival.End < label.End || rival.Cost < label.Cost) continue;
            _labels[index] = label with { Sibling = rival.Sibling };
            return;
        }

        _labels.Add(label with { Sibling = head });
        head = _labels.Count - 1;
    }

    /// <summary>
    /// A partial route that ends with a job. Its siblings have done the same set and end with the
    /// same job.
    /// </summary>
    private readonly record struct Label(
        int Job, int Parent, int Sibling, double End, double Cost, double Load);
}
