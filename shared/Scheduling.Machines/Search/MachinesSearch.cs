namespace Replan.Scheduling.Machines;

/// <summary>
/// The default method: a first solution, lower bounds, an exact search where jobs are few, and
/// then annealing on every core.
/// </summary>
internal sealed class MachinesSearch
{
    private const double AnnealingShare = 0.99;

    /// <summary>Of what the annealing and the other bounds leave.</summary>
    private const double SequenceBoundShare = 0.9;

    private const double MostLastBoundWork = 50;
    private const int MostPlans = 30;

    /// <summary>To write and check one job of one plan of a front.</summary>
    private const double MillisecondsPerJob = 0.02;

    private readonly MachinesSearchModel _model;
    private readonly FixedTimes? _fixedTimes;
    private readonly SearchSettings _settings;
    private readonly Budget _budget;
    private readonly MachinesSolution _solution;
    private readonly Timetable _timetable;

    /// <summary>The plan to recommend, or in a first plan's front any one of it.</summary>
    private Snapshot _best;
    private List<ArchiveEntry> _front = [];

    /// <summary>Counted from now.</summary>
    private double _makespanBound;
    private double _tardinessBound;

    private MachinesSearch(Brief<MachinesProblem> brief, SearchSettings settings)
    {
        List<string> objectives = [.. settings.Objectives.Select(objective => objective.Name)];
        _model = MachinesSearchModelBuilder.Build(brief, objectives);
        _settings = settings;
        _budget = settings.Budget;
        (_best, _fixedTimes) = MachinesConstruction.Start(_model, _budget);
        _solution = new MachinesSolution(_model);
        _timetable = Timetable.For(_model, _fixedTimes);
        _makespanBound = _model.LastBegunEnd;
        _tardinessBound = _model.DueDates?.Settled ?? 0;
    }

    public static Method Method { get; } = Method.Of<MachinesProblem>(
        Method.DefaultName,
        "Anneals assignment, order and shares together under the crew limit, "
            + "with a Lagrangian bound",
        (brief, settings) => new MachinesSearch(brief, settings).Run(),
        MachinesSearchSettings.Parameters);

    /// <summary>A score that cannot be beaten.</summary>
    private double Goal =>
        (_model.IsTardinessFirst ? _tardinessBound : _makespanBound) + Tolerances.Search;

    private bool IsProved => _best.Score <= Goal;

    /// <summary>Of the solution that was last timed, as is the tardiness.</summary>
    private double Makespan => _solution.Makespan(_timetable.Ends);

    private double Tardiness =>
        _model.DueDates is { } dues ? _timetable.Tardiness(_solution, dues) : 0;

    /// <summary>A makespan that some valid plan reaches.</summary>
    private double Ceiling => _timetable.IsValid ? Makespan : double.PositiveInfinity;

    private double Now => _model.Brief.Now;

    private Outcome Run()
    {
        var clashes = MachinesClashes.Find(_model.Brief);
        Time(_best);
        if (_model.JobCount > 0 && !_budget.IsInterrupted)
        {
            if (_timetable.IsValid && clashes.Count == 0)
            {
                _budget.Found(_model.IsTardinessFirst ? Tardiness : Now + Makespan);
            }

            var statistics = new ModelStatistics(_model, _fixedTimes?.Calendar, Ceiling, _budget);
            RaiseBounds(statistics.Bound);
            if (!IsFixedByPins(clashes.Count > 0) && !IsUndisturbed()) Improve(statistics);
        }

        return Conclude() with { Clashes = clashes };
    }

    private Outcome Conclude()
    {
        var others = _front.Select(entry => entry.Solution).Where(each => each != _best).ToList();
        List<Plan> plans = [.. others.Append(_best).Select(Write)];
        var bounds = new Dictionary<string, double>();
        if (_model.CountsMakespan) bounds[MachinesObjectives.Makespan] = Now + _makespanBound;
        if (_model.CountsTardiness) bounds[MachinesObjectives.WeightedTardiness] = _tardinessBound;
        var meetsBothBounds = _timetable.Penalty == 0
            && Makespan <= _makespanBound + Tolerances.Search
            && Tardiness <= _tardinessBound + Tolerances.Search;
        return new Outcome(plans)
        {
            Chosen = _model.HasChangeCost ? others.Count : null,
            Bounds = bounds,
            IsProvedOptimal = _model.WantsFront ? meetsBothBounds : IsProved,
        };
    }

    private Plan Write(Snapshot snapshot)
    {
        Time(snapshot);
        return MachinesPlanWriter.Write(_model, _solution, _timetable.Times, _fixedTimes);
    }

    private void Time(Snapshot snapshot)
    {
        _solution.Restore(snapshot);
        _timetable.Run(_solution);
    }

    private bool IsFixedByPins(bool hasClash) => (_timetable.IsValid || hasClash)
        && _model.JobIds.All(job => _model.Commitments.PinOf(job) is { FixesEverything: true });

