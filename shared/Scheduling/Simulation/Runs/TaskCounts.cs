namespace Replan.Scheduling.Simulation;

/// <summary>In how many runs each task was the cause of each sort of trouble.</summary>
internal sealed class TaskCounts(SimulationModel model)
{
    private readonly Counter _causesMiss = new(model.Tasks.Length);
    private readonly Counter _delaysOthers = new(model.Tasks.Length);
    private readonly Counter _critical = new(model.Tasks.Length);
    private readonly Counter _fails = new(model.Tasks.Length);

    private int _run;

    /// <summary>Counts all that does not depend on a missed target.</summary>
    public void BeginRun(SimulatedRun run)
    {
        _run++;
        for (var link = run.Last; link != SimulatedRun.None; link = run.WaitedFor(link))
        {
            if (model.Work[link] > 0) Count(_critical, link);
        }

        foreach (var activity in model.Order)
        {
            var isLate = run.StartOf(activity) > activity.PlannedStart + Tolerances.Rule;
            if (!isLate || activity.IsCertain) continue;
            var cause = run.LargestOverrunBehind(run.WaitedFor(activity.Index));
            if (cause == SimulatedRun.None) continue;
            var isOtherTask = model.TaskOfActivity[cause] != model.TaskOfActivity[activity.Index];
            if (isOtherTask) Count(_delaysOthers, cause);
        }

        for (var part = 0; part < model.TaskOfPart.Length; part++)
        {
            if (run.HasFailed(part)) _fails.CountOnce(model.TaskOfPart[part], _run);
        }
    }

    public void Blame(DeadlineTarget missed, SimulatedRun run)
    {
        var late = missed.Activity.Index;
        var last = missed.IsForStart ? run.WaitedFor(late) : late;
        Count(_causesMiss, run.LargestOverrunBehind(last));
    }

    /// <param name="late">It kept an asset from a demand.</param>
    public void Blame(Activity late, SimulatedRun run) =>
        Count(_causesMiss, run.LargestOverrunBehind(late.Index));

    public void Add(TaskCounts other)
    {
        _causesMiss.Add(other._causesMiss);
        _delaysOthers.Add(other._delaysOthers);
        _critical.Add(other._critical);
        _fails.Add(other._fails);
    }

    /// <summary>The tasks that ever made a difference, those that matter most first.</summary>
    public IEnumerable<TaskInfluence> Ranked()
    {
        var finishCounts = model.Network.Measures is [{ IsTime: true }, ..];
        var wears = model.TaskOfPart.ToHashSet();
        return
            from task in Enumerable.Range(0, model.Tasks.Length)
            let critical = finishCounts ? _critical[task] : 0
            where _causesMiss[task] + critical + _fails[task] + _delaysOthers[task] > 0
            orderby _causesMiss[task] descending, critical + _fails[task] descending,
                _delaysOthers[task] descending
            select new TaskInfluence(
                model.Tasks[task], ChanceOf(_causesMiss[task]), ChanceOf(_delaysOthers[task]))
            {
                Critical = finishCounts ? ChanceOf(critical) : null,
                Fails = wears.Contains(task) ? ChanceOf(_fails[task]) : null,
            };
    }

    private Estimate ChanceOf(int runs) => Estimate.OfShare(runs, model.Runs);

    private void Count(Counter counter, int activity)
    {
        if (activity != SimulatedRun.None) counter.CountOnce(model.TaskOfActivity[activity], _run);
    }

    /// <summary>Counts runs by task. A task that is named twice in a run counts once.</summary>
    private sealed class Counter(int tasks)
    {
        private readonly int[] _runs = new int[tasks];
        private readonly int[] _lastRun = new int[tasks];

        public int this[int task] => _runs[task];

        public void CountOnce(int task, int run)
        {
            if (_lastRun[task] == run) return;
            _lastRun[task] = run;
            _runs[task]++;
        }

        public void Add(Counter other)
        {
            for (var task = 0; task < _runs.Length; task++) _runs[task] += other._runs[task];
        }
    }
}
