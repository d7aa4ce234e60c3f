namespace Replan.Scheduling;

/// <summary>
/// Lets go of what ended long ago, so that a schedule's size does not grow with its age.
/// </summary>
internal static class Retention
{
    /// <summary>
    /// Without a calendar a period has no length, so age is counted in completions.
    /// </summary>
    private const int CompletionsKept = 1000;

    private const int PastOutagesKept = 200;

    /// <summary>What ended before this time has left the schedule.</summary>
    public static double Cutoff(IKind kind, Problem problem, Situation situation)
    {
        if (problem.Calendar is { } calendar)
        {
            return situation.Now - (kind.DaysKept * calendar.PeriodsPerDay);
        }

        if (situation.Completions.Count <= CompletionsKept) return double.NegativeInfinity;
        return situation.Completions.Values.Select(done => done.At)
            .OrderDescending()
            .ElementAt(CompletionsKept - 1);
    }

    public static Situation WithoutOldOutages(Situation situation, double cutoff)
    {
        if (situation.Outages.IsEmpty && situation.LateOutages.IsEmpty) return situation;
        var outagesKeptFrom = situation.Outages.Concat(situation.LateOutages)
            .Select(outage => outage.Until)
            .Where(until => until <= situation.Now)
            .OrderDescending()
            .Skip(PastOutagesKept - 1)
            .FirstOrDefault(double.NegativeInfinity);
        var from = Math.Max(cutoff, outagesKeptFrom);
        return situation with
        {
            Outages = situation.Outages.RemoveAll(outage => outage.Until < from),
            LateOutages = situation.LateOutages.RemoveAll(outage => outage.Until < from),
        };
    }
}
