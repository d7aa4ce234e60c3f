namespace Replan.Scheduling.Shop;

/// <summary>
/// Pareto local search: again and again, a member of the front is improved under random prices for the objectives, and every
/// schedule met on the way is offered to the front.
/// </summary>
internal sealed class FrontSearch(Findings findings, Tuning tuning, SearchSettings settings)
{
    /// <summary>More plans than this are no help to a planner, and each takes time to check.</summary>
    private const int MostPlans = 300;

    /// <summary>What checking takes for each row of each plan, and the most spent on it under a work limit.</summary>
    private const double WorkPerRow = 0.008;
    private const double MostChecking = 1200;

    private const int SearchesPerRound = 4;

    private readonly Floor _floor = findings.Floor;
    private ParetoArchive<Schedule> _front = new();

    /// <param name="mayProve">Whether CP-SAT may try to complete the front and prove it whole.</param>
    public List<Schedule> Explore(List<Schedule> starts, bool mayProve)
    {
        starts.ForEach(Offer);
        if (_front.Entries.Count == 0) return starts;

        // Each plan of a front is checked after the search, which takes time of its own.
        var whole = settings.Budget;
        var checking = WorkPerRow * Math.Max(1, _floor.Steps.Length);
        var plans = (int)Math.Clamp(whole.IsRepeatable ? MostChecking / checking : 0.3 * whole.Left / checking, 4, MostPlans);
        var budget = whole.IsRepeatable ? whole : whole.Next(Math.Max(0, whole.Left - (plans * checking)));
        var workers = Enumerable.Range(0, settings.Threads)
            .Select(index => new Worker(findings, tuning, new Rng(settings.Seed, ~index))).ToArray();
        if (mayProve)
        {
            Search(workers, budget.Next(Math.Min(0.4 * budget.Left, 0.2 * _floor.Steps.Length * _floor.Steps.Length)));
            Prover.CompleteFront(findings, _front, new(budget.Part(0.3), settings.Seed), isPlain: false);
        }

        if (!findings.IsComplete) Search(workers, budget);
        findings.IsComplete &= _front.Entries.Count <= plans;
        return Thinned(plans);
    }

    private void Search(Worker[] workers, Budget budget)
    {
        var stint = Math.Max(0.05, Math.Min(budget.Left / 100, 0.1 * _floor.Steps.Length));
        var ideal = findings.Least.Point(findings.Measures);
        while (!budget.IsOver && _front.Wants(ideal))
        {
            var found = new ParetoArchive<Schedule>[workers.Length];
            budget.Next(SearchesPerRound * stint).InParallel(workers.Length, (index, own) =>
            {
                found[index] = new ParetoArchive<Schedule>();
                foreach (var (point, schedule) in _front.Entries) found[index].Add(point, schedule);
                while (!own.IsOver) workers[index].Improve(found[index], own.Next(stint));
            });
            foreach (var (_, schedule) in found.SelectMany(archive => archive.Entries)) Offer(schedule);
            if (_front.Entries.Count > 3 * MostPlans) Keep(Thinned(2 * MostPlans));
        }
    }

    private void Keep(List<Schedule> schedules)
    {
        _front = new ParetoArchive<Schedule>();
        schedules.ForEach(Offer);
    }

    private void Offer(Schedule schedule)
    {
        if (schedule.Score.PinMiss == 0 && _front.Add(schedule.Score.Point(findings.Measures), schedule))
        {
            findings.Found(schedule);
        }
    }

    /// <summary>The best in each objective, and then always the one farthest from those taken.</summary>
    private List<Schedule> Thinned(int most)
    {
        var entries = _front.Entries;
        if (entries.Count <= most) return [.. entries.Select(entry => entry.Item)];
        var axes = Enumerable.Range(0, findings.Measures.Length).ToArray();
        var ranges =
            Array.ConvertAll(axes, axis => 1 + entries.Max(entry => entry.Point[axis]) - entries.Min(entry => entry.Point[axis]));
        var all = Enumerable.Range(0, entries.Count).ToArray();
        var taken = axes.Select(axis => all.MinBy(i => entries[i].Point[axis])).Distinct().ToList();
        var nearest = Array.ConvertAll(all, _ => double.PositiveInfinity);
        for (var done = 0; taken.Count < most; done++)
        {
            foreach (var i in all)
            {
                var distance = 0.0;
                foreach (var axis in axes)
                {
                    distance += Math.Abs(entries[i].Point[axis] - entries[taken[done]].Point[axis]) / ranges[axis];
                }

                nearest[i] = Math.Min(nearest[i], distance);
            }

            if (done == taken.Count - 1) taken.Add(all.MaxBy(i => nearest[i]));
        }

        return [.. taken.Select(i => entries[i].Item)];
    }

