using System.Runtime.CompilerServices;

namespace Replan.Scheduling.Routes;

/// <summary>One thread's ruin and recreate, accepted by simulated annealing.</summary>
internal sealed class Annealer
{
    private const double WorkPerStep = 1.1e-5;
    private const double WorkPerTrial = 1e-3;
    private const int TrialsPerTemperature = 64;

    /// <summary>
    /// Of all trials: those that open a route, and while a required visit is missing, those that start from one.
    /// </summary>
    private const double OpenShare = 0.02;
    private const double MissingShare = 0.4;

    /// <summary>Of the trials that start from an unplaced visit, those that force it in.</summary>
    private const double GraftShare = 0.3;

    /// <summary>Of the exchanges: those with an idle crew, and those of whole routes.</summary>
    private const double SplitShare = 0.1;
    private const double SwapShare = 0.25;

    /// <summary>Of the grafts and exchanges, those that are judged as they are, with no strings removed around them.</summary>
    private const double AloneShare = 0.5;

    private readonly Solution _solution;
    private readonly Tuning _tuning;
    private readonly Rng _rng;
    private readonly Ruin _ruin;
    private readonly Recreate _recreate;
    private readonly bool _areCrewsAlike;
    private readonly IndexSet _seeds;

    /// <summary>The best plan as linked lists, and the crews whose routes have changed since it was saved.</summary>
    private readonly int[] _bestFirst;
    private readonly int[] _bestNext;
    private readonly IndexSet _unsaved;

    /// <summary>For each visit, how often a trial has failed to place it. Hard ones thus come to displace easy ones.</summary>
    private readonly long[] _absences;
    private Score _best;
    private int _visits;

    public Annealer(Day day, Neighbours neighbours, Tuning tuning, Rng rng)
    {
        _solution = new Solution(day);
        _tuning = tuning;
        _rng = rng;
        var inserter = new Inserter(_solution, neighbours, rng) { Blink = tuning.Blink };
        _ruin = new Ruin(_solution, neighbours, inserter, rng, tuning);
        _recreate = new Recreate(_solution, inserter, rng);
        _bestFirst = new int[day.Crews.Length];
        _bestNext = new int[day.Visits.Length];
        _absences = new long[day.Visits.Length];
        _unsaved = new IndexSet(day.Crews.Length);
        _seeds = new IndexSet(day.Visits.Length);
        var first = day.Crews[0];
        _areCrewsAlike = Array.TrueForAll(
            day.Crews, crew => (crew.Start, crew.End, crew.Ready, crew.ShiftEnd, crew.PerKm, crew.PerOvertime)
            == (first.Start, first.End, first.Ready, first.ShiftEnd, first.PerKm, first.PerOvertime)
            && (crew.Capacity, crew.FixedCost, crew.PerDriving) == (first.Capacity, first.FixedCost, first.PerDriving)
            && crew.Team.Skills.SequenceEqual(first.Team.Skills));
    }

