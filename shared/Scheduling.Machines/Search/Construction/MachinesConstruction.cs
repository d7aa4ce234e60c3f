namespace Replan.Scheduling.Machines;

/// <summary>
/// Builds the solution that a search starts from: the published one as far as it still holds, with
/// the rest inserted.
/// </summary>
internal static class MachinesConstruction
{
    public static Snapshot Build(MachinesSearchModel model, FixedTimes? fixedTimes, Budget budget)
    {
        var (solution, unplaced) = WarmStart.Of(model, fixedTimes);
        var timetable = Timetable.For(model, fixedTimes);
        new GreedyInsertion(model, fixedTimes, solution, timetable).InsertAll(unplaced, budget);
        timetable.Run(solution);
        return Snapshot.Of(solution, timetable.Score(solution));
    }
}
