namespace Replan.Rescheduling;

/// <summary>
/// Replays a history, and checks that each revision was allowed and is what it says it is.
/// </summary>
internal sealed class RevisionAudit(Guid id)
{
    private const int ChecksAtOnce = 32;
    private const double Slack = 1e-3;

    private readonly Dictionary<int, Scenario> _byReports = [];
    private readonly Dictionary<long, Offer> _offers = [];
    private readonly List<Action> _checks = [];
    private (int Revision, Baseline? Baseline) _from;
    private StoredEvent? _previous;

    /// <summary>
    /// An event has a field that release 0.1.0 did not write, so no later one can be that
    /// release's.
    /// </summary>
    private bool _isPastFirstRelease;

    public Schedule? Schedule { get; private set; }

    /// <summary>Of the revisions so far.</summary>
    public int Count { get; private set; }

    /// <param name="isVouchedFor">
    /// A trusted key has signed the event, so the service did record it.
    /// </param>
    public void Take(StoredEvent stored, bool isVouchedFor, Findings findings)
    {
        var before = Schedule;
        try
        {
            Schedule = HistoryReader.Replay(id, before, stored);
            _byReports[Schedule.State.Reports] = Schedule.Scenario;
            if (stored.Type == EventTypes.PlanPublished && before is not null)
            {
                Recheck(stored, before, Schedule, isVouchedFor, findings);
            }
        }
        catch (Exception error) when (error is not OutOfMemoryException)
        {
            findings.Fail(stored.Version, $"cannot be replayed: {error.Message}");
            return;
        }

        if (stored.Type == EventTypes.ReportReceived && Schedule.Scenario.Reports[^1].IsPassedOver)
        {
            findings.Disagree(
                stored.Version,
                "reports on something that the problem, as derived today, lacks; "
                + "only its time counts");
        }

        if (Schedule.Offer is { } offer) _offers[offer.Solve.Request] = offer;
        if (Schedule.Choice is { } choice) _offers[choice.Solve.Request] = choice;
        _isPastFirstRelease |= stored.ActorId is not null || stored.Meaning is not null
            || stored.Signature is not null;
        _previous = stored;
    }

    /// <summary>Runs the checks that are still waiting.</summary>
    public void RunChecks()
    {
        Parallel.Invoke([.. _checks]);
        _checks.Clear();
    }

    /// <summary>
    /// What today's checker has against a published plan; null when it has nothing.
    /// </summary>
    /// <param name="hasSubjects">The plan's release gave each breach an identity.</param>
    private static string? Objection(
        Scenario scenario, Plan plan, Baseline? baseline, bool hasSubjects)
    {
        var verdict = Planner.Check(scenario, plan, baseline);
        var declared = (plan.Violations ?? []).ToList();
        foreach (var breach in verdict.Violations)
        {
            // Each declared breach excuses one that is found, and no more.
            var match = declared.FindIndex(breach.Continues);
            if (match < 0 && !hasSubjects)
            {
                match = declared.FindIndex(stated => stated.Rule == breach.Rule);
            }

            if (match < 0) return $"publishes a plan that breaks a rule: {breach}";
            declared.RemoveAt(match);
        }

        foreach (var (name, stated) in plan.Objectives)
        {
            var counted = verdict.Objectives.GetValueOrDefault(name, stated);
            if (Math.Abs(counted - stated) <= Slack) continue;
            return $"states {name} as {stated}, but its plan comes to {counted}";
        }

        return null;
    }

    private void Recheck(
        StoredEvent stored, Schedule before, Schedule after, bool isVouchedFor, Findings findings)
    {
        var published = (PlanPublished)stored.Decode();
        Count++;

        // Plans picked one after another from a front all started from the same revision.
        if (published.From != _from.Revision) _from = (published.From, before.BaselineHolding(0));
        var posesAsFirstRelease = published.Engine is null && _isPastFirstRelease;
        if (published.Revision != Count
            || posesAsFirstRelease
            || !_byReports.TryGetValue(published.Reports, out var scenario)
            || after.Plans.Plan is not { } plan)
        {
            findings.Fail(stored.Version, "does not follow from the revision before it");
            return;
        }

        var decision = _previous?.Decode();
        if (Unauthorised(decision, published, before, plan) is { } cause)
        {
            findings.Fail(stored.Version, cause);
        }

        ForgetBefore(published);

        // This release's checker passed every plan that this release published, so its objection
        // exposes a forgery.
        var objectionIsForgery = published.Engine == Planner.EngineVersion && !isVouchedFor;
        var unapproved = Approvals.NewBreaches(before.Plans.Plan, plan).FirstOrDefault();
        if (unapproved is not null && decision is not PlanApproved)
        {
            Object($"publishes a breach that no planner approved: {unapproved}");
        }

        QueueCheck(scenario, plan, published, Object);

        void Object(string objection)
        {
            if (objectionIsForgery) findings.Fail(stored.Version, objection);
            else findings.Disagree(stored.Version, objection);
        }
    }

    /// <summary>No later revision can be based on fewer reports, or on an earlier offer.</summary>
    private void ForgetBefore(PlanPublished published)
    {
        var outdated = _byReports.Keys.Where(count => count < published.Reports).ToList();
        foreach (var count in outdated) _byReports.Remove(count);
        _offers.Clear();
    }

    /// <summary>The checker is the slow part, so several plans are checked side by side.</summary>
    private void QueueCheck(
        Scenario scenario, Plan plan, PlanPublished published, Action<string> onObjection)
    {
        var baseline = _from.Baseline is { } start
            ? start with { HoldUntil = published.HoldUntil }
            : null;
        _checks.Add(() =>
        {
            try
            {
                var hasSubjects = published.Engine is not null;
                var objection = Objection(scenario, plan, baseline, hasSubjects);
                if (objection is not null) onObjection(objection);
            }
            catch (Exception error) when (error is not OutOfMemoryException)
            {
                onObjection($"publishes a plan that cannot be checked: {error.Message}");
            }
        });
        if (_checks.Count == ChecksAtOnce) RunChecks();
    }

    /// <summary>Why the event before a revision does not allow it; null when it does.</summary>
    private string? Unauthorised(
        object? decision, PlanPublished published, Schedule before, Plan plan)
    {
        if (decision is SolveCompleted { Disposition: Disposition.Published } completed
            && completed.Request == published.Request)
        {
            var approval = before.State.Settings.Approval;
            return Approvals.IsNeededBySetting(approval, before.Plans.Plan, plan)
                ? "publishes a plan without the approval that the schedule asks for"
                : null;
        }

        if (decision is not PlanApproved approved
            || approved.Request != published.Request
            || !_offers.TryGetValue(approved.Request, out var offer))
        {
            return "publishes a plan that neither a solve nor an approval led to";
        }

        if (published.Engine is not null && _previous?.ActorId is null)
        {
            return "follows an approval that no planner gave";
        }

        // A long solve's plan that was approved after later re-plans takes those re-plans' rows for
        // work that is no longer free.
        var differences = PlanDiff.Between(offer.Unpack(approved.Plan), plan);
        var settled = published.Reports > offer.Solve.Input.Reports
            ? before.Plans.Plan?.Assignments.ToHashSet()
            : null;
        var isApproved = differences.All(change =>
            settled is not null && (change.After is null || settled.Contains(change.After)));
        return isApproved ? null : "publishes another plan than the one that was approved";
    }
}
