namespace Replan.Scheduling.Shop;

/// <summary>
/// A small population of locally searched schedules. Each new search starts part of the way from one member to another. Members
/// must differ by a distance that shrinks to nothing as the budget runs out, as in Constantino and Segura's memetic algorithm.
/// </summary>
/// <param name="goal">
/// The makespan, which tabu search improves, or the tardiness, which annealing from <paramref name="hot"/> does.
/// </param>
internal sealed class Relinking(Floor floor, Tuning tuning, Goal goal, double hot, int seed)
{
    private readonly List<Member> _members = [];
    private double _firstSpread;

    public Schedule Improve(Schedule start, Budget budget, int threads, Action<Schedule> found)
    {
        // A larger shop gets fewer and longer searches, and a longer budget both more and longer ones.
        var rounds =
            Math.Clamp(tuning.Searches * Math.Sqrt(budget.Left / 1000) * 300 / Math.Max(60, floor.Steps.Length), 2, 5000);
        var stint = Math.Max(0.2, budget.Left / rounds);
        var size = (int)Math.Clamp(rounds * threads / tuning.Generations, 2, 40);
        var workers = new Worker[threads];
        var best = start;
        var children = new Schedule[threads];
        while (!goal.IsMet(best) && !budget.IsOver)
        {
            budget.Next(stint).InParallel(threads, (index, own) =>
            {
                var worker = workers[index] ??= new Worker(floor, tuning, new Rng(seed, index));
                var from = _members.Count + index == 0 ? start
                    : _members.Count < size ? worker.Fresh(own)
                    : worker.Between(_members);
                children[index] = goal.Main == Measure.Makespan
                    ? worker.Shorten(from, (long)goal.Least, own)
                    : worker.Anneal(from, goal, hot, own);
                if (goal.IsMet(children[index])) own.Finish();
            });
            found(best = goal.Best([best, .. children]));
            _members.AddRange(children.Select(child => new Member(floor, child)));
            if (_members.Count > size) Cull(size, 1 - budget.Fraction);
        }

        return best;
    }

    private void Cull(int size, double left)
    {
        if (_firstSpread == 0) _firstSpread = _members.Skip(1).Average(_members[0].DistanceTo);
        var spacing = tuning.Spacing * _firstSpread * left;
        var candidates = _members.ToList();
        var nearest = candidates.ToDictionary(member => member, _ => double.PositiveInfinity);
        _members.Clear();
        while (_members.Count < size)
        {
            var apart = candidates.FindAll(member => nearest[member] > spacing);
            var chosen = apart.Count > 0
                ? apart.Aggregate((a, b) => goal.Prefers(a.Schedule.Score, b.Schedule.Score) ? a : b)
                : candidates.Aggregate((a, b) => nearest[a] >= nearest[b] ? a : b);
            _members.Add(chosen);
            candidates.Remove(chosen);
            foreach (var member in candidates) nearest[member] = Math.Min(nearest[member], chosen.DistanceTo(member));
        }
    }

    private sealed class Member
    {
        private readonly int[] _rank;

        public Member(Floor floor, Schedule schedule)
        {
            Schedule = schedule;
            _rank = new int[floor.Steps.Length];
            var queued = new int[floor.Machines.Length];
            foreach (var step in schedule.Order) _rank[step] = queued[floor.Steps[step].Options[schedule.Choice[step]].Machine]++;
        }

        public Schedule Schedule { get; }

        /// <summary>By how many places the steps differ in their machines' queues; another machine counts as a few.</summary>
        public double DistanceTo(Member other)
        {
            var mine = Schedule.Choice;
            var theirs = other.Schedule.Choice;
            var distance = 0L;
            for (var step = 0; step < _rank.Length; step++)
            {
                distance += mine[step] == theirs[step] ? Math.Abs(_rank[step] - other._rank[step]) : 4;
            }

            return distance;
        }
    }

    private sealed class Worker(Floor floor, Tuning tuning, Rng rng)
    {
        /// <summary>The steps of an open shop in which dispatching deserves nearly all the time.</summary>
        private const double LargeShop = 10_000;

        private readonly TabuSearch _search = new(floor, tuning, rng);
        private readonly Annealer _annealer = new(floor, rng);
        private readonly Builder _builder = new(floor);
        private readonly Decoder _decoder = new(floor);
        private readonly Reinserter _reinserter = new(floor, rng);
        private readonly Dispatcher _dispatcher = new(floor, rng);

        public Schedule Anneal(Schedule from, Goal goal, double hot, Budget budget) =>
            _annealer.Improve(_decoder.Decode(from.Clone()), goal, hot, budget);

        public Schedule Shorten(Schedule from, long enough, Budget budget)
        {
            // Which price suits a shop is not known beforehand, so the searches try several and the population chooses.
            var aim = new Aim(tuning.WorkloadPrice * Math.Pow(3, (2 * rng.NextDouble()) - 1)) { OnlySteers = true };
            if (!floor.HasOpenJobs) return _decoder.Decode(_search.Improve(from, aim, enough, budget));

            // Dense schedules hold up ordered jobs, and are hard to leave; tabu search gains most where there are such jobs.
            var size = Math.Min(1, floor.Steps.Length / LargeShop);
            if (floor.OpenShare > 0.9 && rng.Chance(0.4 + size))
            {
                from = _dispatcher.Improve(_decoder.Decode(from.Clone()), enough, budget.Part(0.2 + (0.7 * size)));
            }

            from = _search.Improve(from, aim, enough, budget.Part(0.6 - (0.5 * floor.OpenShare)));
            return _decoder.Decode(_reinserter.Improve(from, enough, budget));
        }

        public Schedule Fresh(Budget budget)
        {
            budget.Spend(_builder.Work);
            return _builder.MostWorkFirst(4 * rng.NextDouble(), rng);
        }

        /// <summary>
        /// Blending two schedules' starts keeps every order that they share, so the child lies on a path between them.
        /// </summary>
        public Schedule Between(List<Member> members)
        {
            var first = rng.Next(members.Count);
            var a = members[first].Schedule;
            var b = members[(first + 1 + rng.Next(members.Count - 1)) % members.Count].Schedule;
            var child = new Schedule(floor.Steps.Length);
            var share = 0.3 + (0.4 * rng.NextDouble());
            for (var step = 0; step < floor.Steps.Length; step++)
            {
                child.Start[step] = (long)((share * a.Start[step]) + ((1 - share) * b.Start[step]));
                child.Choice[step] = (rng.Chance(share) ? a : b).Choice[step];
            }

            return child.OrderByStart();
        }
    }
}
