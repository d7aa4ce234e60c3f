using Google.OrTools.Sat;

namespace Replan.Scheduling.Machines;

/// <summary>
/// What the Benders master and subproblem share: a makespan and shares in whole numbers. Times and
/// shares are rounded down, so each model is a relaxation and its bound holds for shares of any
/// size, which the paper's whole percentages would not give.
/// </summary>
internal sealed class TickModel
{
    private const int UnitsOfSplitJob = 10_000;
    private const double MostTicks = 1e13;

    private readonly PaperRun _run;

    /// <summary>By job.</summary>
    private readonly List<(IntVar Share, LinearExpr IsThere)>[] _parts;

    /// <param name="ceiling">The makespan of the plan that the decomposition began with.</param>
    public TickModel(PaperRun run, double ceiling)
    {
        _run = run;
        WholeJob = run.Model.CanSplit ? UnitsOfSplitJob : 1;
        var longestHorizon = run.Model.CanSplit ? 1e9 : 1e7;
        PerPeriod = Math.Pow(10, Math.Floor(Math.Log10(longestHorizon / Math.Max(1, ceiling))));
        Horizon = Of(ceiling) + 1;
        Makespan = Model.NewIntVar(0, Horizon, "");
        Model.Minimize(Makespan);
        _parts = Array.ConvertAll(run.Model.JobIds, _ => new List<(IntVar, LinearExpr)>());
    }

    public CpModel Model { get; } = new();

    public IntVar Makespan { get; }

    /// <summary>In units of share.</summary>
    public int WholeJob { get; }

    /// <summary>The ticks in a period: a power of ten.</summary>
    public double PerPeriod { get; }

    public long Horizon { get; }

    /// <summary>Where shares are rounded, a closer gap than one unit means nothing.</summary>
    public double Gap => WholeJob == 1 ? 0 : 0.2 / WholeJob;

    /// <summary>A time in ticks, rounded down.</summary>
    public long Of(double time) =>
        (long)Math.Min(MostTicks, Math.Floor((time * PerPeriod) + Tolerances.Search));

    public (IntVar Share, LinearExpr Work) AddPart(int machine, int job, LinearExpr isThere)
    {
        var share = Model.NewIntVar(0, WholeJob, "");
        Model.Add(share <= WholeJob * isThere);
        Model.Add(share >= (long)Math.Floor(WholeJob * _run.MinShare(job)) * isThere);
        _parts[job].Add((share, isThere));
        return (share, share * Of(_run.Model.Time(machine, job) / WholeJob));
    }

    /// <summary>Rounding down a job's shares loses less than one unit for each part.</summary>
    public void MakeJobsWhole()
    {
        foreach (var (job, parts) in _parts.Index())
        {
            var shares = LinearExpr.Sum(parts.Select(part => part.Share));
            var count = LinearExpr.Sum(parts.Select(part => part.IsThere));
            var smallest = Math.Max(MachinesSearchModel.DefaultMinShare, _run.MinShare(job));
            var mostParts = (long)Math.Floor((1 / smallest) + Tolerances.Rounding);
            Model.Add(shares <= WholeJob);
            Model.Add(shares + count >= WholeJob + 1);
            Model.AddLinearConstraint(count, 1, mostParts);
        }
    }
}
