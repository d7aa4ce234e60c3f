namespace Replan.Scheduling.Machines;

/// <summary>
/// The default method: a first solution, a lower bound, an exact search where jobs are few, and
/// then annealing on every core.
/// </summary>
internal sealed class MachinesSearch
{
    private const double AnnealingShare = 0.99;
    private const double MostLastBoundWork = 50;

    private readonly MachinesSearchModel _model;
    private readonly FixedTimes? _fixedTimes;
    private readonly SearchSettings _settings;
    private readonly Budget _budget;
    private readonly MachinesSolution _solution;
    private readonly Timetable _timetable;
    private Snapshot _best;
    private double _bound;

    private MachinesSearch(Brief<MachinesProblem> brief, SearchSettings settings)
    {
        _model = MachinesSearchModelBuilder.Build(brief);
        _settings = settings;
        _budget = settings.Budget;
        _fixedTimes = FixedTimes.Of(_model);
        _solution = new MachinesSolution(_model);
        _timetable = Timetable.For(_model, _fixedTimes);
        _best = MachinesConstruction.Build(_model, _fixedTimes, _budget);
        _bound = _model.LastBegunEnd;
    }

    public static Method Method { get; } = Method.Of<MachinesProblem>(
        Method.DefaultName,
        "Anneals assignment, order and shares together under the crew limit, "
            + "with a Lagrangian bound",
        (brief, settings) => new MachinesSearch(brief, settings).Run(),
        MachinesSearchSettings.Parameters);

    /// <summary>A score that cannot be beaten.</summary>
    private double Goal => _bound + Tolerances.Search;

    private bool IsProved => _best.Score <= Goal;

    /// <summary>Of the solution that was last timed.</summary>
    private double Makespan => _solution.Makespan(_timetable.Ends);

    /// <summary>A makespan that some valid plan reaches.</summary>
    private double Ceiling => _timetable.KeepsPins ? Makespan : double.PositiveInfinity;

    private double Now => _model.Brief.Now;

    private Outcome Run()
    {
        var clashes = MachinesClashes.Find(_model.Brief);
        TimeBest();
        if (_model.JobCount > 0 && !_budget.IsInterrupted)
        {
            if (_timetable.KeepsPins && clashes.Count == 0) _budget.Found(Now + Makespan);
            var statistics = new ModelStatistics(_model, Ceiling, _budget);
            RaiseBound(statistics.Bound.Value);
            if (!IsFixedByPins(clashes.Count > 0) && !IsUndisturbed()) Improve(statistics);
        }

        TimeBest();
        var plan = MachinesPlanWriter.Write(_model, _solution, _timetable.Times, _fixedTimes);
        return new Outcome([plan])
        {
            Bounds = new Dictionary<string, double> { [MachinesChecker.Makespan] = Now + _bound },
            IsProvedOptimal = IsProved,
            Clashes = clashes,
        };
    }

    private void TimeBest()
    {
        _solution.Restore(_best);
        _timetable.Run(_solution);
    }

    private bool IsFixedByPins(bool hasClash) => (_timetable.KeepsPins || hasClash)
        && _model.JobIds.All(job => _model.Commitments.PinOf(job) is { FixesEverything: true });

    /// <summary>Whether the news has neither moved anything nor made room.</summary>
    private bool IsUndisturbed()
    {
        var brief = _model.Brief;
        if (_settings.Improves || !_model.HasChangeCost || _timetable.Penalty != 0) return false;
        var publishedEnd = brief.Published!.Assignments.Max(row => (double?)row.End) ?? 0;
        return Now + Makespan <= publishedEnd + FixedTimes.Tolerance
            && brief.News.All(report =>
                ReportType.OnlyRestricts(report.Type) || report.Type == ReportType.TaskAdded);
    }

    private void Improve(ModelStatistics statistics)
    {
        if (!IsProved && SubsetDynamicProgramme.Suits(_model, _budget)) SolveExactly();
        if (IsProved || _budget.IsOver) return;
        var annealing = new MachinesAnnealing(_model, statistics, _fixedTimes, _settings, Goal);
        _best = annealing.Improve(_best, _budget.Part(AnnealingShare));
        if (IsProved || _budget.IsOver) return;

        // A better plan caps the length of a part more tightly, which lifts the bound where jobs
        // are few and long.
        TimeBest();
        var work = Math.Min(MostLastBoundWork, 0.5 * _budget.Left);
        var bound = new MachinesLowerBound(_model, statistics.LeastSetups, Ceiling, _budget, work);
        RaiseBound(bound.Value);
    }

    private void SolveExactly()
    {
        if (SubsetDynamicProgramme.Solve(_model, _budget) is not { } exact) return;
        RaiseBound(exact.Makespan(exact.Load));
        _timetable.Run(exact);
        var score = _timetable.Score(exact);
        if (score < _best.Score) _best = Snapshot.Of(exact, score);
        if (_model.Impossible.Length == 0) _budget.Found(Now + _best.Score);
    }

    private void RaiseBound(double bound)
    {
        var rounded = HasWholeMakespan() ? Math.Ceiling(bound - Tolerances.Search) : bound;
        _bound = Math.Max(_bound, rounded);
        _budget.Proved(Now + _bound);
    }

    private bool HasWholeMakespan()
    {
        var problem = _model.Brief.Problem;
        return !_model.CanSplit && !_model.HasFixedTimes && problem.Machines.All(HasWholeTimes);

        bool HasWholeTimes(Machine machine) =>
            machine.Times.All(time => double.IsInteger(time ?? 0))
            && AreWhole(machine.FirstSetups ?? problem.FirstSetups ?? [])
            && Array.TrueForAll(machine.Setups ?? problem.Setups ?? [], AreWhole);

        static bool AreWhole(double[] times) => Array.TrueForAll(times, double.IsInteger);
    }
}
