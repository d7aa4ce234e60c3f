using System.Runtime.CompilerServices;

namespace Replan.Scheduling.Machines;

/// <summary>
/// What is worth trying, and on what scale: each job's best machines and predecessors, what each
/// machine's time is worth, and typical times.
/// </summary>
internal sealed class ModelStatistics
{
    private const int PredecessorCount = 8;
    private const int MostCandidates = 800;

    /// <summary>A job is likely on a machine where it weighs up to this times its least.</summary>
    private const double LikelyRatio = 1.2;

    private const double MostBoundWork = 20;
    private const double BoundShareOfBudget = 0.02;

    private readonly MachinesSearchModel _model;
    private readonly int[]?[] _predecessors;
    private readonly List<int>[] _likelyJobs;

    /// <param name="ceiling">The makespan of some plan.</param>
    public ModelStatistics(
        MachinesSearchModel model, SearchCalendar? calendar, double ceiling, Budget budget)
    {
        _model = model;
        var setups = Enumerable.Range(0, model.MachineCount).Select(SetupsInto).ToArray();
        LeastSetups = Array.ConvertAll(setups, into => into.Least);
        var boundWork = Math.Min(MostBoundWork, BoundShareOfBudget * budget.Left);
        Bound = new MachinesLowerBound(model, calendar, LeastSetups, ceiling, budget, boundWork);

        // A machine on which the bound has time to spare is still not free to use.
        Weights = Array.ConvertAll(
            Bound.Weights, weight => (0.9 * weight) + (0.1 / model.MachineCount));
        _predecessors = new int[]?[model.PairCount];
        _likelyJobs = Array.ConvertAll(Weights, _ => new List<int>());
        RankedMachines = new int[model.JobCount][];
        var weighed = new double[model.MachineCount];
        for (var job = 0; job < model.JobCount; job++)
        {
            RankMachines(job, weighed);
            var best = RankedMachines[job][0];
            JobTime += model.Time(best, job) / model.JobCount;
            SetupTime += setups[best].Mean[job] / model.JobCount;
            SetupSpread += (setups[best].Mean[job] - setups[best].Least[job]) / model.JobCount;
        }

        // Temperatures are multiples of this time, so it must not vanish.
        JobTime = Math.Max(JobTime, Math.Max(1e-3, 0.1 * SetupTime));

        (double[] Least, double[] Mean) SetupsInto(int machine) => budget.IsInterrupted
            ? (new double[model.JobCount], new double[model.JobCount])
            : model.SetupsInto(machine);
    }

    public MachinesLowerBound Bound { get; }

    /// <summary>By machine and job.</summary>
    public double[][] LeastSetups { get; }

    /// <summary>By machine, adding up to 1: what a period of its time is worth.</summary>
    public double[] Weights { get; }

    /// <summary>By job: the machines that can run it, best first.</summary>
    public int[][] RankedMachines { get; }

    /// <summary>The mean time of a job on its best machine.</summary>
    public double JobTime { get; }

    /// <summary>The mean setup there, after any job.</summary>
    public double SetupTime { get; }

    /// <summary>How much of that the best predecessor saves.</summary>
    public double SetupSpread { get; }

    /// <summary>
    /// The setup time that one good choice of predecessor saves in a queue of the usual length:
    /// the unit of the colder temperatures.
    /// </summary>
    public double SetupSaving
    {
        get
        {
            var queueLength = Math.Max(2, (double)_model.JobCount / _model.MachineCount);
            return (SetupSpread / queueLength) + (0.002 * JobTime);
        }
    }

    /// <summary>
    /// The likely jobs after which this one is quickest to set up. Threads that race to fill an
    /// entry find the same.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int[] Predecessors(int machine, int job)
    {
        ref var known = ref _predecessors[_model.PartOf(machine, job)];
        known ??= FindPredecessors(machine, job);
        return known;
    }

    /// <param name="weighed">Scratch space, with room for every machine.</param>
    private void RankMachines(int job, double[] weighed)
    {
        var machines = new int[weighed.Length];
        var count = 0;
        for (var m = 0; m < weighed.Length; m++)
        {
            if (!_model.CanRun(m, job)) continue;
            machines[count] = m;
            weighed[count] = Weights[m] * (_model.Time(m, job) + LeastSetups[m][job]);
            count++;
        }

        Array.Sort(weighed, machines, 0, count);
        for (var i = 0; i < count && weighed[i] <= LikelyRatio * weighed[0]; i++)
        {
            _likelyJobs[machines[i]].Add(job);
        }

        RankedMachines[job] = machines[..count];
    }

    private int[] FindPredecessors(int machine, int job)
    {
        var likely = _likelyJobs[machine];
        Span<(double Setup, int Job)> best = stackalloc (double, int)[PredecessorCount];
        best.Fill((double.PositiveInfinity, MachinesSearchModel.None));
        best[0].Setup = _model.Setup(machine, MachinesSearchModel.None, job);

        // Each job starts at its own place in the list, so that the members of a family do not
        // all want the same few.
        var offset = Math.Abs(likely.BinarySearch(job));
        for (var i = 0; i < Math.Min(likely.Count, MostCandidates); i++)
        {
            var before = likely[(offset + i) % likely.Count];
            var setup = _model.Setup(machine, before, job);
            var place = PredecessorCount - 1;
            if (before == job || setup >= best[place].Setup) continue;
            for (; place > 0 && best[place - 1].Setup > setup; place--)
            {
                best[place] = best[place - 1];
            }

            best[place] = (setup, before);
        }

        var jobs = new int[PredecessorCount];
        for (var i = 0; i < jobs.Length; i++) jobs[i] = best[i].Job;
        return jobs;
    }
}
