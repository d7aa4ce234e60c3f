using System.Numerics;

namespace Replan.Scheduling.Routes;

/// <summary>
/// The best plan of all, and for each set of visits the least cost of doing just those; infinite where no plan does.
/// </summary>
internal sealed record Proof(Draft Best, double[] Costs);

/// <summary>
/// Tries every way to share out the visits and every order, by dynamic programming over sets: first each crew's best route for
/// each set, then the best partition.
/// </summary>
internal sealed class Exact
{
    public const int MostVisits = 18;

    private const double Never = double.PositiveInfinity;
    private const double WorkPerLabel = 2e-4;
    private const double WorkPerStep = 1.5e-6;

    private readonly Day _day;
    private readonly int _size;
    private readonly int _sets;
    private readonly List<Label> _labels = [];
    private readonly Timetable _timetable;

    private Exact(Day day)
    {
        _day = day;
        _size = day.Visits.Length;
        _sets = 1 << day.Visits.Length;
        _timetable = new Timetable(day);
    }

    /// <summary>About how many steps the partition takes.</summary>
    public static double StepsFor(Day day) => day.Crews.Length * (Math.Pow(3, day.Visits.Length) + 1000);

    /// <summary>
    /// Null when interrupted, or when the partial routes of all crews would number more than <paramref name="mostLabels"/>.
    /// </summary>
    public static Proof? Solve(Day day, int mostLabels, Budget budget) => new Exact(day).Partition(mostLabels, budget);

    private Proof? Partition(int mostLabels, Budget budget)
    {
        var costs = new double[_sets];
        var next = new double[_sets];
        Array.Fill(costs, Never, 1, _sets - 1);
        var choices = new List<(int[] Share, int[] Ends)>();
        foreach (var crew in _day.Crews)
        {
            if (BestRoutes(crew, mostLabels, budget) is not var (own, ends)) return null;
            var share = new int[_sets];
            for (var set = 0; set < _sets; set++)
            {
                if (set % 256 == 0 && budget.IsInterrupted) return null;
                var least = costs[set] + own[0];
                for (var part = set; part > 0; part = (part - 1) & set)
                {
                    if (own[part] + costs[set ^ part] is var cost && cost < least - 1e-9)
                    {
                        least = cost;
                        share[set] = part;
                    }
                }

                next[set] = least;
            }

            budget.Spend(Math.Pow(3, _size) * WorkPerStep);
            (costs, next) = (next, costs);
            choices.Add((share, ends));
        }

        var (done, score) = BestSet(costs);
        var tours = new int[choices.Count][];
        for (var crew = tours.Length - 1; crew >= 0; crew--)
        {
            var part = choices[crew].Share[done];
            tours[crew] = new int[BitOperations.PopCount((uint)part)];
            Trace(choices[crew].Ends[part], tours[crew]);
            done ^= part;
        }

        return new Proof(new Draft(tours, score), costs);
    }

    private (int Set, Score Score) BestSet(double[] costs)
    {
        var best = (Set: 0, Score: new Score(long.MaxValue, 0));
        for (var set = 0; set < _sets; set++)
        {
            if (costs[set] == Never) continue;
            var score = new Score(0, costs[set]);
            for (var index = 0; index < _size; index++)
            {
                if ((set >> index & 1) == 0) score += new Score(_day.Visits[index].Harm, _day.Visits[index].SkipCost);
            }

            if (score.Beats(best.Score)) best = (set, score);
        }

        return best;
    }

    /// <summary>For each set, the cost of the crew's best route through it and the label that ends that route.</summary>
    private (double[] Costs, int[] Ends)? BestRoutes(Crew crew, int mostLabels, Budget budget)
    {
        var costs = new double[_sets];
        var ends = new int[_sets];
        var heads = new int[_sets * _size];
        Array.Fill(costs, Never);
        Array.Fill(heads, -1);
        costs[0] = crew.IdleCost;
        var route = new Route(_day, crew);
        var tour = new int[_size];
        var first = _labels.Count;
        Extend(crew, 0, -1, heads);
        for (var state = _size; state < heads.Length; state++)
        {
            var set = state / _size;
            for (var index = heads[state]; index >= 0; index = _labels[index].Sibling)
            {
                if (_labels.Count > mostLabels || (index % 256 == 0 && budget.IsInterrupted)) return null;
                Extend(crew, set, index, heads);
                var label = _labels[index];
                var home = _day.Roads.Between(_day.Visits[label.Visit].Place, crew.End);
                if (label.End + home.Time > crew.LatestReturn) continue;
                var cost = label.Cost + crew.Price(home) + crew.Overtime(label.End + home.Time);
                if (cost < costs[set] && crew.NeedsTimetable)
                {
                    var visits = tour.AsSpan(0, BitOperations.PopCount((uint)set));
                    Trace(index, visits);
                    route.Set(visits);
                    cost = route.Refresh(_timetable) == 0 ? route.Cost : Never;
                }

                if (cost < costs[set] - 1e-9)
                {
                    costs[set] = cost;
                    ends[set] = index;
                }
            }
        }

        budget.Spend((_labels.Count - first) * WorkPerLabel);
        return (costs, ends);
    }

    private void Extend(Crew crew, int set, int from, int[] heads)
    {
        var last = from < 0 ? new Label(-1, -1, -1, crew.Ready, crew.FixedCost, 0) : _labels[from];
        var (place, mayBeUrgent) = from < 0
            ? (crew.Start, true)
            : (_day.Visits[last.Visit].Place, _day.Visits[last.Visit].IsUrgent);
        for (var index = 0; index < _size; index++)
        {
            var visit = _day.Visits[index];
            if ((set >> index & 1) != 0 || !visit.Suits(crew) || (visit.IsUrgent && !mayBeUrgent)
                || last.Load + visit.Load > crew.Capacity)
            {
                continue;
            }

            var leg = _day.Roads.Between(place, visit.Place);
            var end = visit.FirstStart(last.End + leg.Time) + visit.Duration;
            if (end > crew.LatestReturn) continue;
            var label = new Label(
                index, from, -1, end, last.Cost + crew.Price(leg) + Day.Toll(visit, crew), last.Load + visit.Load);
            Add(label, ref heads[((set | (1 << index)) * _size) + index], mayCompare: !crew.NeedsTimetable);
        }
    }

    /// <param name="mayCompare">
    /// Whether a partial route that is neither later nor dearer than another is sure to be as good.
    /// </param>
    private void Add(Label label, ref int head, bool mayCompare)
    {
        for (var index = mayCompare ? head : -1; index >= 0; index = _labels[index].Sibling)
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

    private void Trace(int label, Span<int> tour)
    {
        for (var at = tour.Length - 1; at >= 0; at--)
        {
            tour[at] = _labels[label].Visit;
            label = _labels[label].Parent;
        }
    }

    /// <summary>
    /// A partial route that ends with a visit. Its siblings have done the same set and end with the same visit.
    /// </summary>
    private readonly record struct Label(int Visit, int Parent, int Sibling, double End, double Cost, double Load);
}
