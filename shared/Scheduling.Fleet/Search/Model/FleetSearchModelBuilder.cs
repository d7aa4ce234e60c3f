namespace Replan.Scheduling.Fleet;

/// <summary>Builds the <see cref="FleetSearchModel"/> of a brief.</summary>
internal sealed class FleetSearchModelBuilder
{
    /// <summary>
    /// About 400 MB. Once the graphs hold this many offers, the remaining vehicles get only runs.
    /// </summary>
    private const int MostOffers = 12_000_000;

    private const int FewestTasksToShare = 1000;

    /// <summary>The most of the budget for listing groups, which must leave time to plan.</summary>
    private const double ListingShare = 0.4;

    private const double WorkPerGroup = 0.001;
    private const double WorkPerOffer = 0.0001;
    private const double WorkPerCostScanned = 4e-6;

    private readonly Brief<FleetProblem> _brief;
    private readonly FleetCommitments _commitments;
    private readonly Resolution _resolution;
    private readonly bool _isReplan;
    private readonly int _origin;
    private readonly double _failurePrice;
    private readonly Vehicle[] _vehicles;
    private readonly List<SearchJob>[] _jobs;
    private readonly SearchWorkshop[] _workshops;
    private readonly GroupGraph[] _graphs;
    private readonly (JobGroup, JobGroup)?[] _inseparable;

    /// <param name="keepsPublished">
    /// Whether it matters where the published plan has each task.
    /// </param>
    /// <param name="failurePrice">The problem's own, unless given.</param>
    public FleetSearchModelBuilder(
        Brief<FleetProblem> brief, bool keepsPublished, double? failurePrice = null)
    {
        _failurePrice = failurePrice ?? brief.Problem.FailureCost ?? 0;
        _brief = brief;
        _commitments = FleetCommitments.Of(brief);
        _resolution = _commitments.Resolution;
        _isReplan = keepsPublished && brief.Published is not null;
        var firstDays = _commitments.Open.Values.Select(open => open.First);
        _origin = firstDays.Append(_commitments.Today).Min();
        _vehicles = [.. brief.Problem.Vehicles.OrderBy(vehicle => vehicle.Id, IdOrder.Instance)];
        Workshop[] workshops =
            [.. brief.Problem.Workshops.OrderBy(workshop => workshop.Id, IdOrder.Instance)];
        var jobs = new SearchJobBuilder(brief, workshops, _origin, keepsPublished)
        {
            FailurePrice = _failurePrice,
        };
        _jobs = Array.ConvertAll(_vehicles, jobs.JobsOf);
        _workshops = new SearchWorkshopBuilder(brief, workshops, jobs, _origin).Build(_jobs);
        _graphs = new GroupGraph[_vehicles.Length];
        _inseparable = new (JobGroup, JobGroup)?[_vehicles.Length];
    }

    private int Days => _workshops[0].Days;

    public FleetSearchModel Build(Budget budget, int threads)
    {
        var begunRows = _commitments.Kept.Values.OrderBy(row => row.Task, StringComparer.Ordinal);
        var begun = new FleetCosts(_brief, _commitments.VisitsIn(begunRows));
        var busyHours = new OpeningHours(
            _workshops.Min(workshop => workshop.Hours.Opens),
            _workshops.Max(workshop => workshop.Hours.Closes));
        var levels = begun.Supplies.ConvertAll(SpareLevelsOf);
        var (duties, dutyIndex) = FindDuties(begun.Supplies);
        var workers = _commitments.Open.Count < FewestTasksToShare ? 1 : threads;
        var work = _isReplan ? double.PositiveInfinity : budget.Left * workers;
        var shortlists = new Shortlists(_workshops, _commitments.Open.Count, work);
        budget.InParallel(workers, (worker, own) => BuildGraphs(worker, workers, shortlists, own));
        return new FleetSearchModel(_brief, _commitments)
        {
            Origin = _origin,
            FailurePrice = _failurePrice,
            Days = Days,
            BusyHours = busyHours,
            Workshops = _workshops,
            Vehicles = _vehicles,
            Jobs = _jobs,
            Graphs = _graphs,
            Inseparable = _inseparable,
            FirstBundle = NumberBundles(),
            Begun = begun,
            Spare = [.. levels.Select(own => SpareByDay(own, busyHours))],
            SpareMinutes = _resolution.IsHours
                ? [.. levels.Select(own => new SpareMinutes(own, Days))]
                : [],
            Duties = duties,
            DutyIndex = dutyIndex,
            IsWhole = _jobs.Zip(_graphs).All(own => own.First.Count == 0 || own.Second.Bundles > 0),
        };
    }

