using System.Text.Json;
using Marten;
using Replan.Scheduling.Kinds;

namespace Replan.Rescheduling;

/// <summary>
/// A schedule at one version, from which any later version is folded. It can always be rebuilt.
/// </summary>
/// <param name="Ticks">When the version was recorded.</param>
/// <param name="State">JSON text, which PostgreSQL compresses and need not parse.</param>
internal sealed record Checkpoint(string Id, Guid Schedule, long Version, long Ticks, string State)
{
    private const int EventsApart = 250;

    /// <summary>
    /// Of the checkpoints before so many last events, only the lasting ones are kept.
    /// </summary>
    private const int RecentEvents = 2500;

    /// <summary>
    /// Lasting checkpoints stand further apart the larger they are, within these limits.
    /// </summary>
    private const int LeastLastingApart = 500;
    private const int MostLastingApart = 4000;

    /// <summary>How much checkpoint text is worth keeping for each event between two.</summary>
    private const int CharactersPerEvent = 250;

    /// <summary>
    /// A checkpoint holds the reports that no plan knows yet, so a long backlog puts it off.
    /// </summary>
    private const int MostUnplannedReports = 1000;

    /// <summary>
    /// The release that wrote it. No other trusts it, since it may derive a better problem.
    /// </summary>
    public string? Engine { get; init; }

    public bool IsLasting { get; init; }

    public static string IdOf(Guid schedule, long version) => $"{schedule}/{version}";

    public static bool IsDue(Schedule schedule) =>
        (schedule.LastCheckpoint.IsOutdated || HasPassedMultipleOf(EventsApart, schedule))
        && schedule.State.Reports - schedule.ReportsKnown <= MostUnplannedReports;

    /// <summary>The schedule, knowing that it has a checkpoint at its version.</summary>
    public static Schedule Note(Schedule schedule) =>
        schedule with { LastCheckpoint = new(schedule.Version, schedule.State.Reports) };

    /// <summary>Adds a checkpoint to a transaction, and prunes the old ones.</summary>
    public static Schedule Store(IDocumentSession session, Schedule schedule)
    {
        var id = schedule.State.Id;
        var old = schedule.Version - RecentEvents;
        if (old > 0)
        {
            session.DeleteWhere<Checkpoint>(it =>
                it.Schedule == id && it.Version < old && !it.IsLasting);
        }

        var checkpoint = Of(schedule);
        session.Store(checkpoint);
        return Note(schedule) with { TextLength = checkpoint.State.Length };
    }

    /// <summary>Whether it holds just what the events lead to.</summary>
    public bool Matches(Schedule folded)
    {
        try
        {
            return JsonElement.DeepEquals(JsonElement.Parse(State), Json.ToElement(Save(folded)));
        }
        catch (JsonException)
        {
            return false;
        }
    }

    /// <summary>Null when it cannot be read. A checkpoint is only a short cut.</summary>
    public Schedule? TryResume()
    {
        try
        {
            return JsonSerializer.Deserialize<Saved>(State, Json.Options) is { } saved
                ? Note(Resume(saved))
                : null;
        }
        catch (Exception error) when (error is not OutOfMemoryException)
        {
            return null;
        }
    }

    private static bool HasPassedMultipleOf(int events, Schedule schedule) =>
        schedule.Version / events > schedule.LastCheckpoint.Version / events;

    /// <summary>It doubles, so that a small change of size does not shift the multiples.</summary>
    private static int LastingApart(int length)
    {
        var events = LeastLastingApart;
        while (events < MostLastingApart && events * CharactersPerEvent < length) events *= 2;
        return events;
    }

    private static Checkpoint Of(Schedule schedule)
    {
        var state = schedule.State;
        var text = JsonSerializer.Serialize(Save(schedule), Json.Options);
        return new Checkpoint(
            IdOf(state.Id, schedule.Version), state.Id, schedule.Version, state.UpdatedAt.UtcTicks,
            text)
        {
            Engine = Planner.EngineVersion,
            IsLasting = HasPassedMultipleOf(LastingApart(text.Length), schedule),
        };
    }

    private static Saved Save(Schedule schedule)
    {
        var scenario = ScenarioSnapshot.Of(schedule.Scenario, schedule.ReportsKnown);
        return new Saved(
            schedule.State, scenario, schedule.Plans.Plan, SaveOffer(schedule.Offer),
            SaveOffer(schedule.Choice), schedule.Found, schedule.OpenAlerts);

        SavedOffer? SaveOffer(Offer? offer)
        {
            if (offer is null) return null;
            var fromPlan = offer.From == schedule.Revision ? null : offer.FromPlan.Plan;
            return new SavedOffer(offer.Solve, offer.From, fromPlan, offer.HoldUntil);
        }
    }

    private Schedule Resume(Saved saved)
    {
        var plans = PlanChain.From(saved.Plan);
        var schedule = new Schedule(saved.State, saved.Scenario.Restore(AllKinds.Registry), plans);
        return schedule with
        {
            InputHashes = [saved.State.LastInput.Hash],
            Offer = ResumeOffer(saved.Offer),
            Choice = ResumeOffer(saved.Choice),
            Found = saved.Found,
            OpenAlerts = schedule.OpenAlerts.Union(saved.OpenAlerts),
            TextLength = State.Length,
        };

        Offer? ResumeOffer(SavedOffer? offer)
        {
            if (offer is null) return null;
            var fromPlan = offer.From == schedule.Revision ? plans : PlanChain.From(offer.FromPlan);
            return new Offer(offer.Solve, offer.From, fromPlan, offer.HoldUntil);
        }
    }

    private sealed record Saved(
        ScheduleState State, ScenarioSnapshot Scenario, Plan? Plan, SavedOffer? Offer,
        SavedOffer? Choice, FoundPlan? Found, IReadOnlyList<string> OpenAlerts);

    /// <param name="FromPlan">Left out where it is the published plan.</param>
    private sealed record SavedOffer(
        SolveCompleted Solve, int From, Plan? FromPlan, double HoldUntil);
}
