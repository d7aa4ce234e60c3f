using Google.OrTools.ConstraintSolver;
using Google.Protobuf.WellKnownTypes;

namespace Replan.Scheduling.Routes;

/// <summary>
/// The baseline: OR-Tools' routing solver with guided local search. It runs on one thread, with
/// matrices held natively.
/// </summary>
internal sealed class OrToolsRouting : IDisposable
{
    /// <summary>
    /// The solver counts in whole numbers. Times round towards safety, so that its routes fit the
    /// real clock.
    /// </summary>
    private const double TicksPerPeriod = 1000;

    private const double UnitsPerLoad = 1000;

    /// <summary>Costs are scaled so that the dearest job comes to about this many units.</summary>
    private const double DearestJobUnits = 1e9;

    /// <summary>
    /// A required job may be dropped at a price that no detour reaches, so that there is a plan to
    /// improve from the start.
    /// </summary>
    private const long RequiredJobUnits = 100_000_000_000;

    private const long Forbidden = 1L << 50;
    private const double MostCells = 3e7;
    private const int MillisecondsBetweenLooks = 20;

    private static readonly Parameter First = Parameter.Choice(
        "first", "How the first plan is built", "insertion", "cheapest-arc");

    private readonly RoutesSearchModel _model;
    private readonly SearchJob[] _jobs;
    private readonly RoutingIndexManager _manager;
    private readonly RoutingModel _routing;
    private readonly double _scale;

    /// <summary>Nodes are the jobs, then each distinct place where a team starts or ends.</summary>
    private readonly int[] _places;

    private OrToolsRouting(RoutesSearchModel model, int[] depots)
    {
        _model = model;
        _jobs = model.Jobs;
        _places = [.. _jobs.Select(job => job.Place), .. depots];
        _manager = new RoutingIndexManager(
            _places.Length,
            model.Teams.Length,
            Array.ConvertAll(model.Teams, team => NodeOf(team.Start)),
            Array.ConvertAll(model.Teams, team => NodeOf(team.End)));
        _routing = new RoutingModel(_manager);
        var dearest = _jobs.Select(HighestCostOf).DefaultIfEmpty().Max();
        _scale = DearestJobUnits / Math.Max(dearest, 1e-3);

        int NodeOf(int depot) => _jobs.Length + Array.IndexOf(depots, depot);
    }

    public static Method Method { get; } = Method.Of<RoutesProblem>(
        "or-tools", "OR-Tools routing with guided local search", Solve, First);

    public void Dispose()
    {
        _routing.Dispose();
        _manager.Dispose();
    }

    private static Outcome Solve(Brief<RoutesProblem> brief, SearchSettings settings)
    {
        var model = RoutesSearchModelBuilder.Build(brief);
        var ends = model.Teams.SelectMany(team => new[] { team.Start, team.End });
        int[] depots = [.. ends.Distinct()];
        RefuseWhatItCannotTake(model, depots.Length);
        using var routing = new OrToolsRouting(model, depots);
        if (routing.Search(settings) is not { } tours)
        {
            return new Outcome([]) { Obstacles = ["OR-Tools found no plan in time."] };
        }

        var solution = new RoutesSolution(model);
        solution.Load(new Snapshot(tours, default));
        return new RoutesPlanWriter(model, settings.Budget).Conclude(solution.ToSnapshot());
    }

    private static void RefuseWhatItCannotTake(RoutesSearchModel model, int depots)
    {
        if (model.Features is { IsBasic: false, IsBasicWithPickupsOnly: false })
        {
            throw Refusal(
                "takes one shift for each team and one load, and no duty limits, reloads, setups, "
                + "profiles, matrix of costs, price of work, priorities, due dates, even workloads "
                + "or jobs that belong together");
        }

        if (model.Teams.Any(team => team.Breaks.Length > 0)
            || model.Jobs.Any(job => job.Windows is not null)
            || !model.Brief.Situation.Outages.IsEmpty)
        {
            throw Refusal("takes no breaks, outages or jobs with several windows");
        }

        var matrices = 1 + model.Teams.DistinctBy(team => (team.PerKm, team.PerDriving)).Count();
        if (matrices * Math.Pow(model.Jobs.Length + depots, 2) > MostCells)
        {
            throw Refusal($"would need matrices of over {MostCells:0} cells for this problem");
        }
    }

    private static BadInputException Refusal(string why) =>
        new("method", $"or-tools {why}; use the default method");

    private static long Up(double value) =>
        (long)Math.Min(Forbidden, Math.Ceiling(value - Tolerances.Search));

    private static long Down(double value) =>
        (long)Math.Clamp(Math.Floor(value + Tolerances.Search), -1, Forbidden);

    private static long TicksUp(double time) => Up(TicksPerPeriod * time);

    private static long TicksDown(double time) => Down(TicksPerPeriod * time);

    private double HighestCostOf(SearchJob job) => job.SkipCost + _model.Teams.Max(team =>
        team.FixedCost
        + team.Price(_model.Roads.Between(team.Start, job.Place).OrNothing)
        + team.Overtime(team.LatestReturn));

