namespace Replan.Scheduling.Machines;

/// <summary>One thread's solution, the tools that work on it, and its best so far.</summary>
internal sealed class SearchThread
{
    private readonly double _goal;

    /// <param name="goal">A score that cannot be beaten.</param>
    public SearchThread(
        MachinesSearchModel model,
        ModelStatistics statistics,
        FixedTimes? fixedTimes,
        Rng rng,
        double goal)
    {
        Model = model;
        Statistics = statistics;
        FixedTimes = fixedTimes;
        Archive = model.WantsFront ? new Archive(model) : null;
        Rng = rng;
        _goal = goal;
        Solution = new MachinesSolution(model);
        Prices = new LoadPrices(model, statistics, Solution);
        MoveContext = new MoveContext(model, statistics, Solution, Prices, rng);
        Moves = new Neighbourhoods(MoveContext);
        Timetable = Timetable.For(model, fixedTimes);
    }

    public MachinesSearchModel Model { get; }

    public ModelStatistics Statistics { get; }

    public FixedTimes? FixedTimes { get; }

    /// <summary>Null unless a front is wanted.</summary>
    public Archive? Archive { get; }

    public Rng Rng { get; }

    public MachinesSolution Solution { get; }

    public LoadPrices Prices { get; }

    public MoveContext MoveContext { get; }

    public Neighbourhoods Moves { get; }

    public Timetable Timetable { get; }

    public Snapshot Best { get; } = new();

    public bool HasReachedGoal => Best.Score <= _goal;

    public void StartFrom(Snapshot start)
    {
        Solution.Restore(start);
        Best.CopyFrom(Solution, start.Score);
    }

    /// <summary>
    /// Scores the solution by its makespan. The ends and the timetable's penalty must be its own.
    /// </summary>
    public void KeepIfBest(double[] ends, Budget budget)
    {
        var makespan = Solution.Makespan(ends);
        double? firstObjective = Model.IsTardinessFirst ? null : Model.Brief.Now + makespan;
        KeepIfBest(makespan + Timetable.Penalty, firstObjective, budget);
    }

    /// <param name="firstObjective">For whoever watches the solve; null if it is not known.</param>
    public void KeepIfBest(double score, double? firstObjective, Budget budget)
    {
        if (score >= Best.Score - Tolerances.Rounding) return;
        Best.CopyFrom(Solution, score);
        var isValid = Timetable.IsValid && Model.Impossible.Length == 0;
        if (isValid && firstObjective is { } value) budget.Found(value);
    }

    public void TimeAndKeepIfBest(Budget budget)
    {
        Timetable.Run(Solution);
        KeepIfBest(Timetable.Ends, budget);
    }
}
