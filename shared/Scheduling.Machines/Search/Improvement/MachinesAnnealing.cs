namespace Replan.Scheduling.Machines;

/// <summary>
/// Rounds of annealing on every core, each first on loads, where those decide, and then on whole
/// plans. Then all threads polish the best plan together.
/// </summary>
/// <param name="goal">A score that cannot be beaten.</param>
internal sealed class MachinesAnnealing(
    MachinesSearchModel model,
    ModelStatistics statistics,
    FixedTimes? fixedTimes,
    SearchSettings settings,
    ObjectiveWeights weights,
    double goal)
{
    private const int PolishSteps = 4;

    /// <summary>The polish starts this far down the cooling schedule.</summary>
    private const double PolishFrom = 0.5;

    /// <summary>It covers this much of the schedule, and so ends a little colder.</summary>
    private const double PolishSpan = 0.6;

    /// <summary>The share of a round spent on loads where they alone decide the makespan.</summary>
    private const double LoadShareWithoutWaits = 0.95;

    /// <summary>
    /// Loads mislead where jobs are few. So every other round, if it has this much work for each
    /// pair of jobs, anneals whole plans from a temperature of about half a job and its setup.
    /// </summary>
    private const double HotRoundWork = 0.1;

    /// <summary>A re-plan starts cooler, because a job that has moved seldom returns.</summary>
    private const double ReplanTardinessHeat = 0.2;

    private const double MostRounds = 1e6;

    private readonly MachinesSearchSettings _tuning = new(settings);
    private readonly IAnnealer?[] _annealers = new IAnnealer?[settings.Threads];
    private Snapshot _best = new();

    /// <summary>What the threads have put in their archives.</summary>
    public IEnumerable<ArchiveEntry> Archived =>
        _annealers.SelectMany(annealer => annealer?.Thread.Archive?.Entries ?? []);

    private bool CountsTardiness => weights.Tardiness > 0;

    public Snapshot Improve(Snapshot start, Budget budget)
    {
        _best = start;
        OnEveryThread(budget.Part(1 - _tuning.PolishShare), RunRounds);
        for (var step = 0; step < PolishSteps && _best.Score > goal && !budget.IsOver; step++)
        {
            var hot = Temperature(PolishFrom + (PolishSpan * step / PolishSteps));
            var cold = Temperature(PolishFrom + (PolishSpan * (step + 1) / PolishSteps));
            OnEveryThread(
                budget.Part(1.0 / (PolishSteps - step)),
                (_, annealer, own) => annealer.Run(own, hot, cold));
        }

        return _best;
    }

    /// <summary>Each thread starts from the best solution, and may replace it.</summary>
    private void OnEveryThread(Budget budget, Action<int, IAnnealer, Budget> work)
    {
        budget.InParallel(_annealers.Length, (index, own) =>
        {
            if (own.IsInterrupted) return;
            var annealer = _annealers[index] ?? NewAnnealer(index);
            _annealers[index] = annealer;
            annealer.Thread.StartFrom(_best);
            work(index, annealer, own);
            if (annealer.Thread.HasReachedGoal) own.Finish();
        });

        // All that reach the goal are as good, and taking the first keeps a solve repeatable.
        var threads = _annealers.OfType<IAnnealer>().Select(each => each.Thread).ToList();
        var winner = threads.Find(thread => thread.HasReachedGoal)
            ?? threads.MinBy(thread => thread.Best.Score);
        if (winner?.Best.Score < _best.Score) _best = winner.Best.Clone();
    }

    private IAnnealer NewAnnealer(int index)
    {
        var rng = new Rng(settings.Seed, index);
        var thread = new SearchThread(model, statistics, fixedTimes, rng, goal);
        return CountsTardiness && model.DueDates is { } dues
            ? new TardinessAnnealing(thread, dues, weights)
            : new PlanAnnealing(thread, _tuning);
    }

    /// <summary>A small problem is searched many times over, a large one once.</summary>
    private void RunRounds(int threadIndex, IAnnealer annealer, Budget budget)
    {
        var thread = annealer.Thread;
        var jobs = model.JobCount;
        var roundWork = _tuning.RoundWork * jobs * (jobs + model.MachineCount);
        var loadShare = LoadShare();
        var rounds = (int)Math.Clamp(budget.Left / roundWork, 1, MostRounds);
        for (; rounds > 0 && !budget.IsOver && !thread.HasReachedGoal; rounds--)
        {
            var round = budget.Part(1.0 / rounds);
            var isHotRound = (rounds + threadIndex) % 2 == 0
                && round.Left > HotRoundWork * jobs * jobs
                && loadShare < LoadShareWithoutWaits;
            thread.Solution.Restore(_best);
            var hot = Temperature(0);
            if (isHotRound)
            {
                var shareOfJob = 0.1 + (0.7 * thread.Rng.NextDouble());
                hot += shareOfJob * (statistics.JobTime + statistics.SetupTime);
            }
            else if (loadShare > 0)
            {
                new LoadAnnealing(thread, _tuning).Run(round.Part(loadShare));
            }

            annealer.Run(round, hot, Temperature(1));
        }
    }

    /// <summary>Loads know nothing of due, published or pinned times.</summary>
    private double LoadShare()
    {
        if (CountsTardiness) return 0;
        if (model.HasChangeCost || fixedTimes is { PinnedJobs.Length: > 0 }) return 0;
        return model.CanSplit || model.HasWaits ? _tuning.LoadShare : LoadShareWithoutWaits;
    }

    private double Temperature(double fraction)
    {
        if (!CountsTardiness)
        {
            var savings = Annealing.Temperature(_tuning.PlanHot, _tuning.PlanCold, fraction);
            return statistics.SetupSaving * savings;
        }

        var hot = _tuning.TardinessHot * (model.HasChangeCost ? ReplanTardinessHeat : 1);
        var jobs = Annealing.Temperature(hot, _tuning.TardinessCold, fraction);
        return (statistics.JobTime + statistics.SetupTime) * jobs;
    }
}
