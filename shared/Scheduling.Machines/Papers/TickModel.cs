using Google.OrTools.Sat;

namespace Replan.Scheduling.Machines;

/// <summary>
/// What the Benders master and subproblem share: a makespan and shares in whole numbers. Times and shares are rounded down, so
/// each model is a relaxation and its bound holds for shares of any size, which the paper's whole percentages would not give.
/// </summary>
internal sealed class TickModel
{
    private readonly PaperRun _run;
    private readonly List<(IntVar Share, LinearExpr IsThere)>[] _parts;

    /// <param name="ceiling">The makespan of the plan that the decomposition began with.</param>
    public TickModel(PaperRun run, double ceiling)
    {
        _run = run;
        Whole = run.Mill.CanSplit ? 10_000 : 1;
        Scale = Math.Pow(10, Math.Floor(Math.Log10((run.Mill.CanSplit ? 1e9 : 1e7) / Math.Max(1, ceiling))));
        Horizon = Ticks(ceiling) + 1;
        Makespan = Model.NewIntVar(0, Horizon, "");
        Model.Minimize(Makespan);
        _parts = Array.ConvertAll(run.Mill.JobIds, _ => new List<(IntVar, LinearExpr)>());
    }

    public CpModel Model { get; } = new();

    public IntVar Makespan { get; }

    /// <summary>A whole job, in units of share.</summary>
    public int Whole { get; }

    /// <summary>Ticks in a period.</summary>
    public double Scale { get; }

    public long Horizon { get; }

    /// <summary>Where shares are rounded, a closer gap than one unit of share means nothing.</summary>
    public double Gap => Whole == 1 ? 0 : 0.2 / Whole;

    public long Ticks(double time) => (long)Math.Min(1e13, Math.Floor((time * Scale) + 1e-6));

    /// <summary>A part's share and its work.</summary>
    public (IntVar Share, LinearExpr Work) AddPart(int machine, int job, LinearExpr isThere)
    {
        var share = Model.NewIntVar(0, Whole, "");
        Model.Add(share <= Whole * isThere);
        Model.Add(share >= (long)Math.Floor(Whole * _run.MinShare(job)) * isThere);
        _parts[job].Add((share, isThere));
        return (share, share * Ticks(_run.Mill.Time(machine, job) / Whole));
    }

    /// <summary>Rounding down the shares of a job loses less than one unit for each of its parts.</summary>
    public void MakeJobsWhole()
    {
        foreach (var (job, parts) in _parts.Index())
        {
            var shares = LinearExpr.Sum(parts.Select(part => part.Share));
            var count = LinearExpr.Sum(parts.Select(part => part.IsThere));
            Model.Add(shares <= Whole);
            Model.Add(shares + count >= Whole + 1);
            Model.AddLinearConstraint(count, 1, (long)Math.Floor((1 / Math.Max(Mill.Sliver, _run.MinShare(job))) + 1e-9));
        }
    }
}
