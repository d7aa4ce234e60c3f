using System.Runtime.CompilerServices;

namespace Replan.Scheduling.Routes;

/// <summary>The first and last temperature of a stretch of annealing.</summary>
internal readonly record struct Cooling(double From, double To);

/// <summary>One thread's ruin and recreate, accepted by simulated annealing.</summary>
internal sealed class RoutesAnnealing
{
    private const double WorkPerStep = 1.1e-5;
    private const double WorkPerTrial = 1e-3;
    private const int TrialsPerTemperature = 64;

    /// <summary>The share of trials that open a route.</summary>
    private const double OpenShare = 0.02;

    /// <summary>While a required job is missing, the share of trials that start from one.</summary>
    private const double MissingShare = 0.4;

    /// <summary>Of the trials that start from an unplaced job, those that force it in.</summary>
    private const double ForceShare = 0.3;

    /// <summary>Of the exchanges, those with an idle team.</summary>
    private const double SplitShare = 0.1;

    /// <summary>Of the exchanges, those of whole routes.</summary>
    private const double SwapShare = 0.25;

    /// <summary>Of forced insertions and exchanges, those that remove no strings as well.</summary>
    private const double AloneShare = 0.5;

    /// <summary>In a mixed fleet, the share of trials that draw other vehicles.</summary>
    private const double VehicleShare = 0.15;

    /// <summary>In a mixed fleet, the share of trials that never give up early.</summary>
    private const double FinishShare = 0.1;

    private readonly RoutesSolution _solution;
    private readonly RoutesSearchSettings _settings;
    private readonly Rng _rng;
    private readonly StringRemoval _removal;
    private readonly TailExchange _exchange;
    private readonly ForcedInsertion _forced;
    private readonly GreedyInsertion _greedy;
    private readonly VehicleChange? _vehicles;
    private readonly BestSolution _best;
    private readonly IndexSet _seeds;
    private readonly bool _areTeamsAlike;

    /// <summary>
    /// For each job, how often a trial has failed to place it. Hard ones thus come to displace easy
    /// ones.
    /// </summary>
    private readonly long[] _absences;

    private Penalties? _penalties;
    private int _regionSize;

    public RoutesAnnealing(
        RoutesSearchModel model, Neighbours neighbours, RoutesSearchSettings settings, Rng rng)
    {
        _solution = new RoutesSolution(model);
        _settings = settings;
        _rng = rng;
        var cheapest = new CheapestInsertion(_solution, neighbours, rng, settings.Blink);
        _removal = new StringRemoval(_solution, neighbours, settings, rng);
        _exchange = new TailExchange(_solution, neighbours, settings, rng);
        _forced = new ForcedInsertion(_solution, neighbours, cheapest, rng);
        _greedy = new GreedyInsertion(_solution, neighbours, cheapest, rng);
        var isMixed = model.VehicleTypes.Length > 0;
        _vehicles = isMixed ? new VehicleChange(_solution, cheapest, rng) : null;
        _best = new BestSolution(_solution);
        _seeds = new IndexSet(model.Jobs.Length);
        _absences = new long[model.Jobs.Length];
        _areTeamsAlike = Array.TrueForAll(model.Teams, model.Teams[0].IsLike);
    }

    public static double WorkOfTrial(long steps) => WorkPerTrial + (steps * WorkPerStep);

    /// <summary>From the next run on, lets rules be broken at a price.</summary>
    /// <param name="unit">The cost of a mean leg.</param>
    /// <param name="bonus">What share of its skip cost an optional job is worth on top.</param>
    public void Relax(double unit, double bonus)
    {
        _penalties ??= new Penalties(_solution, unit);
        _penalties.Bonus = bonus;
        _greedy.Penalties = _penalties;

        // Where jobs are optional, leaving one out does what an overload would.
        _solution.AllowOverloads(!_solution.Model.IsMostlyOptional);
    }

    /// <summary>From the next run on, keeps every rule again.</summary>
    public void StopRelaxing()
    {
        if (_penalties is null) return;
        _penalties = null;
        _greedy.Penalties = null;
        _solution.AllowOverloads(false);
    }

