namespace Replan.Scheduling.Machines;

/// <summary>One solve by a paper's method: its data, and the best plan and bound so far.</summary>
internal sealed class PaperRun
{
    private (Snapshot Layout, (double, double)[] Times)? _best;
    private double? _bound;

    /// <exception cref="BadInputException">It is a re-plan.</exception>
    public PaperRun(Brief<MachinesProblem> brief, SearchSettings settings)
    {
        Mill = new Mill(brief);
        Settings = settings;
        if (Mill.HasFixtures)
        {
            var cause = "makes first plans only: its model has no begun work, outages or pins; re-plan with the default method";
            throw new BadInputException("method", $"{settings.Method.Name} {cause}");
        }

        LeastSetups = [.. Enumerable.Range(0, Mill.Machines)
            .Select(m => Budget.IsInterrupted ? new double[Mill.Jobs] : Mill.SetupsInto(m).Least)];
    }

    public Mill Mill { get; }

    public SearchSettings Settings { get; }

    public Budget Budget => Settings.Budget;

    /// <summary>By machine and job: the least setup after any other job.</summary>
    public double[][] LeastSetups { get; }

    /// <summary>The best layout so far, scored by its makespan. There is one once the greedy heuristic has run.</summary>
    public Snapshot Best => _best?.Layout ?? new Snapshot();

    public bool IsProved => Best.Score <= _bound + 1e-6;

    /// <summary>The problem's own limit on a job's shares, without the default search's.</summary>
    public double MinShare(int job) => Mill.MinShare[job] > Mill.Sliver ? Mill.MinShare[job] : 0;

    public void Offer(Layout layout, CrewStage timed)
    {
        if (timed.Makespan >= Best.Score) return;
        _best = (layout.Save(new Snapshot(), timed.Makespan), [.. timed.Times]);
        if (Mill.Impossible.Length == 0) Budget.Found(Mill.Brief.Now + timed.Makespan);
    }

    public void Prove(double bound)
    {
        _bound = Math.Max(_bound ?? 0, Math.Min(bound, Best.Score));
        Budget.Proved(Mill.Brief.Now + _bound.Value);
    }

    public Outcome Conclude(Action<PaperRun> method)
    {
        if (Mill.Jobs > 0) method(this);
        return new Outcome([PlanWriter.Write(Mill, new Layout(Mill).Restore(Best), _best?.Times ?? [])])
        {
            Bounds = _bound is { } bound
                ? new Dictionary<string, double> { [MachinesChecker.Makespan] = Mill.Brief.Now + bound }
                : [],
            IsProvedOptimal = IsProved,
            Clashes = Clashes.Find(Mill.Brief),
        };
    }
}
