namespace Replan.Scheduling.Machines;

/// <summary>
/// Lee, Bhaskaran and Pinedo's dispatching rule, apparent tardiness cost with setups. The machine
/// that is free first takes the job with the best index, which rises with its weight for each
/// period of work and falls with its slack and its setup. Time that a slow machine loses counts as
/// setup.
/// </summary>
internal sealed class ApparentTardinessCost
{
    public const double WorkPerPairOfJobs = 4e-6;

    /// <summary>Of the mean weight, for a job that has no due date.</summary>
    private const double LeastWeight = 1e-3;

    private readonly MachinesSearchModel _model;
    private readonly DueDates _dues;
    private readonly double[] _pace;
    private readonly double[] _fastest;
    private readonly double _meanTime;

    /// <summary>By job: the logarithm of its weight for each period of work.</summary>
    private readonly double[] _density;

    public ApparentTardinessCost(MachinesSearchModel model, DueDates dues, SearchCalendar? calendar)
    {
        _model = model;
        _dues = dues;
        _pace = calendar?.Pace ?? Array.ConvertAll(model.MachineIds, _ => 1.0);
        _fastest = [.. Enumerable.Range(0, model.JobCount).Select(model.FastestTime)];
        _meanTime = Math.Max(Tolerances.Rule, _fastest.DefaultIfEmpty().Average());
        _density = [.. dues.Weight.Zip(_fastest, Density)];

        double Density(double weight, double time) => Math.Log(
            Math.Max(weight, LeastWeight * dues.MeanWeight) / Math.Max(time, Tolerances.Rule));
    }

    /// <summary>Appends whole jobs to the queues, and takes them off the list.</summary>
    /// <param name="slackScale">In mean jobs, as is <paramref name="setupScale"/>.</param>
    public void Dispatch(
        MachinesSolution solution,
        List<UnplacedWork> unplaced,
        double slackScale,
        double setupScale)
    {
        var machines = new PriorityQueue<int, (double Time, int Machine)>();
        for (var m = 0; m < _model.MachineCount; m++) machines.Enqueue(m, (_model.FreeFrom[m], m));
        while (machines.TryDequeue(out var machine, out var free))
        {
            var last = solution.JobAt(machine, solution.QueueLength[machine] - 1);
            var best = (Place: -1, Index: double.NegativeInfinity);
            for (var place = 0; place < unplaced.Count; place++)
            {
                var job = unplaced[place].Job;
                var setup = _model.Setup(machine, last, job);
                if (!CanTake(machine, job, setup)) continue;
                var time = _model.Time(machine, job);
                var slack = Slack(job, free.Time + (_pace[machine] * time)) / slackScale;
                var waste = (setup + time - _fastest[job]) / setupScale;
                var index = _density[job] - ((slack + waste) / _meanTime);
                if (index > best.Index) best = (place, index);
            }

            if (best.Place < 0) continue;
            solution.Append(machine, unplaced[best.Place].Job, 1);
            solution.Commit();
            unplaced.RemoveAt(best.Place);
            var freeFrom = _model.FreeFrom[machine];
            var end = freeFrom + (_pace[machine] * (solution.Load[machine] - freeFrom));
            machines.Enqueue(machine, (end, machine));
        }
    }

    private bool CanTake(int machine, int job, double setup) => _model.CanRun(machine, job)
        && _model.MaxShare(machine, job) >= 1
        && setup <= _model.LongestSetup[machine];

    /// <summary>A job without a due date has more than any other.</summary>
    private double Slack(int job, double end) =>
        Math.Clamp(_dues.Due[job] - end, 0, 2.0 * MachinesKind.Latest);
}
