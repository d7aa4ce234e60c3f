namespace Replan.Scheduling.Machines;

/// <summary>
/// The tuned default: rounds of annealing on every core, first on loads and then on whole plans, and a shared polish.
/// </summary>
internal sealed class MachinesSearch
{
    private const int PolishSteps = 4;
    private const double Gap = 1e-6;

    /// <summary>
    /// Loads mislead where jobs are few. So every other round, if it has this much work for each pair of jobs, anneals whole
    /// plans from a heat of about half a job and its setup.
    /// </summary>
    private const double WildWork = 0.1;

    private readonly Mill _mill;
    private readonly Fixtures? _fixtures;
    private readonly SearchSettings _settings;
    private readonly Budget _budget;
    private readonly Tuning _tuning;
    private readonly Layout _layout;
    private readonly Timetable _timetable;
    private Snapshot _best;
    private double _bound;

    private MachinesSearch(Brief<MachinesProblem> brief, SearchSettings settings)
    {
        _mill = new Mill(brief);
        _settings = settings;
        _budget = settings.Budget;
        _tuning = new Tuning(settings);
        _fixtures = Fixtures.Of(_mill);
        _layout = new Layout(_mill);
        _timetable = Timetable.For(_mill, _fixtures);
        _best = Repair.Build(_mill, _fixtures, _budget);
        _bound = _mill.LastBegunEnd;
    }

    public static Method Method { get; } = Method.Of<MachinesProblem>(
        Method.DefaultName, "Anneals assignment, order and shares together under the crew limit, with a Lagrangian bound",
        (brief, settings) => new MachinesSearch(brief, settings).Run(), Tuning.Parameters);

    private bool IsAnchored => _mill.Brief is { Published: not null, ChangeCost: > 0 };

    private bool IsProved => _best.Score <= _bound + Gap;

    private Outcome Run()
    {
        var clashes = Clashes.Find(_mill.Brief);
        var makespan = TimeBest();
        if (_mill.Jobs > 0 && !_budget.IsInterrupted)
        {
            if (_timetable.KeepsPins && clashes.Count == 0) _budget.Found(_mill.Brief.Now + makespan);
            var survey = new Survey(_mill, Ceiling(makespan), _budget);
            Prove(survey.Bound.Value);
            if (!IsSettled(makespan, clashes.Count > 0)) Improve(survey);
        }

        TimeBest();
        return new Outcome([PlanWriter.Write(_mill, _layout, _timetable.Times, _fixtures)])
        {
            Bounds = new Dictionary<string, double> { [MachinesChecker.Makespan] = _mill.Brief.Now + _bound },
            IsProvedOptimal = IsProved,
            Clashes = clashes,
        };
    }

    private double TimeBest()
    {
        _timetable.Run(_layout.Restore(_best));
        return Timetable.Makespan(_mill, _layout, _timetable.Ends);
    }

    private double Ceiling(double makespan) => _timetable.KeepsPins ? makespan : double.PositiveInfinity;

    /// <summary>
    /// Whether the first layout must stand: pins fix all of it, or the news has neither moved anything nor made room.
    /// </summary>
    private bool IsSettled(double makespan, bool hasClash)
    {
        var brief = _mill.Brief;
        var isAllPinned = _mill.JobIds.All(job =>
            _mill.Commitments.PinOf(job) is { Parts.Count: > 0 } or { Machine: not null, Start: not null });
        if (isAllPinned && (_timetable.KeepsPins || hasClash)) return true;
        return !_settings.Improves && IsAnchored && _timetable.Penalty == 0
            && brief.Now + makespan <= brief.Published!.Assignments.Select(row => row.End).DefaultIfEmpty().Max() + Fixtures.Play
            && brief.News.All(report => ReportType.OnlyRestricts(report.Type) || report.Type == ReportType.TaskAdded);
    }