    private int[] NumberBundles()
    {
        var first = new int[_vehicles.Length + 1];
        for (var vehicle = 0; vehicle < _vehicles.Length; vehicle++)
        {
            first[vehicle + 1] = first[vehicle] + _graphs[vehicle].Bundles;
        }

        return first;
    }

    private List<SpareLevel> SpareLevelsOf(Supply supply)
    {
        var origin = _resolution.StartOf(_origin);
        var levels = supply.Levels.Where(level => level.Needed > 0).Select(level => new SpareLevel(
            Math.Max(0, level.From - origin),
            Math.Min(_resolution.StartOf(Days), level.To - origin),
            (int)Math.Max(0, level.OnRoad - level.Needed)));
        return [.. levels.Where(level => level.From < level.To)];
    }

    private int[] SpareByDay(List<SpareLevel> levels, OpeningHours busyHours)
    {
        var spare = new int[Days];
        Array.Fill(spare, FleetSearchModel.NoDemand);
        foreach (var level in levels)
        {
            var firstDay = _resolution.DayOf(level.From);
            for (var day = firstDay; _resolution.StartOf(day) < level.To; day++)
            {
                if (spare[day] == FleetSearchModel.NoDemand) spare[day] = 0;
                var midnight = _resolution.StartOf(day);
                spare[day] += level.Spare * busyHours.TicksWithin(midnight, level.From, level.To);
            }
        }

        return spare;
    }

    /// <summary>The different duties, and by vehicle the index of its own.</summary>
    private (Duty[] Duties, int[] DutyIndex) FindDuties(List<Supply> supplies)
    {
        var duties = new List<Duty>();
        var known = new Dictionary<(string, int, int), int>();
        var dutyIndex = Array.ConvertAll(_vehicles, vehicle =>
        {
            var selections = Enumerable.Range(0, supplies.Count)
                .Where(index => supplies[index].Selection.Holds(vehicle))
                .ToArray();
            var from = Math.Max(0, vehicle.From - _origin ?? 0);
            var until = Math.Min(Days, vehicle.Until - _origin ?? Days);
            var key = (string.Join(' ', selections), from, until);
            if (known.TryAdd(key, duties.Count)) duties.Add(new Duty(selections, from, until));
            return known[key];
        });
        return ([.. duties], dutyIndex);
    }

    private void BuildGraphs(int worker, int workers, Shortlists shortlists, Budget budget)
    {
        var offers = 0L;
        var listing = budget.Part(ListingShare);
        for (var vehicle = worker; vehicle < _vehicles.Length; vehicle += workers)
        {
            // A re-plan that is a little late is better than one that drops published work for want
            // of time.
            var isStopped = _isReplan ? budget.IsCancelled : budget.IsInterrupted;
            if (isStopped || _jobs[vehicle].Count == 0)
            {
                _graphs[vehicle] = GroupGraph.Empty;
                continue;
            }

            var tried = shortlists.For(vehicle, _jobs[vehicle]);
            var bundling = new Bundling(_jobs[vehicle], tried, _workshops, _resolution);
            if (bundling.Inseparable is not null && tried != shortlists.All)
            {
                tried = shortlists.All;
                bundling = new Bundling(_jobs[vehicle], tried, _workshops, _resolution);
            }

            _inseparable[vehicle] = bundling.Inseparable;

            // Under a work limit the result must not depend on the clock.
            var isLate = !budget.IsRepeatable && listing.IsOver;
            var breadth = isLate || offers > MostOffers / workers ? Breadth.Runs : Breadth.Full;
            if (isLate && !_isReplan) breadth = Breadth.OneSplit;
            var graph = GroupGraphBuilder.Build(bundling.Bundles, breadth);
            _graphs[vehicle] = tried == shortlists.All ? graph : graph with { IsComplete = false };
            offers += graph.Offers;
            var scanning = WorkPerCostScanned * graph.Groups.Sum(group => group.CostsScanned);
            var listed = (WorkPerGroup * graph.Groups.Length) + (WorkPerOffer * graph.Offers);
            budget.Spend(listed + scanning);
        }
    }
}
