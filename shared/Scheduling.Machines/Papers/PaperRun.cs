namespace Replan.Scheduling.Machines;

/// <summary>One solve by a paper's method: its data, and the best plan and bound so far.</summary>
internal sealed class PaperRun
{
    private PartTimes[] _bestTimes = [];
    private double? _bound;

    /// <exception cref="BadInputException">The papers' models cannot take it.</exception>
    public PaperRun(Brief<MachinesProblem> brief, SearchSettings settings)
    {
        List<string> objectives = [.. settings.Objectives.Select(objective => objective.Name)];
        Model = MachinesSearchModelBuilder.Build(brief, objectives);
        Settings = settings;
        if (WhyUnsuited(Model) is { } cause)
        {
            throw new BadInputException("method", $"{settings.Method.Name} {cause}");
        }

        LeastSetups = [.. Enumerable.Range(0, Model.MachineCount).Select(LeastSetupsOn)];

        double[] LeastSetupsOn(int machine) =>
            Budget.IsInterrupted ? new double[Model.JobCount] : Model.SetupsInto(machine).Least;
    }

    public MachinesSearchModel Model { get; }

    public SearchSettings Settings { get; }

    public Budget Budget => Settings.Budget;

    /// <summary>By machine and job: the least setup after any other job.</summary>
    public double[][] LeastSetups { get; }

    /// <summary>Scored by its makespan. It is empty until the greedy heuristic has run.</summary>
    public Snapshot Best { get; private set; } = new();

    public bool IsProved => Best.Score <= _bound + Tolerances.Search;

    /// <summary>The problem's own limit on a job's shares, without the default search's.</summary>
    public double MinShare(int job) =>
        Model.MinShare[job] > MachinesSearchModel.DefaultMinShare ? Model.MinShare[job] : 0;

    public void KeepIfBest(MachinesSolution solution, ResourceManagement timed)
    {
        if (timed.Makespan >= Best.Score) return;
        Best = Snapshot.Of(solution, timed.Makespan);
        _bestTimes = [.. timed.Times];
        if (Model.Impossible.Length == 0) Budget.Found(Model.Brief.Now + timed.Makespan);
    }

    public void RaiseBound(double bound)
    {
        _bound = Math.Max(_bound ?? 0, Math.Min(bound, Best.Score));
        Budget.Proved(Model.Brief.Now + _bound.Value);
    }

    public Outcome ToOutcome()
    {
        var plan = MachinesPlanWriter.Write(Model, MachinesSolution.From(Model, Best), _bestTimes);
        var bounds = new Dictionary<string, double>();
        if (_bound is { } bound) bounds[MachinesObjectives.Makespan] = Model.Brief.Now + bound;
        return new Outcome([plan])
        {
            Bounds = bounds,
            IsProvedOptimal = IsProved,
            Clashes = MachinesClashes.Find(Model.Brief),
        };
    }

    private static string? WhyUnsuited(MachinesSearchModel model) => model switch
    {
        { HasClosedHours: true } => "knows no shifts or holidays; use the default method",
        { CountsTardiness: true } =>
            "minimises only the makespan; use the default method for weightedTardiness",
        { HasFixedTimes: true } => "makes first plans only: its model has no begun work, outages "
            + "or pins; re-plan with the default method",
        _ => null,
    };
}
