namespace Replan.Scheduling.Routes;

/// <summary>
/// The simulated annealing of Longo et al. A plan is a matrix with a row for each team. A row move
/// swaps two of a team's jobs; a column move hands a job to another team, as its last. One more row
/// holds the jobs that are left out.
/// </summary>
internal sealed class LongoAnnealing(
    RoutesSearchModel model, SearchSettings settings, RoutesPlanWriter writer, Rng rng)
{
    private const double WorkPerMove = 1e-4;
    private const double WorkPerStep = 8e-6;

    private static readonly Parameter Alpha = Parameter.Number(
        "alpha", "The share by which the temperature falls at each level", 0.003, 1e-5, 0.9);

    private static readonly Parameter Iterations = Parameter.Whole(
        "iterations",
        "Moves at each level; 0 spreads the levels over the whole budget",
        30,
        0,
        1_000_000);

    private static readonly Parameter Lowest = Parameter.Number(
        "lowest", "The last temperature, as a share of the first", 0.001, 1e-9, 0.9);

    private static readonly Parameter Memory = Parameter.Whole(
        "memory", "It stops once this many levels in a row end at the same cost", 20, 2, 100_000);

    private static readonly Parameter RowShare = Parameter.Number(
        "rowShare", "The share of moves that are row moves", 0.5, 0, 1);

    private readonly RoutesSolution _solution = new(model);
    private readonly int[] _tour = new int[model.Jobs.Length];
    private readonly double _rowShare = settings.Number(RowShare);

    public static Method Method { get; } = Method.Of<RoutesProblem>(
        "sa",
        "Longo's simulated annealing, with row and column moves",
        Solve,
        Alpha,
        Iterations,
        Lowest,
        Memory,
        RowShare);

    private static Outcome Solve(Brief<RoutesProblem> brief, SearchSettings settings)
    {
        var model = RoutesSearchModelBuilder.Build(brief);
        if (model.Features.HasPairs || model.Features.HasGroups)
        {
            throw new BadInputException(
                "method",
                "sa moves one job at a time, so it takes no jobs with the fields with, after or "
                + "delivers; use the default method");
        }

        var writer = new RoutesPlanWriter(model, settings.Budget);
        var results = new Snapshot[settings.Threads];
        settings.Budget.InParallel(settings.Threads, (thread, budget) =>
        {
            var rng = new Rng(settings.Seed, thread);
            results[thread] = new LongoAnnealing(model, settings, writer, rng).Run(budget);
        });
        return writer.Conclude(Snapshot.BestOf(results));
    }

    private Snapshot Run(Budget budget)
    {
        Construct(budget);
        var best = _solution.ToSnapshot();
        writer.ReportProgress(best);
        var alpha = settings.Number(Alpha);
        var iterations = settings.Whole(Iterations);
        var memory = settings.Whole(Memory);
        var levels = (int)Math.Ceiling(Math.Log(settings.Number(Lowest)) / Math.Log(1 - alpha));
        if (model.Jobs.Length == 0) return best;
        var temperature = best.Score.Cost;
        var levelsUnchanged = 1;
        for (var level = 0; level < levels && levelsUnchanged < memory && !budget.IsOver; level++)
        {
            var before = _solution.Score;
            var stretch = iterations > 0 ? budget : budget.Part(1.0 / (levels - level));
            for (var move = 0; iterations == 0 || move < iterations; move++)
            {
                var steps = _solution.Steps;
                Move(temperature);
                if (_solution.Score.Beats(best.Score))
                {
                    best = _solution.ToSnapshot();
                    writer.ReportProgress(best);
                }

                if (!stretch.Spend(WorkPerMove + ((_solution.Steps - steps) * WorkPerStep))) break;
            }

            var hasChanged = before.Beats(_solution.Score) || _solution.Score.Beats(before);
            levelsUnchanged = hasChanged ? 1 : levelsUnchanged + 1;
            temperature -= alpha * temperature;
        }

        return best;
    }

    private void Move(double temperature)
    {
        var keepsRules = rng.Chance(_rowShare) ? TryRowMove() : TryColumnMove();
        var change = _solution.Change();
        var isAccepted = change.Harm == 0
            ? Annealing.Accepts(change.Cost, temperature, rng)
            : change.Harm < 0;
        if (keepsRules && isAccepted) _solution.Keep();
        else _solution.Undo();
    }

    /// <summary>
    /// The paper leaves the first plan open. Here each job, urgent and early ones first, goes last
    /// on a random team with room.
    /// </summary>
    private void Construct(Budget budget)
    {
        _solution.LoadPublished();
        var teams = Enumerable.Range(0, model.Teams.Length).ToArray();
        var waiting = Enumerable.Range(0, model.Jobs.Length)
            .Where(_solution.WasUnplaced)
            .OrderByDescending(job => model.Jobs[job].Harm)
            .ThenBy(job => model.Jobs[job].Close)
            .ToList();
        foreach (var job in waiting.TakeWhile(_ => !budget.IsInterrupted))
        {
            rng.Shuffle(teams.AsSpan());
            foreach (var team in teams)
            {
                if (TryAppend(job, team))
                {
                    _solution.Keep();
                    break;
                }

                _solution.Undo();
            }
        }
    }

    private bool TryRowMove()
    {
        if (_solution.Busy.Count == 0) return false;
        var route = _solution.Routes[_solution.Busy.Pick(rng)];
        if (route.Count < 2) return false;
        var count = route.Read(1, route.Count, _tour);
        var first = rng.Next(count);
        var second = (first + 1 + rng.Next(count - 1)) % count;
        (_tour[first], _tour[second]) = (_tour[second], _tour[first]);
        _solution.Rewrite(route.Team.Index, _tour.AsSpan(0, count));
        return _solution.Removed.Count == 0;
    }

    private bool TryColumnMove()
    {
        var job = rng.Next(model.Jobs.Length);
        var from = _solution.TeamOf[job];
        var to = rng.Between(RoutesSolution.Unplaced, model.Teams.Length - 1);
        if (from == to) return false;
        if (from >= 0) _solution.Remove(job);
        return to == RoutesSolution.Unplaced ? _solution.Removed.Count == 1 : TryAppend(job, to);
    }

    /// <summary>False unless the job fits with nothing else pushed out.</summary>
    private bool TryAppend(int index, int team)
    {
        var job = model.Jobs[index];
        var route = _solution.Routes[team];
        if (!job.Suits(route.Team) || route.Stops[route.Count].End > job.Close) return false;
        _solution.Force(index, team, route.Count);
        _solution.Repair(team, index);
        return _solution.Removed.Count == 1 && _solution.TeamOf[index] == team;
    }
}