    /// <summary>
    /// Searches a region for the length of the budget. Only the region's tours and score count in
    /// what it returns.
    /// </summary>
    /// <param name="seeds">The jobs around which to search.</param>
    /// <param name="isPacking">Whether room for every required job comes before cost.</param>
    public (Snapshot Last, Snapshot Best) Run(
        Snapshot start, Region? region, int[] seeds, Cooling cooling, bool isPacking, Budget budget)
    {
        _solution.Load(start, region);
        var teamOf = _solution.TeamOf;
        _seeds.Clear();
        foreach (var seed in seeds) _seeds.Set(seed, teamOf[seed] != RoutesSolution.Elsewhere);
        _regionSize = teamOf.Length - teamOf.AsSpan().Count(RoutesSolution.Elsewhere);
        _best.Reset();
        var hasTeams = _solution.Busy.Count + _solution.Idle.Count > 0;
        if (_seeds.Count > 0 && hasTeams) Anneal(cooling, isPacking, budget);
        return (_solution.ToSnapshot(), _best.ToSnapshot());
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Anneal(Cooling cooling, bool isPacking, Budget budget)
    {
        var temperature = cooling.From;
        for (var trial = 0L; ; trial++)
        {
            if (trial % TrialsPerTemperature == 0)
            {
                temperature = Annealing.Temperature(cooling.From, cooling.To, budget.Fraction);
                _penalties?.Update();
            }

            var stepsBefore = _solution.AllSteps;
            var allowance = Annealing.Threshold(temperature, _rng);
            var isComplete = TryRuin(allowance) && TryRecreate(allowance);
            var isAccepted = isComplete && Accepts(allowance, isPacking);
            if (isAccepted) _best.KeepTrial();
            else _solution.Undo();
            if (!budget.Spend(WorkOfTrial(_solution.AllSteps - stepsBefore))) return;
        }
    }

    /// <summary>Begins a trial. False when it is not worth finishing.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool TryRuin(double allowance)
    {
        var seed = PickSeed();
        if (_solution.TeamOf[seed] == RoutesSolution.Unplaced && _rng.Chance(ForceShare))
        {
            if (!_forced.TryInsertWithEjection(seed)) return false;
            if (_rng.Chance(AloneShare)) return true;
        }
        else if (_rng.Chance(_settings.Exchange))
        {
            if (!TryExchange(seed)) return false;
            var isGoodAlready = _solution.Removed.Count == 0 && _solution.RouteChange < allowance;
            if (_rng.Chance(AloneShare) || isGoodAlready) return true;
        }

        _removal.Apply(seed, _regionSize);
        if (_rng.Chance(OpenShare)) _forced.OpenRoute();
        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool TryRecreate(double allowance)
    {
        if (_vehicles is null) return _greedy.TryInsertAll(allowance);
        if (_rng.Chance(VehicleShare) && !_vehicles.TryChangeMix()) return false;

        // A trial that looks too dear may still pay once its routes have their cheapest vehicles.
        if (_rng.Chance(FinishShare)) allowance = double.PositiveInfinity;
        if (!_greedy.TryInsertAll(allowance)) return false;
        _vehicles.ChooseCheapest();
        return _solution.Model.GroupedJobs.Length == 0 || _solution.AreGroupsWhole();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int PickSeed()
    {
        if (_solution.Missing.Count > 0 && _rng.Chance(MissingShare))
        {
            // A required job that is no seed is impossible, unless the search itself displaced it.
            var missing = _solution.Missing.Pick(_rng);
            if (_seeds.Has(missing) || _solution.Jobs[missing].PublishedTeam >= 0) return missing;
        }

        return _seeds.Pick(_rng);
    }

    private bool TryExchange(int seed)
    {
        var draw = _rng.NextDouble();
        if (draw < SplitShare) return _exchange.TrySplitRoute(seed);
        if (draw < SplitShare + SwapShare && !_areTeamsAlike) return _exchange.TrySwapTeams(seed);
        return _exchange.TryJoinNeighbour(seed);
    }

    private bool Accepts(double allowance, bool isPacking)
    {
        var change = _solution.Change();
        if (_penalties is not null) return change.Cost + _penalties.Change() < allowance;
        if (change.Harm != 0) return change.Harm < 0;
        if (!isPacking || _solution.Missing.Count == 0) return change.Cost < allowance;
        var absences = ChangeInAbsences();
        CountAbsences();
        return absences < 0 || (absences == 0 && change.Cost < allowance);
    }

    private long ChangeInAbsences()
    {
        var change = 0L;
        foreach (var job in _solution.Removed.Items)
        {
            var isUnplaced = _solution.TeamOf[job] == RoutesSolution.Unplaced;
            if (isUnplaced && _solution.Jobs[job].IsRequired) change += _absences[job];
            if (_solution.Missing.Has(job)) change -= _absences[job];
        }

        return change;
    }

    private void CountAbsences()
    {
        foreach (var job in _solution.Removed.Items)
        {
            if (_solution.Missing.Has(job)) _absences[job]++;
        }
    }
}
