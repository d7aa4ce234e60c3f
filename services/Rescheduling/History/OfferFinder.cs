namespace Replan.Rescheduling;

/// <summary>
/// Finds the plans of a proposal, in the stream where newer proposals have replaced it.
/// </summary>
internal sealed class OfferFinder(EventReader reader, HistoryReader history)
{
    public ScheduleAt HistoryOf(Guid id, CancellationToken cancel) =>
        version => history.AtAsync(id, version, cancel);

    /// <summary>Null when there is no such proposal, or a decision has been taken since.</summary>
    /// <param name="request">Null for the one that the schedule shows.</param>
    public async Task<Offer?> FindAsync(Schedule schedule, long? request, CancellationToken cancel)
    {
        if (ProposalDecisions.Current(schedule, request) is { } current) return current;
        if (request is not { } replaced || !ProposalDecisions.IsUndecided(schedule, replaced))
        {
            return null;
        }

        var id = schedule.State.Id;
        if (await reader.FindOutcomeAsync(id, replaced, cancel) is not { } version) return null;
        var then = await history.AtAsync(id, version, cancel);
        return then.State.Proposal is { IsPending: true } proposal && proposal.Request == replaced
            ? then.Offer
            : null;
    }
}
