namespace Replan.Scheduling;

/// <summary>
/// A run of periods [From, Until) in which more is needed than there is, with the figures of its
/// worst period.
/// </summary>
public sealed record Overuse(int From, int Until, int Worst, double Needed, double Available)
{
    /// <summary>
    /// Every such run within [from, until), by plain counting: this is for checkers, not for
    /// searches.
    /// </summary>
    public static IEnumerable<Overuse> Find(
        int from,
        int until,
        Func<int, double> needed,
        Func<int, double> available,
        double slack = Tolerances.Rule)
    {
        Overuse? run = null;
        for (var period = from; period < until; period++)
        {
            var need = needed(period);
            var have = available(period);
            if (need <= have + slack)
            {
                if (run is not null) yield return run;
                run = null;
            }
            else if (run is null || need - have > run.Needed - run.Available)
            {
                run = new Overuse(run?.From ?? period, period + 1, period, need, have);
            }
            else
            {
                run = run with { Until = period + 1 };
            }
        }

        if (run is not null) yield return run;
    }

    /// <summary>
    /// The subject of this run as a breach. Its start moves on with now, so its end tells it from
    /// others.
    /// </summary>
    public string SubjectFor(string limit) => $"{limit} until {Until}";

    /// <summary>
    /// A span as a planner reads it: "in period 3", "on 2027-01-25", "from period 3 until 6".
    /// </summary>
    public static string When(int from, int until, PlanCalendar? calendar) =>
        (calendar, until - from) switch
        {
            (null, 1) => $"in period {from}",
            (null, _) => $"from period {from} until {until}",
            ({ Unit: TimeUnit.Week }, 1) => $"in the week of {calendar.Describe(from)}",
            ({ Unit: TimeUnit.Day }, 1) => $"on {calendar.Describe(from)}",
            _ => $"from {calendar.Describe(from)} until {calendar.Describe(until)}",
        };

    /// <summary>A few names in a sentence: "u1, u2 and u3", or "u1, ..., u8 and 12 more".</summary>
    public static string List(IEnumerable<string> names, int most = 8) => names.ToList() switch
    {
        [] => "",
        [var only] => only,
        var all when all.Count > most => SharedClashes.Listing(all, most),
        var all => $"{string.Join(", ", all.SkipLast(1))} and {all[^1]}",
    };

    /// <summary>
    /// "crew is overused from period 3 until 6: 30 needed by u1 and u2, 20 available".
    /// </summary>
    /// <param name="users">
    /// The tasks that use the resource in the <see cref="Worst"/> period.
    /// </param>
    public string Describe(string resource, IEnumerable<string> users, PlanCalendar? calendar)
    {
        var by = List(users.Order(IdOrder.Instance)) is { Length: > 0 } names ? $" by {names}" : "";
        var figures = $"{Needed:0.###} needed{by}, {Available:0.###} available";
        return $"{resource} is overused {When(From, Until, calendar)}: {figures}";
    }
}
