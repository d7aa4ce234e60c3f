namespace Replan.Scheduling.Shop;

/// <summary>
/// Tabu search for the makespan of a shop with changeovers, workers or waits. One serves one
/// thread.
/// </summary>
internal sealed class ReinsertionSearch
{
    private const double WorkPerMove = 5e-4;
    private const double WorkPerOperation = 1.5e-5;
    private const double WorkPerNode = 5e-6;

    // Neighbours stay apart for between these many moves, and longer on a long critical path.
    private const int ShortTenure = 3;
    private const int LongTenure = 8;

    private readonly ShopSearchModel _model;
    private readonly ShopSearchSettings _settings;
    private readonly Rng _rng;
    private readonly TabuList _tabu;
    private readonly ReinsertionMoves _moves;

    public ReinsertionSearch(ShopSearchModel model, ShopSearchSettings settings, Rng rng)
    {
        _model = model;
        _settings = settings;
        _rng = rng;
        Graph = new GeneralGraph(model);
        _tabu = new TabuList(Graph.Nodes);
        _moves = new ReinsertionMoves(model, Graph, _tabu, rng);
    }

    public GeneralGraph Graph { get; }

    /// <summary>Called after each move.</summary>
    public Action<Reinsertion>? OnMove { get; set; }

    public static bool Suits(ShopSearchModel model) =>
        model is { IsPlain: true, HasOpenJobs: false, HasLinks: false };

    /// <summary>The best solution met on the way, not yet decoded.</summary>
    /// <param name="enough">A makespan at which to stop.</param>
    public ShopSolution Improve(
        ShopSolution start, double workloadPrice, long enough, Budget budget)
    {
        var graph = Graph;
        var best = new ShopSolution(graph.Count);
        graph.Read(start);
        graph.Write(best);
        _tabu.Clear();
        _moves.WorkloadPrice = workloadPrice;
        var least = (graph.Makespan, graph.TotalTime);
        var workPerMove = WorkPerMove + (WorkPerOperation * graph.Count);
        while (budget.Spend(workPerMove + (WorkPerNode * _moves.Effort)) && graph.Makespan > enough)
        {
            _moves.Effort = 0;
            if (!TryFindMove(least.Makespan, out var move)) break;
            ForbidUndoing(move);
            graph.Move(move);
            OnMove?.Invoke(move);
            var reached = (graph.Makespan, graph.TotalTime);
            if (reached.CompareTo(least) >= 0) continue;
            least = reached;
            graph.Write(best);
        }

        return best;
    }

    private bool TryFindMove(long aspiration, out Reinsertion move)
    {
        for (var tried = 0; _model.IsFlexible && tried < _settings.Reliefs; tried++)
        {
            if (_moves.TryFindFasterOption(_rng.Next(Graph.Count), out move)) return true;
        }

        return _moves.TryFindBest(aspiration, out move);
    }

    /// <summary>The neighbours that a move parts may not be joined again for a while.</summary>
    private void ForbidUndoing(in Reinsertion move)
    {
        _tabu.NextTurn();
        var operation = move.Operation;
        if (move.Choice != Graph.Choice[operation])
        {
            var least = _settings.ReroutingTenure;
            _tabu.ForbidReassigning(operation, _rng.Between(least, 2 * least));
        }

        var longest = LongTenure + (int)(_settings.Tenure * _moves.PathLength);
        var tenure = _rng.Between(ShortTenure, longest);
        var node = Graph[operation];
        if (move.AfterOnMachine != node.PreviousOnMachine)
        {
            _tabu.ForbidOrder(node.PreviousOnMachine, operation, tenure);
            _tabu.ForbidOrder(operation, node.NextOnMachine, tenure);
            _tabu.ForbidOrder(
                move.AfterOnMachine, Graph[move.AfterOnMachine].NextOnMachine, tenure);
        }

        if (move.AfterOfWorker != node.PreviousOfWorker)
        {
            _tabu.ForbidOrder(node.PreviousOfWorker, operation, tenure);
            _tabu.ForbidOrder(operation, node.NextOfWorker, tenure);
            _tabu.ForbidOrder(move.AfterOfWorker, Graph[move.AfterOfWorker].NextOfWorker, tenure);
        }
    }
}
