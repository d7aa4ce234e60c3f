namespace Replan.Scheduling.Shop;

/// <summary>Tabu search on the critical path. One serves one thread.</summary>
internal sealed class TabuSearch
{
    private const double WorkPerSearch = 0.01;
    private const double WorkPerOperationRead = 2e-5;
    private const double WorkPerMove = 3e-4;
    private const double WorkPerNode = 8e-6;

    // A shift may not be undone for between these many moves, and longer on a long critical path.
    private const int ShortTenure = 2;
    private const int LongTenure = 4;

    private readonly ShopSearchModel _model;
    private readonly ShopSearchSettings _settings;
    private readonly Rng _rng;
    private readonly TabuList _tabu;
    private readonly CriticalPathMoves _moves;

    public TabuSearch(ShopSearchModel model, ShopSearchSettings settings, Rng rng)
    {
        _model = model;
        _settings = settings;
        _rng = rng;
        _tabu = new TabuList(model.Operations.Length);
        Graph = new DisjunctiveGraph(model);
        _moves = new CriticalPathMoves(model, Graph, _tabu, rng);
    }

    public DisjunctiveGraph Graph { get; }

    /// <summary>Called after each move.</summary>
    public Action<GraphMove>? OnMove { get; set; }

    /// <summary>The best solution met on the way, not yet decoded.</summary>
    /// <param name="enough">A makespan at which to stop.</param>
    public ShopSolution Improve(ShopSolution start, LoadPrices prices, long enough, Budget budget)
    {
        var graph = Graph;
        var best = new ShopSolution(graph.Count);
        graph.Read(start);
        graph.Write(best);
        _tabu.Clear();
        _moves.Reset(prices);
        var price = graph.Load.Sum(load => prices.Of(0, load));
        var least = Value();
        var leastLoad = graph.TotalLoad;
        budget.Spend(WorkPerSearch + (WorkPerOperationRead * graph.Count));
        var workPerMove = WorkPerMove + (WorkPerNode * graph.Count);
        while (graph.Makespan > enough && budget.Spend(workPerMove + (WorkPerNode * _moves.Effort)))
        {
            _moves.Effort = 0;
            var aspiration = prices.OnlyGuide ? least : least - price;
            if (!TryFindMove(aspiration, out var move)) break;
            price += PriceOf(move);
            Apply(move);
            OnMove?.Invoke(move);
            var value = Value();
            if (value > least || (value == least && graph.TotalLoad >= leastLoad)) continue;
            least = value;
            leastLoad = graph.TotalLoad;
            graph.Write(best);
        }

        return best;

        double Value() => graph.Makespan + (prices.OnlyGuide ? 0 : price);
    }

    private bool TryFindMove(double aspiration, out GraphMove move)
    {
        for (var tried = 0; _model.IsFlexible && tried < _settings.Reliefs; tried++)
        {
            if (_moves.TryFindCheaperMachine(_rng.Next(Graph.Count), out move)) return true;
        }

        return _moves.TryFindBest(aspiration, out move);
    }

    /// <summary>By how much a move would change the price of the machines' loads.</summary>
    private double PriceOf(in GraphMove move)
    {
        if (move.Choice == Graph.Choice[move.Operation]) return 0;
        var from = Graph.MachineOf(move.Operation);
        var to = _model.Operations[move.Operation].Options[move.Choice];
        return _moves.Prices.Of(Graph.Load[from], -Graph.Time[move.Operation])
            + _moves.Prices.Of(Graph.Load[to.Machine], to.Time);
    }

    private void Apply(in GraphMove move)
    {
        var chains = move.InJob ? Graph.Jobs : Graph.Machines;
        _tabu.NextTurn();
        if (move.Choice == Graph.Choice[move.Operation])
        {
            ForbidUndoing(move, chains);
        }
        else
        {
            var tenure = _settings.ReroutingTenure;
            _moves.ResetCursor(Graph.MachineOf(move.Operation));
            _tabu.ForbidReassigning(move.Operation, _rng.Between(tenure, 2 * tenure));
        }

        Graph.Move(chains, move.Operation, move.After, move.Choice);
    }

    /// <summary>
    /// Forbids the present order of the moved operation and each that it will pass.
    /// </summary>
    private void ForbidUndoing(in GraphMove shift, Chains chains)
    {
        var moved = shift.Operation;
        var longest = LongTenure + (int)(_settings.Tenure * _moves.PathLength);
        var tenure = _rng.Between(ShortTenure, longest);
        if (shift.IsForward)
        {
            for (var passed = shift.After; passed != moved; passed = chains.Previous[passed])
            {
                _tabu.ForbidOrder(moved, passed, tenure);
            }

            return;
        }

        for (var passed = chains.Next[shift.After]; passed != moved; passed = chains.Next[passed])
        {
            _tabu.ForbidOrder(passed, moved, tenure);
        }
    }
}
