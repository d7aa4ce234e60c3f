namespace Replan.Scheduling;

/// <summary>Takes a report back, by folding again from just before it.</summary>
internal static class Undo
{
    /// <summary>
    /// Applies a new retraction. A refusal is a fault on <paramref name="field"/>, which names the
    /// mistake.
    /// </summary>
    public static Scenario Judge(Scenario scenario, Report retraction, Field field)
    {
        var id = field.Id();
        if (scenario.FindReport(id) is not { } mistake || !scenario.Reaches(id))
        {
            field.Fault($"there is no report \"{id}\"");
        }
        else if (scenario.Log.IsRetracted(id))
        {
            field.Fault($"\"{id}\" is already retracted");
        }
        else if (mistake.Type == ReportType.Retracted && !IsMistyped(scenario, mistake, retraction))
        {
            field.Fault("a retraction cannot be retracted; send the report again with a new id");
        }

        if (field.Faults.Count > 0) return scenario;
        return Refold(scenario, retraction, (state, report) =>
        {
            try
            {
                return field.Faults.Count > 0 ? state : Rejudge(state, report);
            }
            catch (BadInputException dependent)
            {
                if (IsRefusedAnyway(scenario, report)) return state.Replay(report, out _);
                field.Fault(
                    $"report \"{report.Id}\" depends on it ({dependent.Faults[0].Message}); "
                    + "retract that one first");
                return state;
            }
        });
    }

    /// <exception cref="BadInputException">The scenario does not reach the mistake.</exception>
    public static Scenario Replay(Scenario scenario, Report retraction) =>
        Refold(scenario, retraction, (state, report) => state.Replay(report, out _));

    /// <param name="change">Takes in a standing report that came after the mistake.</param>
    private static Scenario Refold(
        Scenario scenario, Report retraction, Func<FoldState, Report, FoldState> change)
    {
        var id = retraction.TextOf("report") ?? "";
        if (scenario.Log.IsRetracted(id) || scenario.Log.StateBefore(id) is not { } state
            || scenario.FindReport(id) is not { } mistake)
        {
            throw new BadInputException("report", $"there is no report \"{id}\" to retract");
        }

        var log = scenario.Log.Withdraw(mistake).Add(retraction);
        var isPastMistake = false;
        foreach (var report in log.After(state))
        {
            isPastMistake |= report.Id == id;
            var next = Pass(log, state, report)
                ?? (isPastMistake ? change(state, report) : state.Replay(report, out _));
            if (ReferenceEquals(next, state)) return scenario;
            state = next;
            log = log.Mark(state);
        }

        return new Scenario(state, log);
    }

    /// <summary>The state after a retraction or a retracted report; null for any other.</summary>
    private static FoldState? Pass(ReportLog log, FoldState state, Report report)
    {
        if (log.IsRetracted(report.Id)) return state.Skip(report);
        return report.Type == ReportType.Retracted
            ? state.Pass(report, log.MistakeOf(report))
            : null;
    }

    /// <exception cref="BadInputException">The report cannot apply in this state.</exception>
    private static FoldState Rejudge(FoldState state, Report report)
    {
        var faults = new Faults();
        var next = state.Change(report, faults);
        faults.ThrowIfAny();
        return next;
    }

    /// <summary>
    /// Whether today's rules refuse an accepted report even where it stands, with the mistake
    /// before it.
    /// </summary>
    private static bool IsRefusedAnyway(Scenario scenario, Report report)
    {
        var log = scenario.Log;
        var state = log.StateBefore(report.Id) ?? log.Earliest;
        foreach (var earlier in log.After(state).TakeWhile(earlier => earlier.Id != report.Id))
        {
            state = Pass(log, state, earlier) ?? state.Replay(earlier, out _);
        }

        var faults = new Faults();
        state.Change(report, faults);
        return faults.Count > 0;
    }

    /// <summary>
    /// A retraction whose own time has become now may be retracted with that time. This takes back
    /// only the time.
    /// </summary>
    private static bool IsMistyped(Scenario scenario, Report earlier, Report retraction) =>
        earlier.At == retraction.At && earlier.At == scenario.Situation.Now
        && scenario.Log.MistakeOf(earlier).At != earlier.At;
}