    /// <summary>Whether the news has neither moved or harmed anything, nor made room.</summary>
    private bool IsUndisturbed()
    {
        var brief = _model.Brief;
        if (_settings.Improves || !_model.HasChangeCost || _timetable.Penalty != 0) return false;
        var published = brief.Published!;
        var publishedEnd = published.Assignments.Max(row => (double?)row.End) ?? 0;
        var endsLater = Now + Makespan > publishedEnd + FixedTimes.Tolerance;
        var wasTardy = published.Objectives.GetValueOrDefault(MachinesObjectives.WeightedTardiness);
        var isTardier = Tardiness > wasTardy + Tolerances.Rule;
        var isHarmed = (_model.CountsMakespan && endsLater) || isTardier;
        return !isHarmed && brief.News.All(report =>
            ReportType.OnlyRestricts(report.Type) || report.Type == ReportType.TaskAdded);
    }

    private void Improve(ModelStatistics statistics)
    {
        if (_model.WantsFront)
        {
            FindFront(statistics);
            return;
        }

        if (!IsProved && SubsetDynamicProgramme.Suits(_model, _budget)) SolveExactly();
        if (IsProved || _budget.IsOver) return;
        var annealing = new MachinesAnnealing(
            _model, statistics, _fixedTimes, _settings, _model.FirstObjective, Goal);
        _best = annealing.Improve(_best, _budget.Part(AnnealingShare));
        if (IsProved || _budget.IsOver || !_model.CountsMakespan) return;

        // A better plan caps the length of a part more tightly, which lifts the bound where jobs
        // are few and long.
        Time(_best);
        var work = Math.Min(MostLastBoundWork, 0.5 * _budget.Left);
        RaiseBounds(new MachinesLowerBound(
            _model, _fixedTimes?.Calendar, statistics.LeastSetups, Ceiling, _budget, work));
        if (IsProved) return;
        var sequenceBudget = _budget.Part(SequenceBoundShare);
        RaiseMakespanBound(
            SequenceRelaxation.Raise(_makespanBound, statistics, _model, Ceiling, sequenceBudget));
    }

    /// <summary>A re-plan recommends what is best in its first objective and moves.</summary>
    private void FindFront(ModelStatistics statistics)
    {
        var bounds = (_makespanBound, _tardinessBound);
        var search = new MachinesFrontSearch(_model, statistics, _fixedTimes, _settings, bounds);
        var timeToCheck = MillisecondsPerJob * MostPlans * _model.Brief.Problem.Jobs.Count;
        var (archive, leastHarmful) = search.Run(_best, _budget.LeavingTimeToCheck(timeToCheck));
        var front = archive.Spread(MostPlans);
        var best = front.MinBy(entry => entry.Score(_model.FirstObjective));
        _best = best?.Solution ?? leastHarmful;
        if (best is null || _model.Impossible.Length > 0) return;

        // A plan that is no worse only thanks to more moves would push the recommended one out.
        _front = front.FindAll(entry => entry.Makespan > best.Makespan + Tolerances.Rule
            || entry.Tardiness > best.Tardiness + Tolerances.Rule);
    }

    private void SolveExactly()
    {
        if (SubsetDynamicProgramme.Solve(_model, _budget) is not { } exact) return;
        RaiseMakespanBound(exact.Makespan(exact.Load));
        _timetable.Run(exact);
        var score = _timetable.Score(exact);
        if (score < _best.Score) _best = Snapshot.Of(exact, score);
        if (_model.Impossible.Length == 0) _budget.Found(Now + _best.Score);
    }

    private void RaiseBounds(MachinesLowerBound bound)
    {
        RaiseMakespanBound(bound.Value);
        if (_model.DueDates is not { } dues) return;
        _tardinessBound = TardinessLowerBound.Of(_model, dues, bound, _fixedTimes?.Calendar);
        if (_model.IsTardinessFirst) _budget.Proved(_tardinessBound);
    }

    private void RaiseMakespanBound(double bound)
    {
        var rounded = HasWholeMakespan() ? Math.Ceiling(bound - Tolerances.Search) : bound;
        _makespanBound = Math.Max(_makespanBound, rounded);
        if (!_model.IsTardinessFirst) _budget.Proved(Now + _makespanBound);
    }

    private bool HasWholeMakespan()
    {
        var problem = _model.Brief.Problem;
        return _model is { CanSplit: false, HasFixedTimes: false, HasClosedHours: false }
            && problem.Machines.All(HasWholeTimes);

        bool HasWholeTimes(Machine machine) =>
            machine.Times.All(time => double.IsInteger(time ?? 0))
            && AreWhole(machine.FirstSetups ?? problem.FirstSetups ?? [])
            && Array.TrueForAll(machine.Setups ?? problem.Setups ?? [], AreWhole);

        static bool AreWhole(double[] times) => Array.TrueForAll(times, double.IsInteger);
    }
}
