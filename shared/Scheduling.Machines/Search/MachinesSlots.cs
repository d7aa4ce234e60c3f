namespace Replan.Scheduling.Machines;

/// <summary>The places where a new job could go, with nothing else in another order.</summary>
internal static class MachinesSlots
{
    /// <summary>
    /// Plans that differ in the place of the longest job that the published plan lacks, best first.
    /// </summary>
    public static IEnumerable<Plan> Of(Brief<MachinesProblem> brief, int count)
    {
        var model = MachinesSearchModelBuilder.Build(brief);
        var unlimited = new Budget(null, null);
        var fixedTimes = model.HasClosedHours
            ? MachinesConstruction.Start(model, unlimited).FixedTimes
            : FixedTimes.Of(model, horizon: 0);
        var (solution, unplaced) = WarmStart.Of(model, fixedTimes);
        var index = unplaced.FindIndex(work => !brief.PublishedRows(model.JobIds[work.Job]).Any());
        if (index < 0) yield break;
        var newWork = unplaced[index];
        unplaced.RemoveAt(index);

        var timetable = Timetable.For(model, fixedTimes);
        var insertion = new GreedyInsertion(model, fixedTimes, solution, timetable);
        insertion.InsertAll(unplaced, unlimited);
        if (!insertion.FitsOneMachine(newWork))
        {
            insertion.InsertAll([newWork], unlimited);
            timetable.Run(solution);
            yield return MachinesPlanWriter.Write(model, solution, timetable.Times, fixedTimes);
            yield break;
        }
        var places = insertion.ScorePlaces(newWork, GreedyInsertion.MostTimedParts);
        foreach (var place in places.OrderBy(place => place.Score).Take(count).ToList())
        {
            insertion.Insert(newWork, place.Machine, place.Place);
            timetable.Run(solution);
            yield return MachinesPlanWriter.Write(model, solution, timetable.Times, fixedTimes);
            solution.Undo();
        }
    }
}