    /// <summary>
    /// Searches a region for the length of the budget. Only the region's tours and score count in what it returns.
    /// </summary>
    /// <param name="seeds">The visits around which to search.</param>
    /// <param name="isPacking">Whether to put finding room for every required job before cost.</param>
    public (Draft Last, Draft Best) Run(
        int[][] tours, Region? region, int[] seeds, (double From, double To) heat, bool isPacking, Budget budget)
    {
        _solution.Load(tours, region);
        _seeds.Clear();
        foreach (var seed in seeds) _seeds.Set(seed, _solution.CrewOf[seed] != Solution.Elsewhere);
        _visits = _solution.CrewOf.Length - _solution.CrewOf.AsSpan().Count(Solution.Elsewhere);
        Array.Fill(_bestFirst, -1);
        _unsaved.Clear();
        foreach (var crew in _solution.Busy.Items) _unsaved.Add(crew);
        SaveBest();
        if (_seeds.Count > 0 && _solution.Busy.Count + _solution.Idle.Count > 0) Anneal(heat, isPacking, budget);
        return (_solution.ToDraft(), new Draft(Array.ConvertAll(_bestFirst, Unlink), _best));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Anneal((double From, double To) heat, bool isPacking, Budget budget)
    {
        var temperature = heat.From;
        var counted = _solution.Steps + (2 * _solution.Timetable.Steps);
        for (var trial = 0L; ; trial++)
        {
            if (trial % TrialsPerTemperature == 0) temperature = Annealing.Temperature(heat.From, heat.To, budget.Fraction);
            var allowance = Annealing.Threshold(temperature, _rng);
            if (Open(allowance) && _recreate.Run(allowance) && Accepts(allowance, isPacking))
            {
                foreach (var crew in _solution.Touched.Items) _unsaved.Add(crew);
                _solution.Keep();
                if (_solution.Score.Beats(_best)) SaveBest();
            }
            else
            {
                _solution.Undo();
            }

            var steps = _solution.Steps + (2 * _solution.Timetable.Steps);
            if (!budget.Spend(WorkPerTrial + ((steps - counted) * WorkPerStep))) return;
            counted = steps;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool Open(double allowance)
    {
        var seed = _solution.Missing.Count > 0 && _rng.Chance(MissingShare) && _solution.Missing.Pick(_rng) is var missing
            && IsWorthSeeking(missing)
            ? missing
            : _seeds.Pick(_rng);
        if (_solution.CrewOf[seed] == Solution.Unplaced && _rng.Chance(GraftShare))
        {
            if (!_ruin.Graft(seed)) return false;
            if (_rng.Chance(AloneShare)) return true;
        }
        else if (_rng.Chance(_tuning.Exchange))
        {
            var draw = _rng.NextDouble();
            var hasChanged = draw < SplitShare ? _ruin.SplitRoute(seed)
                : draw < SplitShare + SwapShare && !_areCrewsAlike ? _ruin.SwapCrews(seed)
                : _ruin.Join(seed);
            if (!hasChanged) return false;
            if (_rng.Chance(AloneShare) || (_solution.Lifted.Count == 0 && _solution.RouteChange < allowance)) return true;
        }

        _ruin.Strings(seed, _visits);
        if (_rng.Chance(OpenShare)) _ruin.OpenRoute();
        return true;
    }

    /// <summary>A required job that is no seed is either impossible, or was displaced by the search itself.</summary>
    private bool IsWorthSeeking(int visit) => _seeds.Has(visit) || _solution.Day.Visits[visit].Home >= 0;

    private bool Accepts(double allowance, bool isPacking)
    {
        var change = _solution.Change();
        if (change.Harm != 0 || !isPacking || _solution.Missing.Count == 0)
        {
            return change.Harm < 0 || (change.Harm == 0 && change.Cost < allowance);
        }

        var absences = 0L;
        foreach (var visit in _solution.Lifted.Items)
        {
            var was = _solution.Missing.Has(visit);
            var isNow = _solution.CrewOf[visit] == Solution.Unplaced && _solution.Day.Visits[visit].Harm > 0;
            if (was != isNow) absences += isNow ? _absences[visit] : -_absences[visit];
            if (was) _absences[visit]++;
        }

        return absences < 0 || (absences == 0 && change.Cost < allowance);
    }

    private void SaveBest()
    {
        _best = _solution.Score;
        foreach (var crew in _unsaved.Items)
        {
            var stops = _solution.Routes[crew].Stops;
            _bestFirst[crew] = stops[1].Visit;
            for (var at = 1; stops[at].Visit >= 0; at++) _bestNext[stops[at].Visit] = stops[at + 1].Visit;
        }

        _unsaved.Clear();
    }

    private int[] Unlink(int first)
    {
        var tour = new List<int>();
        for (var visit = first; visit >= 0; visit = _bestNext[visit]) tour.Add(visit);
        return [.. tour];
    }
}
