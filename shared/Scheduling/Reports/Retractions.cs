using System.Collections.Immutable;

namespace Replan.Scheduling;

/// <summary>What retractions and the reports that they withdraw do to a situation.</summary>
internal static class Retractions
{
    /// <summary>
    /// Moves now on to a retraction's time, unless that time is itself the mistake.
    /// </summary>
    /// <param name="mistakenTimes">
    /// Those of the retracted reports of release 0.1.0 that came before it.
    /// </param>
    public static Situation Advance(
        Situation situation, Report retraction, Report mistake, IEnumerable<double> mistakenTimes)
    {
        // The console of release 0.1.0 dated every retraction with now, a mistyped now included.
        var followsOldRules = retraction.Rules == ReportMeaning.FirstRules;
        var isMistaken = retraction.At == mistake.At
            || (followsOldRules && mistakenTimes.Contains(retraction.At));
        return retraction.At <= situation.Now || isMistaken
            ? situation
            : situation with { Now = retraction.At };
    }

    /// <summary>
    /// The plans of release 0.1.0 do not say which rows stand on a report. So the time of a start,
    /// end or breakdown that was retracted from one is noted, and tells the row that it left
    /// behind.
    /// </summary>
    public static Situation Withdraw(Situation situation, Report mistake, Outline outline)
    {
        var placesRow =
            mistake.Type is ReportType.Started or ReportType.Completed or ReportType.Breakdown;
        if (mistake.Rules != ReportMeaning.FirstRules || !placesRow) return situation;
        if (mistake.Task is not { } task || !outline.Tasks.Contains(task)) return situation;
        var at = mistake.Type == ReportType.Breakdown
            ? Math.Max(mistake.At, situation.Now)
            : mistake.At;
        var earlier = situation.Withdrawn.GetValueOrDefault(task, ImmutableList<Withdrawal>.Empty);
        var withdrawal = new Withdrawal(mistake.Type, at, mistake.Id);
        var withdrawn = situation.Withdrawn.SetItem(task, earlier.Add(withdrawal));
        return situation with { Withdrawn = withdrawn };
    }
}
