namespace Replan.Scheduling.Shop;

/// <summary>Tabu search on the critical path. One serves one thread.</summary>
internal sealed class TabuSearch
{
    private readonly Floor _floor;
    private readonly Tuning _tuning;
    private readonly Rng _rng;
    private readonly TabuList _tabu;
    private readonly Neighbourhood _moves;

    public TabuSearch(Floor floor, Tuning tuning, Rng rng)
    {
        _floor = floor;
        _tuning = tuning;
        _rng = rng;
        _tabu = new TabuList(floor.Steps.Length);
        Graph = new Graph(floor);
        _moves = new Neighbourhood(floor, Graph, _tabu, rng);
    }

    public Graph Graph { get; }

    /// <summary>Called after each move.</summary>
    public Action<Move>? OnMove { get; set; }

    /// <summary>The best schedule met on the way, not yet decoded.</summary>
    /// <param name="enough">A makespan at which to stop.</param>
    public Schedule Improve(Schedule start, Aim aim, long enough, Budget budget)
    {
        var graph = Graph;
        var best = new Schedule(Graph.Count);
        graph.Read(start);
        graph.Write(best);
        _tabu.Clear();
        _moves.Reset();
        _moves.Aim = aim;
        var price = graph.Load.Sum(load => aim.Price(0, load));
        var least = Value();
        var leastLoad = graph.TotalLoad;
        budget.Spend(0.01 + (2e-5 * graph.Count));
        while (graph.Makespan > enough && budget.Spend(3e-4 + (8e-6 * graph.Count) + (8e-6 * _moves.Effort)))
        {
            _moves.Effort = 0;
            if (!TryRelieve(out var move) && !_moves.TryFind(aim.OnlySteers ? least : least - price, out move)) break;
            price += Apply(move);
            OnMove?.Invoke(move);
            if (Value() > least || (Value() == least && graph.TotalLoad >= leastLoad)) continue;
            least = Value();
            leastLoad = graph.TotalLoad;
            graph.Write(best);
        }

        return best;

        double Value() => graph.Makespan + (aim.OnlySteers ? 0 : price);
    }

    private bool TryRelieve(out Move move)
    {
        for (var tried = 0; _floor.IsFlexible && tried < _tuning.Reliefs; tried++)
        {
            if (_moves.TryRelieve(_rng.Next(Graph.Count), out move)) return true;
        }

        move = default;
        return false;
    }

    /// <returns>By how much the price of the machines' loads changes.</returns>
    private double Apply(in Move move)
    {
        var graph = Graph;
        var step = move.Step;
        var change = 0.0;
        var chains = move.InJob ? graph.Jobs : graph.Machines;
        _tabu.Tick();
        if (move.Choice != graph.Choice[step])
        {
            var from = graph.MachineOf(step);
            var to = _floor.Steps[step].Options[move.Choice];
            change = _moves.Aim.Price(graph.Load[from], -graph.Time[step]) + _moves.Aim.Price(graph.Load[to.Machine], to.Time);
            _moves.Forget(from);
            _tabu.ForbidRerouting(step, _rng.Between(_tuning.ReroutingTenure, 2 * _tuning.ReroutingTenure));
        }
        else
        {
            var tenure = _rng.Between(2, 4 + (int)(_tuning.Tenure * _moves.PathLength));
            for (var passed = step; move.IsForward && passed != move.After;)
            {
                _tabu.Forbid(step, passed = chains.Next[passed], tenure);
            }

            for (var passed = chains.Next[move.After]; !move.IsForward && passed != step; passed = chains.Next[passed])
            {
                _tabu.Forbid(passed, step, tenure);
            }
        }

        graph.Move(chains, step, move.After, move.Choice);
        return change;
    }
}
