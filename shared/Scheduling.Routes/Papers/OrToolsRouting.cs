using Google.OrTools.ConstraintSolver;
using Google.Protobuf.WellKnownTypes;

namespace Replan.Scheduling.Routes;

/// <summary>
/// The baseline: OR-Tools' routing solver with guided local search. It runs on one thread, with matrices held natively.
/// </summary>
internal sealed class OrToolsRouting : IDisposable
{
    /// <summary>The solver counts in whole numbers. Times round towards safety, so its routes fit the real clock.</summary>
    private const double Ticks = 1000;
    private const double LoadUnits = 1000;
    private const long Barred = 1L << 50;
    private const double MostCells = 3e7;

    private static readonly Parameter First = Parameter.Choice(
        "first", "How the first plan is built", "insertion", "cheapest-arc");

    private readonly Day _day;
    private readonly int _size;
    private readonly RoutingIndexManager _manager;
    private readonly RoutingModel _model;

    /// <summary>Nodes are the visits, then each distinct place where a crew starts or ends.</summary>
    private readonly int[] _places;

    private OrToolsRouting(Day day, int[] depots)
    {
        _day = day;
        _size = day.Visits.Length;
        _places = [.. day.Visits.Select(visit => visit.Place), .. depots];
        _manager = new RoutingIndexManager(
            _places.Length,
            day.Crews.Length,
            Array.ConvertAll(day.Crews, crew => _size + Array.IndexOf(depots, crew.Start)),
            Array.ConvertAll(day.Crews, crew => _size + Array.IndexOf(depots, crew.End)));
        _model = new RoutingModel(_manager);
    }

    public static Method Method { get; } = Method.Of<RoutesProblem>(
        "or-tools", "OR-Tools routing with guided local search", Solve, First);

    public void Dispose()
    {
        _model.Dispose();
        _manager.Dispose();
    }

    private static Outcome Solve(Brief<RoutesProblem> brief, SearchSettings settings)
    {
        var day = new Day(brief);
        if (day.Crews.Any(crew => crew.Break is not null) || day.Visits.Any(visit => visit.Windows is not null)
            || !brief.Situation.Outages.IsEmpty)
        {
            throw new BadInputException(
                "method", "or-tools takes no breaks, outages or jobs with several windows; use the default method");
        }

        int[] depots = [.. day.Crews.SelectMany(crew => new[] { crew.Start, crew.End }).Distinct()];
        var matrices = 1 + day.Crews.DistinctBy(crew => (crew.PerKm, crew.PerDriving)).Count();
        if (matrices * Math.Pow(day.Visits.Length + depots.Length, 2) > MostCells)
        {
            throw new BadInputException(
                "method", $"or-tools would need matrices of over {MostCells:0} cells for this problem; use the default method");
        }

        using var routing = new OrToolsRouting(day, depots);
        if (routing.Search(settings) is not { } tours) return new Outcome([]) { Obstacles = ["OR-Tools found no plan in time."] };
        var solution = new Solution(day);
        solution.Load(tours);
        return new PlanWriter(day, settings.Budget).Conclude(solution.ToDraft());
    }

    private static long Up(double value) => (long)Math.Min(Barred, Math.Ceiling(value - 1e-6));

    private static long Down(double value) => (long)Math.Clamp(Math.Floor(value + 1e-6), -1, Barred);

    private int[][]? Search(SearchSettings settings)
    {
        // Costs are scaled so that the dearest job comes to about a billion units.
        var dearest = _day.Visits.Select(visit => visit.SkipCost + _day.Crews.Max(crew => crew.FixedCost
            + crew.Price(_day.Roads.Between(crew.Start, visit.Place).OrNothing) + crew.Overtime(crew.LatestReturn)))
                .DefaultIfEmpty().Max();
        var scale = 1e9 / Math.Max(dearest, 1e-3);
        AddCosts(scale);
        AddTimes(scale);
        AddJobs(scale);
        var budget = settings.Budget;
        var parameters = operations_research_constraint_solver.DefaultRoutingSearchParameters();
        parameters.FirstSolutionStrategy = settings.Text(First) == First.Default
            ? FirstSolutionStrategy.Types.Value.ParallelCheapestInsertion
            : FirstSolutionStrategy.Types.Value.PathCheapestArc;
        parameters.LocalSearchMetaheuristic = LocalSearchMetaheuristic.Types.Value.GuidedLocalSearch;
        parameters.TimeLimit = Duration.FromTimeSpan(TimeSpan.FromMilliseconds(Math.Max(1, budget.Left)));
        var watch = new Timer(_ => CancelIf(budget.IsInterrupted), null, 20, 20);
        using var found = _model.SolveWithParameters(parameters);
        watch.DisposeAsync().AsTask().Wait();
        return found is null ? null : Array.ConvertAll(_day.Crews, crew =>
        {
            var tour = new List<int>();
            var first = found.Value(_model.NextVar(_model.Start(crew.Index)));
            for (var at = first; !_model.IsEnd(at); at = found.Value(_model.NextVar(at)))
            {
                tour.Add(_manager.IndexToNode(at));
            }

            return tour.ToArray();
        });
    }

