using System.Numerics;

namespace Replan.Scheduling.Routes;

/// <summary>
/// Tries every way to share out the jobs, by dynamic programming over sets: first each team's best
/// route for each set, then the best partition.
/// </summary>
internal sealed class SetPartitioning(RoutesSearchModel model, int mostLabels, Budget budget)
{
    public const int MostJobs = 18;

    private const double Never = double.PositiveInfinity;
    private const double LeastGain = Tolerances.Rounding;
    private const double WorkPerStep = 1.5e-6;
    private const int StepsPerTeam = 1000;
    private const int SetsBetweenLooks = 256;

    private readonly int _sets = 1 << model.Jobs.Length;
    private readonly RouteLabelling _labelling = new(model, mostLabels, budget);

    /// <summary>About how many steps the partition takes.</summary>
    public static double StepsFor(RoutesSearchModel model) =>
        model.Teams.Length * (Math.Pow(3, model.Jobs.Length) + StepsPerTeam);

    /// <summary>
    /// Null when interrupted, or when the partial routes of all teams would number more than
    /// <paramref name="mostLabels"/>.
    /// </summary>
    public static Proof? Solve(RoutesSearchModel model, int mostLabels, Budget budget) =>
        new SetPartitioning(model, mostLabels, budget).Solve();

    /// <summary>The best part of a set to give to one more team, and the set's cost then.</summary>
    private static (int Part, double Cost) BestPart(int set, double[] own, double[] others)
    {
        var best = 0;
        var least = others[set] + own[0];
        for (var part = set; part > 0; part = (part - 1) & set)
        {
            var cost = own[part] + others[set ^ part];
            if (cost >= least - LeastGain) continue;
            least = cost;
            best = part;
        }

        return (best, least);
    }

    private Proof? Solve()
    {
        // What each set costs when it is shared among the teams so far.
        var costs = new double[_sets];
        var next = new double[_sets];
        Array.Fill(costs, Never, 1, _sets - 1);
        var choices = new List<(int[] Parts, BestRoutes Routes)>();
        foreach (var team in model.Teams)
        {
            if (_labelling.Solve(team) is not { } routes) return null;
            var parts = new int[_sets];
            for (var set = 0; set < _sets; set++)
            {
                if (set % SetsBetweenLooks == 0 && budget.IsInterrupted) return null;
                (parts[set], next[set]) = BestPart(set, routes.Costs, costs);
            }

            budget.Spend(Math.Pow(3, model.Jobs.Length) * WorkPerStep);
            (costs, next) = (next, costs);
            choices.Add((parts, routes));
        }

        var (done, score) = BestSet(costs);
        var tours = new int[choices.Count][];
        for (var team = tours.Length - 1; team >= 0; team--)
        {
            var part = choices[team].Parts[done];
            tours[team] = new int[BitOperations.PopCount((uint)part)];
            _labelling.Trace(choices[team].Routes.LastLabels[part], tours[team]);
            done ^= part;
        }

        return new Proof(new Snapshot(tours, score), costs);
    }

    /// <summary>The set of jobs that is best to do, counting what leaving out costs.</summary>
    private (int Set, Score Score) BestSet(double[] costs)
    {
        var best = (Set: 0, Score: new Score(long.MaxValue, 0));
        for (var set = 0; set < _sets; set++)
        {
            if (costs[set] == Never) continue;
            var score = Proof.ScoreOf(model, set, costs[set]);
            if (score.Beats(best.Score)) best = (set, score);
        }

        return best;
    }
}