    private sealed class Worker(Findings findings, Tuning tuning, Rng rng)
    {
        private readonly Floor _floor = findings.Floor;
        private readonly Measure[] _measures = findings.Measures;
        private readonly TabuSearch _tabu = new(findings.Floor, tuning, rng);
        private readonly Annealer _annealer = new(findings.Floor, rng);
        private readonly Balancer _balancer = new(findings.Floor, rng);
        private readonly Decoder _decoder = new(findings.Floor);
        private readonly Schedule _seen = new(findings.Floor.Steps.Length);
        private readonly double[] _point = new double[findings.Measures.Length];

        public void Improve(ParetoArchive<Schedule> front, Budget budget)
        {
            // A tournament on one objective keeps the front's edges moving, where there are few members.
            var start = front.Entries[rng.Next(front.Entries.Count)].Item;
            var axis = _measures[rng.Next(_measures.Length)];
            for (var rivals = rng.Chance(0.5) ? 0 : rng.Next(12); rivals > 0; rivals--)
            {
                var rival = front.Entries[rng.Next(front.Entries.Count)].Item;
                if (rival.Score[axis] < start.Score[axis]) start = rival;
            }

            var suitsTabu = _floor.IsPlain && !_measures.Contains(Measure.WeightedTardiness);
            if (rng.Chance(suitsTabu ? 0.95 : 0.15)) Tighten(start, front, budget, suitsTabu);
            else Anneal(start, front, budget);
            budget.Spend(0.01);
        }

        private void Tighten(Schedule start, ParetoArchive<Schedule> front, Budget budget, bool watches)
        {
            var graph = _tabu.Graph;
            var price = _measures.Contains(Measure.TotalWorkload) ? 0.1 * Math.Pow(60, rng.NextDouble()) : tuning.WorkloadPrice;
            var cap = start.Score.CriticalWorkload + (long)Math.Round((2 + (0.5 * _floor.MeanTime)) * (rng.NextDouble() - 0.75));
            var aim = _measures.Contains(Measure.CriticalWorkload) && rng.Chance(0.8)
                ? new Aim(price, cap, (1 + price) * 0.3 * Math.Pow(40, rng.NextDouble()))
                : new Aim(price);
            if (aim.OverloadPrice > 0 && rng.Chance(0.4))
            {
                start = _decoder.Decode(_balancer.Improve(start, aim, 0.05 + (0.2 * rng.NextDouble()), budget.Part(0.3)));
                Offer(front, start);
            }

            _tabu.OnMove = !watches ? null : _ =>
            {
                budget.Spend(2e-6 * front.Entries.Count);
                if (!Wants(front, new Score(graph.Makespan, graph.TotalLoad, graph.Load.Max(), 0, 0, 0))) return;
                graph.Write(_seen);
                Offer(front, _decoder.Decode(_seen));
            };
            Offer(front, _decoder.Decode(_tabu.Improve(start, aim, 0, budget)));
        }

        private void Anneal(Schedule start, ParetoArchive<Schedule> front, Budget budget)
        {
            var goal = new Goal { Least = -1 };
            foreach (var measure in _measures) goal = goal.With(measure, Math.Pow(30, -rng.NextDouble()));
            var hot = 0.2 * tuning.Heat * _floor.MeanTime * goal.Weights.Sum();
            _annealer.Improve(start, goal, hot, budget, schedule => Offer(front, schedule));
        }

        private bool Wants(ParetoArchive<Schedule> front, in Score score)
        {
            for (var i = 0; i < _point.Length; i++) _point[i] = score[_measures[i]];
            return score.PinMiss == 0 && front.Wants(_point);
        }

        private void Offer(ParetoArchive<Schedule> front, Schedule schedule)
        {
            if (Wants(front, schedule.Score)) front.Add(_point, schedule.Clone());
        }
    }
}