    private int[][]? Search(SearchSettings settings)
    {
        AddCosts();
        AddTimes();
        AddLoads();
        AddJobs();
        var budget = settings.Budget;
        var parameters = operations_research_constraint_solver.DefaultRoutingSearchParameters();
        parameters.FirstSolutionStrategy = settings.Text(First) == First.Default
            ? FirstSolutionStrategy.Types.Value.ParallelCheapestInsertion
            : FirstSolutionStrategy.Types.Value.PathCheapestArc;
        parameters.LocalSearchMetaheuristic =
            LocalSearchMetaheuristic.Types.Value.GuidedLocalSearch;
        parameters.TimeLimit =
            Duration.FromTimeSpan(TimeSpan.FromMilliseconds(Math.Max(1, budget.Left)));
        var timer = new Timer(
            _ => CancelIfInterrupted(), null, MillisecondsBetweenLooks, MillisecondsBetweenLooks);
        using var found = _routing.SolveWithParameters(parameters);
        timer.DisposeAsync().AsTask().Wait();
        return found is null ? null : Array.ConvertAll(_model.Teams, TourOf);

        void CancelIfInterrupted()
        {
            if (budget.IsInterrupted) _routing.CancelSearch();
        }

        int[] TourOf(SearchTeam team)
        {
            var tour = new List<int>();
            for (var at = Next(_routing.Start(team.Index)); !_routing.IsEnd(at); at = Next(at))
            {
                tour.Add(_manager.IndexToNode(at));
            }

            return [.. tour];
        }

        long Next(long index) => found.Value(_routing.NextVar(index));
    }

    /// <param name="cell">Given two nodes and the leg between them.</param>
    private int RegisterMatrix(Func<int, int, Leg, long> cell)
    {
        return _routing.RegisterTransitMatrix([.. _places.Select(Row)]);

        long[] Row(int start, int from) =>
            [.. _places.Select((end, to) => cell(from, to, _model.Roads.Between(start, end)))];
    }

    private void AddCosts()
    {
        foreach (var alike in _model.Teams.GroupBy(team => (team.PerKm, team.PerDriving)))
        {
            var prices = alike.First();
            var costs = RegisterMatrix((_, _, leg) => Up(_scale * prices.Price(leg.OrNothing)));
            foreach (var team in alike)
            {
                _routing.SetArcCostEvaluatorOfVehicle(costs, team.Index);
                _routing.SetFixedCostOfVehicle(Up(_scale * team.FixedCost), team.Index);
                _routing.SetVehicleUsedWhenEmpty(team.Commitments.Begun.Count > 0, team.Index);
            }
        }
    }

    /// <summary>From the start of one node to the arrival at the next.</summary>
    private long Transit(int from, int to, Leg leg)
    {
        var toJob = to < _jobs.Length;
        if (from >= _jobs.Length) return toJob ? TicksUp(leg.Time) : 0;
        if (toJob && _jobs[to].IsUrgent && !_jobs[from].IsUrgent) return Forbidden;
        return TicksUp(_jobs[from].Duration + leg.Time);
    }

    private void AddTimes()
    {
        var last = _model.Teams.Max(team => Math.Max(team.LatestReturn, team.FreeAt + 1));
        var horizon = TicksDown(last);
        _routing.AddDimension(RegisterMatrix(Transit), horizon, horizon, false, "time");
        var clock = _routing.GetMutableDimension("time");
        foreach (var team in _model.Teams)
        {
            var free = TicksUp(team.FreeAt);
            var end = _routing.End(team.Index);
            clock.CumulVar(_routing.Start(team.Index)).SetMin(free);
            clock.CumulVar(end).SetMax(Math.Max(free, TicksDown(team.LatestReturn)));
            if (team.PerOvertime == 0) continue;
            var perTick = Up(_scale * team.PerOvertime / TicksPerPeriod);
            clock.SetCumulVarSoftUpperBound(end, TicksDown(team.ShiftEnd), perTick);
        }

        foreach (var (node, job) in _jobs.Index())
        {
            var index = _manager.NodeToIndex(node);
            var open = TicksDown(job.Open);
            var close = Math.Min(TicksDown(job.Close), horizon);
            if (open <= close) clock.CumulVar(index).SetRange(open, close);
            else _routing.ActiveVar(index).SetValue(0);
        }
    }

    private void AddLoads()
    {
        if (!_jobs.Any(job => LoadOf(job) > 0)) return;
        var loads = new long[_places.Length];
        foreach (var (node, job) in _jobs.Index()) loads[node] = Up(UnitsPerLoad * LoadOf(job));
        var capacities = Array.ConvertAll(
            _model.Teams, team => Math.Max(0, Down(UnitsPerLoad * RoomOf(team))));
        _routing.AddDimensionWithVehicleCapacity(
            _routing.RegisterUnaryTransitVector(loads), 0, capacities, true, "load");

        // A problem that comes here has loads or pickups, and never both.
        static double LoadOf(SearchJob job) => job.Load + job.Pickup[0];

        static double RoomOf(SearchTeam team) => team.Capacity - team.Begun.PickedUp[0];
    }

    private void AddJobs()
    {
        foreach (var (node, job) in _jobs.Index())
        {
            var index = _manager.NodeToIndex(node);
            var penalty = job.IsRequired ? RequiredJobUnits : Up(_scale * job.SkipCost);
            _routing.AddDisjunction([index], penalty);
            var unfit = _model.Teams
                .Where(team => !job.Suits(team))
                .Select(team => (long)team.Index)
                .ToArray();
            if (unfit.Length > 0) _routing.VehicleVar(index).RemoveValues(unfit);
        }
    }
}
