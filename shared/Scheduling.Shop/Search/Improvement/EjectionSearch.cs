namespace Replan.Scheduling.Shop;

/// <summary>
/// Large neighbourhood search by <see cref="EjectionMove"/>, for the makespan or the tardiness of a
/// general shop, with or without a price on moves. A move costs what it touches and not the size of
/// the shop. One serves one thread.
/// </summary>
internal sealed class EjectionSearch
{
    private const double WorkPerMove = 0.004;
    private const double WorkPerJob = 4e-6;
    private const double WorkPerTiming = 1e-4;
    private const double DecodingsPerCompaction = 20;
    private const int MovesPerCompaction = 200;

    /// <summary>The first temperature over the last.</summary>
    private const double Cooling = 10;

    /// <summary>
    /// A job that ends sooner leaves room, so that counts a little even where it is free.
    /// </summary>
    private const double EarlinessShare = 0.02;

    /// <summary>
    /// Under the makespan, jobs that end within this many mean times of it count too.
    /// </summary>
    private const double NearTheEnd = 10;
    private const double NearTheEndShare = 0.1;

    private const double AnyJobChance = 0.2;
    private const int JobsCompared = 4;

    private readonly ShopSearchModel _model;
    private readonly Goal _goal;
    private readonly Rng _rng;
    private readonly Decoder _decoder;
    private readonly GeneralTimetable _timetable;
    private readonly EjectionMove _move;

    /// <summary>The jobs that have operations to plan.</summary>
    private readonly List<int> _jobs;
    private readonly long[] _jobEnds;
    private readonly double _endPrice;
    private readonly bool _isMakespan;
    private long _nearEnd;
    private int _moves;

    public EjectionSearch(ShopSearchModel model, Goal goal, Rng rng)
    {
        _model = model;
        _goal = goal;
        _rng = rng;
        _decoder = Decoder.For(model);
        _timetable = new GeneralTimetable(model);
        _move = new EjectionMove(model, _timetable, rng);
        _jobs = [.. Enumerable.Range(0, model.Jobs.Length).Where(job => model.Jobs[job].Count > 0)];
        _jobEnds = new long[model.Jobs.Length];
        _isMakespan = goal.Main == Measure.Makespan;
        var weight = _isMakespan
            ? 1
            : model.Jobs.Select(job => job.Weight).DefaultIfEmpty().Average();
        _endPrice = goal.ChangeCost > 0 ? 0 : EarlinessShare * weight;
    }

    /// <param name="start">
    /// It must be decoded. One that breaks a rule is given back as it is.
    /// </param>
    /// <param name="hot">The first temperature, in units of the goal's cost.</param>
    public ShopSolution Improve(ShopSolution start, double hot, Budget budget)
    {
        var best = start;
        var current = start.Clone();
        while (current.Score.IsValid && !_goal.IsMet(best) && !budget.IsOver)
        {
            var temperature = Annealing.Temperature(hot, hot / Cooling, budget.Fraction);
            Search(current, temperature, budget);
            Compact(current);
            budget.Spend(DecodingsPerCompaction * _decoder.Work);
            if (_goal.Prefers(current.Score, best.Score)) best = current.Clone();
        }

        return best;
    }

    private void Search(ShopSolution solution, double temperature, Budget budget)
    {
        _timetable.Read(solution);
        _moves = solution.Score.Moves;
        _nearEnd = solution.Score.Makespan - (long)(NearTheEnd * _model.MeanTime);
        foreach (var job in _jobs) UpdateEnd(job);
        var energy = Energy();
        var work = WorkPerMove + (WorkPerJob * _jobEnds.Length);
        for (var turn = 0; turn < Math.Min(MovesPerCompaction, _jobs.Count); turn++)
        {
            if (!budget.Spend(work + (WorkPerTiming * _timetable.Effort))) return;
            _timetable.Effort = 0;
            var movesBefore = _moves;
            if (_move.TryApply(DrawJob()))
            {
                CountChanges();
                var next = Energy();
                if (Annealing.Accepts(next - energy, temperature, _rng))
                {
                    energy = next;
                    continue;
                }
            }

            _move.Undo();
            _moves = movesBefore;
            foreach (var was in _move.Touched) UpdateEnd(_model.Operations[was.Operation].Job);
        }
    }

    /// <summary>
    /// Decoding closes the gaps that moves have left, except before work that stays.
    /// </summary>
    private void Compact(ShopSolution solution)
    {
        foreach (var (index, operation) in _model.Operations.Index())
        {
            var stays = solution.Start[index] == operation.PublishedStart;
            solution.Waits[index] = stays && _goal.ChangeCost > 0;
        }

        solution.SortByStart();
        _decoder.Decode(solution);
    }

    /// <summary>Mostly the dearest of a few.</summary>
    private int DrawJob()
    {
        var drawn = _rng.OneOf(_jobs);
        var rivals = _rng.Chance(AnyJobChance) ? 0 : JobsCompared;
        for (; rivals > 0; rivals--)
        {
            var rival = _rng.OneOf(_jobs);
            if (CostOf(rival) > CostOf(drawn)) drawn = rival;
        }

        return drawn;
    }

    private double CostOf(int index)
    {
        var job = _model.Jobs[index];
        var cost = _isMakespan ? _jobEnds[index] - _nearEnd : job.Tardiness(_jobEnds[index]);
        if (_goal.ChangeCost == 0) return cost;

        // In a re-plan the gain lies with the jobs that the news has hit.
        var solution = _timetable.Solution;
        var isHit = false;
        for (var operation = job.First; operation < job.End; operation++)
        {
            isHit |= solution.Start[operation] != _model.Operations[operation].PublishedStart;
        }

        return isHit ? Math.Max(0, cost) + _goal.ChangeCost : 0;
    }

    private void CountChanges()
    {
        var solution = _timetable.Solution;
        foreach (var was in _move.Touched)
        {
            var index = was.Operation;
            _moves += MovesOf(index, solution.Choice[index], solution.Start[index])
                - MovesOf(index, was.Choice, was.Timing.Start);
            UpdateEnd(_model.Operations[index].Job);
        }
    }

    private int MovesOf(int index, int choice, long start)
    {
        var operation = _model.Operations[index];
        var stays = choice == operation.PublishedChoice && start == operation.PublishedStart;
        return stays || !operation.IsPublished ? 0 : operation.MoveWeight;
    }

    private void UpdateEnd(int index)
    {
        var job = _model.Jobs[index];
        var end = 0L;
        for (var operation = job.First; operation < job.End; operation++)
        {
            end = Math.Max(end, _timetable.End(operation));
        }

        _jobEnds[index] = end;
    }

    private double Energy()
    {
        var makespan = 0L;
        var tardiness = 0.0;
        var guidance = 0.0;
        for (var job = 0; job < _jobEnds.Length; job++)
        {
            var end = _jobEnds[job];
            makespan = Math.Max(makespan, end);
            tardiness += _model.Jobs[job].Tardiness(end);
            guidance += _endPrice * end;
            if (_isMakespan) guidance += NearTheEndShare * Math.Max(0, end - _nearEnd);
        }

        return _goal.Cost(new Score(makespan, 0, 0, tardiness, _moves)) + guidance;
    }
}