    private void CancelIf(bool isInterrupted)
    {
        if (isInterrupted) _model.CancelSearch();
    }

    private int Register(Func<int, int, Leg, long> cell) => _model.RegisterTransitMatrix(
        [.. _places.Select(
            (start, from) => _places.Select((end, to) => cell(from, to, _day.Roads.Between(start, end))).ToArray())]);

    private void AddCosts(double scale)
    {
        foreach (var alike in _day.Crews.GroupBy(crew => (crew.PerKm, crew.PerDriving)))
        {
            var prices = alike.First();
            var costs = Register((_, _, leg) => Up(scale * prices.Price(leg.OrNothing)));
            foreach (var crew in alike)
            {
                _model.SetArcCostEvaluatorOfVehicle(costs, crew.Index);
                _model.SetFixedCostOfVehicle(Up(scale * crew.FixedCost), crew.Index);
                _model.SetVehicleUsedWhenEmpty(crew.Standing.Begun.Count > 0, crew.Index);
            }
        }
    }

    private void AddTimes(double scale)
    {
        var visits = _day.Visits;
        var times = Register((from, to, leg) =>
            from >= _size ? to >= _size ? 0 : Up(Ticks * leg.Time)
            : to < _size && visits[to].IsUrgent && !visits[from].IsUrgent ? Barred
            : Up(Ticks * (visits[from].Duration + leg.Time)));
        var horizon = Down(Ticks * _day.Crews.Max(crew => Math.Max(crew.LatestReturn, crew.Standing.FreeAt + 1)));
        _model.AddDimension(times, horizon, horizon, false, "time");
        var clock = _model.GetMutableDimension("time");
        foreach (var crew in _day.Crews)
        {
            var free = Up(Ticks * crew.Standing.FreeAt);
            clock.CumulVar(_model.Start(crew.Index)).SetMin(free);
            clock.CumulVar(_model.End(crew.Index)).SetMax(Math.Max(free, Down(Ticks * crew.LatestReturn)));
            if (crew.PerOvertime == 0) continue;
            clock.SetCumulVarSoftUpperBound(
                _model.End(crew.Index), Down(Ticks * crew.ShiftEnd), Up(scale * crew.PerOvertime / Ticks));
        }

        for (var visit = 0; visit < _size; visit++)
        {
            var index = _manager.NodeToIndex(visit);
            var open = Down(Ticks * visits[visit].Open);
            var close = Down(Ticks * visits[visit].Close);
            if (open <= Math.Min(close, horizon)) clock.CumulVar(index).SetRange(open, Math.Min(close, horizon));
            else _model.ActiveVar(index).SetValue(0);
        }
    }

    private void AddJobs(double scale)
    {
        if (_day.Visits.Any(visit => visit.Load > 0))
        {
            var loads = _model.RegisterUnaryTransitVector(
                [.. _places.Select((_, node) => node < _size ? Up(LoadUnits * _day.Visits[node].Load) : 0)]);
            _model.AddDimensionWithVehicleCapacity(
                loads, 0, Array.ConvertAll(_day.Crews, crew => Math.Max(0, Down(LoadUnits * crew.Capacity))), true, "load");
        }

        foreach (var (node, visit) in _day.Visits.Index())
        {
            // A required job may be dropped at a price that no detour reaches, so that there is a plan to improve from the start.
            var index = _manager.NodeToIndex(node);
            _model.AddDisjunction([index], visit.Harm > 0 ? 100_000_000_000 : Up(scale * visit.SkipCost));
            long[] barred = [.. _day.Crews.Where(crew => !visit.Suits(crew)).Select(crew => (long)crew.Index)];
            if (barred.Length > 0) _model.VehicleVar(index).RemoveValues(barred);
        }
    }
}
