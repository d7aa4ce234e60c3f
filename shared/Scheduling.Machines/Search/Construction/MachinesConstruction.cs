namespace Replan.Scheduling.Machines;

/// <summary>
/// Builds the solution that a search starts from: the published one as far as it still holds, with
/// the rest inserted.
/// </summary>
internal static class MachinesConstruction
{
    private const int FirstHorizonDays = 60;
    private const int HorizonGrowth = 4;

    /// <summary>The most of the budget that dispatching may take, beyond its first try.</summary>
    private const double DispatchShare = 0.1;

    /// <summary>The most work that even the first try may take.</summary>
    private const double MostDispatchWork = 200;

    /// <summary>The scales of slack and of setups to try, likeliest first.</summary>
    private static readonly (double Slack, double Setup)[] DispatchScales =
        [(8, 0.1), (3, 0.3), (20, 0.05), (3, 0.03), (20, 0.3), (1, 0.1)];

    /// <summary>
    /// The first solution, with the fixed times that it was built for. Shifts are laid out ever
    /// further, until the solution ends well within them.
    /// </summary>
    public static (Snapshot First, FixedTimes? FixedTimes) Start(
        MachinesSearchModel model, Budget budget)
    {
        var calendar = MachinesCalendar.Of(model.Brief);
        var horizon = FirstHorizonDays * calendar.Day;
        while (true)
        {
            var fixedTimes = FixedTimes.Of(model, horizon);
            var first = Build(model, fixedTimes, budget);
            var isFarEnough = fixedTimes is null
                || horizon >= calendar.LongestSpan
                || HorizonCheck.IsFarEnough(model, fixedTimes, first);
            if (isFarEnough) return (first, fixedTimes);
            horizon = Math.Min(HorizonGrowth * horizon, calendar.LongestSpan);
        }
    }

    public static Snapshot Build(MachinesSearchModel model, FixedTimes? fixedTimes, Budget budget)
    {
        var (solution, unplaced) = WarmStart.Of(model, fixedTimes);
        if (model is not { IsTardinessFirst: true, DueDates: { } dues })
        {
            return Complete(model, fixedTimes, solution, unplaced, budget);
        }

        var byDueDate = unplaced
            .OrderBy(work => fixedTimes?.PinnedStartOf(work.Job) ?? double.PositiveInfinity)
            .ThenBy(work => dues.Due[work.Job]);
        var best = Complete(model, fixedTimes, solution, [.. byDueDate], budget);
        if (fixedTimes is { Published.Length: > 0 } or { PinnedJobs.Length: > 0 }) return best;
        var dispatched = Dispatched(model, dues, fixedTimes, budget);
        return dispatched.Prepend(best).MinBy(first => first.Score)!;
    }

    private static IEnumerable<Snapshot> Dispatched(
        MachinesSearchModel model, DueDates dues, FixedTimes? fixedTimes, Budget budget)
    {
        var work = ApparentTardinessCost.WorkPerPairOfJobs * model.JobCount * model.JobCount;
        if (work > MostDispatchWork) yield break;
        var tries = (int)Math.Clamp(DispatchShare * budget.Left / work, 1, DispatchScales.Length);
        var rule = new ApparentTardinessCost(model, dues, fixedTimes?.Calendar);
        foreach (var (slackScale, setupScale) in DispatchScales.Take(tries))
        {
            if (budget.IsInterrupted) yield break;
            var (solution, unplaced) = WarmStart.Of(model, fixedTimes);
            rule.Dispatch(solution, unplaced, slackScale, setupScale);
            budget.Spend(work);
            yield return Complete(model, fixedTimes, solution, unplaced, budget);
        }
    }

    private static Snapshot Complete(
        MachinesSearchModel model,
        FixedTimes? fixedTimes,
        MachinesSolution solution,
        List<UnplacedWork> unplaced,
        Budget budget)
    {
        var timetable = Timetable.For(model, fixedTimes);
        new GreedyInsertion(model, fixedTimes, solution, timetable).InsertAll(unplaced, budget);
        timetable.Run(solution);
        return Snapshot.Of(solution, timetable.Score(solution));
    }
}