    private void Improve(Survey survey)
    {
        if (!IsProved && SubsetSearch.Suits(_mill, _budget) && SubsetSearch.Solve(_mill, _budget) is { } exact)
        {
            Prove(Timetable.Makespan(_mill, exact, exact.Load));
            if (_timetable.Score(exact) is var score && score < _best.Score) _best = exact.Save(new Snapshot(), score);
            if (_mill.Impossible.Length == 0) _budget.Found(_mill.Brief.Now + _best.Score);
        }

        if (IsProved || _budget.IsOver) return;
        var search = _budget.Part(0.99);
        var workers = new (Worker Worker, PlanAnnealer Plans)?[_settings.Threads];
        Together(search.Part(1 - _tuning.Polish), Rounds);
        for (var step = 0; step < PolishSteps && !IsProved && !search.IsOver; step++)
        {
            var from = 0.5 + (0.6 * step / PolishSteps);
            var to = 0.5 + (0.6 * (step + 1) / PolishSteps);
            Together(search.Part(1.0 / (PolishSteps - step)), (worker, plans, budget) =>
                plans.Run(budget, Heat(worker, from), Heat(worker, to)));
        }

        // A better plan caps the length of a part more tightly, which lifts the bound where jobs are few and long.
        if (_budget.IsOver || IsProved) return;
        Prove(new LoadBound(_mill, survey.LeastSetups, Ceiling(TimeBest()), _budget, Math.Min(50, 0.5 * _budget.Left)).Value);

        void Together(Budget stretch, Action<Worker, PlanAnnealer, Budget> work)
        {
            stretch.InParallel(workers.Length, (index, budget) =>
            {
                if (budget.IsInterrupted) return;
                var (worker, plans) = workers[index] ??= Hire(survey, index);
                worker.Layout.Restore(_best).Save(worker.Best, _best.Score);
                work(worker, plans, budget);
                if (worker.HasReachedGoal) budget.Finish();
            });

            // All that reach the goal are as good, and taking the first keeps a solve repeatable.
            var hired = workers.Select(team => team?.Worker).OfType<Worker>().ToList();
            var winner = hired.Find(worker => worker.HasReachedGoal) ?? hired.MinBy(worker => worker.Best.Score);
            if (winner?.Best.Score < _best.Score) _best = _layout.Restore(winner.Best).Save(new Snapshot(), winner.Best.Score);
        }
    }

    private (Worker, PlanAnnealer) Hire(Survey survey, int index)
    {
        var worker = new Worker(_mill, survey, _fixtures, _tuning, new Rng(_settings.Seed, index), _bound + Gap)
        {
            Index = index,
        };
        return (worker, new PlanAnnealer(worker));
    }

    /// <summary>A small mill is searched many times over, a large one once.</summary>
    private void Rounds(Worker worker, PlanAnnealer plans, Budget budget)
    {
        var rounds = (int)Math.Clamp(budget.Left / (_tuning.Round * _mill.Jobs * (_mill.Jobs + _mill.Machines)), 1, 1e6);
        var onLoads = IsAnchored || _fixtures is { PinnedJobs.Length: > 0 } ? 0
            : _mill.CanSplit || _mill.HasWaits ? _tuning.LoadShare
            : 0.95;
        for (; rounds > 0 && !budget.IsOver && !worker.HasReachedGoal; rounds--)
        {
            var round = budget.Part(1.0 / rounds);
            var isWild = (rounds + worker.Index) % 2 == 0 && round.Left > WildWork * _mill.Jobs * _mill.Jobs && onLoads < 0.95;
            worker.Layout.Restore(_best);
            if (onLoads > 0 && !isWild) new LoadAnnealer(worker).Run(round.Part(onLoads));
            var wildness = isWild ? 0.1 + (0.7 * worker.Rng.NextDouble()) : 0;
            plans.Run(round, Heat(worker, 0) + (wildness * (worker.Survey.JobTime + worker.Survey.SetupTime)), Heat(worker, 1));
        }
    }

    private double Heat(Worker worker, double fraction) =>
        worker.Grain * Annealing.Temperature(_tuning.PlanHot, _tuning.PlanCold, fraction);

    private void Prove(double bound)
    {
        _bound = Math.Max(_bound, HasWholeMakespan() ? Math.Ceiling(bound - Gap) : bound);
        _budget.Proved(_mill.Brief.Now + _bound);
    }

    private bool HasWholeMakespan()
    {
        var problem = _mill.Brief.Problem;
        return !_mill.CanSplit && !_mill.HasFixtures
            && problem.Machines.All(machine => machine.Times.All(time => double.IsInteger(time ?? 0))
                && IsWhole(machine.FirstSetups ?? problem.FirstSetups ?? [])
                && Array.TrueForAll(machine.Setups ?? problem.Setups ?? [], IsWhole));

        static bool IsWhole(double[] times) => Array.TrueForAll(times, double.IsInteger);
    }
}
