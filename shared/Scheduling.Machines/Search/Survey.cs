using System.Runtime.CompilerServices;

namespace Replan.Scheduling.Machines;

/// <summary>
/// What is worth trying in a mill, and on what scale: each job's best machines and predecessors, and typical times.
/// </summary>
internal sealed class Survey
{
    private const int PredecessorCount = 8;
    private const int MostCandidates = 800;

    /// <summary>A job is a likely sight on a machine where it weighs at most this many times its least.</summary>
    private const double Likely = 1.2;

    private readonly Mill _mill;
    private readonly int[]?[] _predecessors;
    private readonly List<int>[] _likelyJobs;

    /// <param name="ceiling">The makespan of some plan.</param>
    public Survey(Mill mill, double ceiling, Budget budget)
    {
        _mill = mill;
        var setups = Enumerable.Range(0, mill.Machines)
            .Select(m => budget.IsInterrupted ? (Least: new double[mill.Jobs], Mean: new double[mill.Jobs]) : mill.SetupsInto(m))
            .ToArray();
        LeastSetups = Array.ConvertAll(setups, into => into.Least);
        Bound = new LoadBound(mill, LeastSetups, ceiling, budget, Math.Min(20, 0.02 * budget.Left));

        // A machine that the bound has time to spare on is still not free to use.
        Weights = Array.ConvertAll(Bound.Weights, weight => (0.9 * weight) + (0.1 / mill.Machines));
        _predecessors = new int[]?[mill.Jobs * mill.Machines];
        _likelyJobs = Array.ConvertAll(Weights, _ => new List<int>());
        Ranked = new int[mill.Jobs][];
        var weighs = new double[mill.Machines];
        for (var j = 0; j < mill.Jobs; j++)
        {
            var best = Rank(j, weighs);
            JobTime += mill.Time(best, j) / mill.Jobs;
            SetupTime += setups[best].Mean[j] / mill.Jobs;
            SetupSpread += (setups[best].Mean[j] - setups[best].Least[j]) / mill.Jobs;
        }

        JobTime = Math.Max(JobTime, Math.Max(1e-3, 0.1 * SetupTime));
    }

    public LoadBound Bound { get; }

    /// <summary>By machine and job.</summary>
    public double[][] LeastSetups { get; }

    /// <summary>By machine, adding up to 1: what a period of its time is worth.</summary>
    public double[] Weights { get; }

    /// <summary>By job: the machines that can run it, best first.</summary>
    public int[][] Ranked { get; }

    /// <summary>The mean time of a job on its best machine.</summary>
    public double JobTime { get; }

    /// <summary>The mean setup there, after any job.</summary>
    public double SetupTime { get; }

    /// <summary>How much of that the best predecessor saves.</summary>
    public double SetupSpread { get; }

    /// <summary>
    /// The likely jobs after which this one is quickest to set up. Threads that race to fill an entry find the same.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int[] Predecessors(int machine, int job) =>
        _predecessors[_mill.PartOf(machine, job)] ??= FindPredecessors(machine, job);

    private int Rank(int job, double[] weighs)
    {
        var order = new int[weighs.Length];
        var able = 0;
        for (var m = 0; m < weighs.Length; m++)
        {
            if (_mill.CanRun(m, job))
            {
                (order[able], weighs[able++]) = (m, Weights[m] * (_mill.Time(m, job) + LeastSetups[m][job]));
            }
        }

        Array.Sort(weighs, order, 0, able);
        for (var i = 0; i < able && weighs[i] <= Likely * weighs[0]; i++) _likelyJobs[order[i]].Add(job);
        Ranked[job] = order[..able];
        return order[0];
    }

    private int[] FindPredecessors(int machine, int job)
    {
        var likely = _likelyJobs[machine];
        Span<(double Setup, int Job)> best = stackalloc (double, int)[PredecessorCount];
        best.Fill((double.PositiveInfinity, Mill.None));
        best[0].Setup = _mill.Setup(machine, Mill.None, job);

        // Each job starts at its own place in the list, so that the members of a family do not all want the same few.
        var offset = Math.Abs(likely.BinarySearch(job));
        for (var i = 0; i < Math.Min(likely.Count, MostCandidates); i++)
        {
            var before = likely[(offset + i) % likely.Count];
            var setup = _mill.Setup(machine, before, job);
            var place = PredecessorCount - 1;
            if (before == job || setup >= best[place].Setup) continue;
            for (; place > 0 && best[place - 1].Setup > setup; place--) best[place] = best[place - 1];
            best[place] = (setup, before);
        }

        var jobs = new int[PredecessorCount];
        for (var i = 0; i < jobs.Length; i++) jobs[i] = best[i].Job;
        return jobs;
    }
}
