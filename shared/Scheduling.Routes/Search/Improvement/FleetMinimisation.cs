using System.Runtime.CompilerServices;

namespace Replan.Scheduling.Routes;

/// <summary>
/// Looks for a plan with fewer routes, after Christiaens and Vanden Berghe. It empties a route, and
/// then ruins and recreates the others until they hold its jobs too. Jobs that have been left out
/// often count for more, so that they come to displace easy ones.
/// </summary>
internal sealed class FleetMinimisation
{
    /// <summary>It is worth a phase of its own if a team costs this many routes' travel.</summary>
    private const double LeastFixedCostRatio = 3;

    /// <summary>The most of the budget that it takes.</summary>
    private const double MostShare = 0.65;

    /// <summary>It gives up on one route fewer after this share of its own time.</summary>
    private const double PatienceShare = 0.55;

    private const int MostMissingTaken = 6;
    private const double MissingSeedShare = 0.5;
    private const double ForceShare = 0.1;
    private const double ExchangeShare = 0.1;

    private readonly RoutesSolution _solution;
    private readonly Rng _rng;
    private readonly StringRemoval _removal;
    private readonly ForcedInsertion _forced;
    private readonly TailExchange _exchange;
    private readonly GreedyInsertion _greedy;
    private readonly long[] _absences;

    private FleetMinimisation(
        RoutesSearchModel model, Neighbours neighbours, RoutesSearchSettings settings, Rng rng)
    {
        _solution = new RoutesSolution(model);
        _rng = rng;
        var cheapest = new CheapestInsertion(_solution, neighbours, rng, settings.Blink);
        _removal = new StringRemoval(_solution, neighbours, settings, rng);
        _forced = new ForcedInsertion(_solution, neighbours, cheapest, rng);
        _exchange = new TailExchange(_solution, neighbours, settings, rng);
        _greedy = new GreedyInsertion(_solution, neighbours, cheapest, rng);
        _absences = new long[model.Jobs.Length];
    }

    public static bool IsWorthwhile(RoutesSolution solution)
    {
        var used = Array.FindAll(solution.Routes, route => route.Count > 0);
        if (used.Length < 2 || solution.Score.Harm > 0 || solution.Skipped.Count > 0) return false;
        var travel = used.Average(route => route.Cost - route.Team.FixedCost);
        return used.All(route => route.Team.FixedCost > LeastFixedCostRatio * travel);
    }

    /// <summary>The threads search on their own, and the best result is taken.</summary>
    public static Snapshot Run(
        RoutesSearchModel model, Neighbours neighbours, SearchSettings settings, Snapshot start)
    {
        var results = new Snapshot[settings.Threads];
        var parameters = new RoutesSearchSettings(settings);
        settings.Budget.Part(MostShare).InParallel(settings.Threads, (thread, budget) =>
        {
            var rng = new Rng(settings.Seed, -2 - thread);
            var search = new FleetMinimisation(model, neighbours, parameters, rng);
            results[thread] = search.Run(start, budget);
        });
        return Snapshot.BestOf(results);
    }

    private Snapshot Run(Snapshot best, Budget budget)
    {
        var patience = PatienceShare * budget.Left;
        while (!budget.IsOver && WithoutShortestRoute(best) is { } region)
        {
            _solution.Load(best, region);
            if (!TryPlaceAll(budget.Next(patience))) break;
            var found = _solution.ToSnapshot();
            var tours = found.Tours.Select((tour, team) => region.Teams.Contains(team) ? tour : []);
            _solution.Load(found with { Tours = [.. tours] });
            if (!_solution.Score.Beats(best.Score)) break;
            best = _solution.ToSnapshot();
        }

        return best;
    }

    /// <summary>Null when only one route is left.</summary>
    private static Region? WithoutShortestRoute(Snapshot snapshot)
    {
        var tours = snapshot.Tours;
        var used = Enumerable.Range(0, tours.Length).Where(team => tours[team].Length > 0).ToList();
        if (used.Count < 2) return null;
        used.Remove(used.MinBy(team => tours[team].Length));
        var placed = used.SelectMany(team => tours[team]);
        return new Region(used, [.. tours.SelectMany(tour => tour).Except(placed)]);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool TryPlaceAll(Budget budget)
    {
        while (_solution.Missing.Count > 0)
        {
            var stepsBefore = _solution.AllSteps;
            if (TryRuin() && _greedy.TryInsertAll(double.PositiveInfinity) && IsProgress())
            {
                _solution.Keep();
            }
            else
            {
                _solution.Undo();
            }

            foreach (var job in _solution.Missing.Items) _absences[job]++;
            var work = RoutesAnnealing.WorkOfTrial(_solution.AllSteps - stepsBefore);
            if (!budget.Spend(work)) break;
        }

        return _solution.Missing.Count == 0;
    }

    private bool TryRuin()
    {
        var missing = _solution.Missing;
        var seed = _rng.Chance(MissingSeedShare)
            ? missing.Pick(_rng)
            : _rng.Next(_solution.Jobs.Length);
        if (missing.Has(seed))
        {
            if (_rng.Chance(ForceShare) && !_forced.TryInsertWithEjection(seed)) return false;
        }
        else if (_rng.Chance(ExchangeShare) && !_exchange.TryJoinNeighbour(seed))
        {
            return false;
        }

        _removal.Apply(seed, _solution.Jobs.Length);
        for (var taken = 0; taken < Math.Min(missing.Count, MostMissingTaken); taken++)
        {
            _solution.TakeUp(missing.Pick(_rng));
        }

        return true;
    }

    private bool IsProgress()
    {
        var harm = _solution.Change().Harm;
        var absences = 0L;
        foreach (var job in _solution.Removed.Items)
        {
            if (_solution.TeamOf[job] == RoutesSolution.Unplaced) absences += 1 + _absences[job];
            if (_solution.WasUnplaced(job)) absences -= 1 + _absences[job];
        }

        return harm < 0 || absences <= 0;
    }
}
