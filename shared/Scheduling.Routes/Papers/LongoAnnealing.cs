namespace Replan.Scheduling.Routes;

/// <summary>
/// The simulated annealing of Longo et al. A plan is a matrix with a row for each team. A row move swaps two of a team's jobs; a
/// column move hands a job to another team, as its last. One more row holds the jobs that are left out.
/// </summary>
internal sealed class LongoAnnealing
{
    private const double WorkPerMove = 1e-4;
    private const double WorkPerStop = 8e-6;

    private static readonly Parameter Alpha = Parameter.Number("alpha", "The share by which the temperature falls at each level", 0.003, 1e-5, 0.9);
    private static readonly Parameter Iterations = Parameter.Whole(
            "iterations", "Moves at each level; 0 spreads the levels over the whole budget", 30, 0, 1_000_000);
    private static readonly Parameter Lowest = Parameter.Number("lowest", "The last temperature, as a share of the first", 0.001, 1e-9, 0.9);
    private static readonly Parameter Memory = Parameter.Whole("memory", "It stops once this many levels in a row end at the same cost", 20, 2, 100_000);
    private static readonly Parameter RowShare = Parameter.Number("rowShare", "The share of moves that are row moves", 0.5, 0, 1);

    private readonly Solution _solution;
    private readonly Rng _rng;
    private readonly int[] _tour;

    private LongoAnnealing(Day day, Rng rng)
    {
        _solution = new Solution(day);
        _rng = rng;
        _tour = new int[day.Visits.Length];
    }

    public static Method Method { get; } = Method.Of<RoutesProblem>(
        "sa", "Longo's simulated annealing, with row and column moves", Solve, Alpha, Iterations, Lowest, Memory, RowShare);

    private static Outcome Solve(Brief<RoutesProblem> brief, SearchSettings settings)
    {
        var day = new Day(brief);
        var writer = new PlanWriter(day, settings.Budget);
        var drafts = new Draft[settings.Threads];
        settings.Budget.InParallel(
            settings.Threads, (index, budget) =>
                drafts[index] = new LongoAnnealing(day, new Rng(settings.Seed, index)).Run(settings, budget, writer));
        return writer.Conclude(drafts.Aggregate((a, b) => b.Score.Beats(a.Score) ? b : a));
    }

    private Draft Run(SearchSettings settings, Budget budget, PlanWriter writer)
    {
        Start(budget);
        var best = writer.Tell(_solution.ToDraft());
        var alpha = settings.Number(Alpha);
        var iterations = settings.Whole(Iterations);
        var rowShare = settings.Number(RowShare);
        var levels = _tour.Length == 0 ? 0 : (int)Math.Ceiling(Math.Log(settings.Number(Lowest)) / Math.Log(1 - alpha));
        var temperature = best.Score.Cost;
        var unchanged = 1;
        var memory = settings.Whole(Memory);
        for (var level = 0; level < levels && unchanged < memory && !budget.IsOver; level++)
        {
            var before = _solution.Score;
            var stretch = iterations > 0 ? budget : budget.Part(1.0 / (levels - level));
            for (var move = 0; iterations == 0 || move < iterations; move++)
            {
                var steps = _solution.Steps;
                var isAllowed = _rng.Chance(rowShare) ? SwapInRow() : MoveInColumn();
                var change = _solution.Change();
                var isAccepted = change.Harm < 0 || (change.Harm == 0 && Annealing.Accepts(change.Cost, temperature, _rng));
                if (isAllowed && isAccepted) _solution.Keep();
                else _solution.Undo();
                if (_solution.Score.Beats(best.Score)) best = writer.Tell(_solution.ToDraft());
                if (!stretch.Spend(WorkPerMove + ((_solution.Steps - steps) * WorkPerStop))) break;
            }

            unchanged = before.Beats(_solution.Score) || _solution.Score.Beats(before) ? 1 : unchanged + 1;
            temperature -= alpha * temperature;
        }

        return best;
    }

    /// <summary>
    /// The paper leaves the first plan open. Here each job, urgent and early ones first, goes last on a random team with room.
    /// </summary>
    private void Start(Budget budget)
    {
        var day = _solution.Day;
        _solution.Load(day.PublishedTours);
        var crews = Enumerable.Range(0, day.Crews.Length).ToArray();
        var waiting = Enumerable.Range(0, day.Visits.Length).Where(_solution.WasUnplaced)
            .OrderByDescending(visit => day.Visits[visit].Harm).ThenBy(visit => day.Visits[visit].Close).ToList();
        foreach (var visit in waiting.TakeWhile(_ => !budget.IsInterrupted))
        {
            _rng.Shuffle(crews.AsSpan());
            foreach (var crew in crews)
            {
                if (Append(visit, crew))
                {
                    _solution.Keep();
                    break;
                }

                _solution.Undo();
            }
        }
    }

    private bool SwapInRow()
    {
        if (_solution.Busy.Count == 0 || _solution.Routes[_solution.Busy.Pick(_rng)] is not { Count: > 1 } route) return false;
        var count = route.Read(1, route.Count, _tour);
        var first = _rng.Next(count);
        var second = (first + 1 + _rng.Next(count - 1)) % count;
        (_tour[first], _tour[second]) = (_tour[second], _tour[first]);
        _solution.Rewrite(route.Crew.Index, _tour.AsSpan(0, count));
        return _solution.Lifted.Count == 0;
    }

    private bool MoveInColumn()
    {
        var visit = _rng.Next(_tour.Length);
        var to = _rng.Next(_solution.Routes.Length + 1) - 1;
        var from = _solution.CrewOf[visit];
        if (from == to) return false;
        if (from >= 0)
        {
            _solution.Lift(from, _solution.Routes[from].PositionOf(visit), 1);
            _solution.Mend(from);
        }

        return to == Solution.Unplaced ? _solution.Lifted.Count == 1 : Append(visit, to);
    }

    /// <summary>Whether the visit fits, with nothing else pushed out.</summary>
    private bool Append(int visit, int crew)
    {
        var route = _solution.Routes[crew];
        if (!_solution.Day.Visits[visit].Suits(route.Crew) || route.Stops[route.Count].End > _solution.Day.Visits[visit].Close)
        {
            return false;
        }

        _solution.Force(visit, crew, route.Count);
        _solution.Mend(crew, visit);
        return _solution.Lifted.Count == 1 && _solution.CrewOf[visit] == crew;
    }
}
