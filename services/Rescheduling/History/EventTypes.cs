using System.Text.Json;
using Marten.Events;

namespace Replan.Rescheduling;

/// <summary>The stored name of each event, which never changes.</summary>
internal static class EventTypes
{
    public const string ScheduleOpened = "schedule-opened";
    public const string ReportReceived = "report-received";
    public const string SolveCompleted = "solve-completed";
    public const string SolveFailed = "solve-failed";
    public const string PlanPublished = "plan-published";

    private static readonly Entry[] All =
    [
        Of<ScheduleOpened>(ScheduleOpened),
        Of<ScheduleChanged>("schedule-changed"),
        Of<ReportReceived>(ReportReceived),
        Of<ExportApplied>("export-applied"),
        Of<SolveRequested>("solve-requested"),
        Of<SolveCompleted>(SolveCompleted),
        Of<SolveFailed>(SolveFailed),
        Of<SolveCancelled>("solve-cancelled"),
        Of<PlanApproved>("plan-approved"),
        Of<PlanRejected>("plan-rejected"),
        Of<PlanPublished>(PlanPublished),
    ];

    public static void Register(IEventStoreOptions events)
    {
        foreach (var entry in All) events.MapEventType(entry.RecordedType, entry.Name);
    }

    public static (string Type, JsonElement Data) Encode(object happened)
    {
        var name = All.First(entry => entry.Type == happened.GetType()).Name;
        var data = happened is ReportReceived received ? received.Report : Json.ToElement(happened);
        return (name, data);
    }

    /// <exception cref="JsonException">
    /// This version of Replan does not know the type, or the data is not of it.
    /// </exception>
    public static object Decode(this StoredEvent stored)
    {
        if (stored.Type == ReportReceived)
        {
            var meaning = stored.Meaning?.Deserialize<ReportMeaning>(Json.Options);
            return new ReportReceived(stored.Data, meaning);
        }

        return stored.Data.Deserialize(Named(stored.Type).Type, Json.Options)
            ?? throw new JsonException($"Event {stored.Version} is empty.");
    }

    public static object ToRecorded(this StoredEvent stored) => Named(stored.Type).Record(stored);

    private static Entry Named(string name) =>
        Array.Find(All, entry => entry.Name == name) ?? throw new JsonException(
            $"There is no event type \"{name}\" in this version of Replan.");

    private static Entry Of<TEvent>(string name) =>
        new(name, typeof(TEvent), typeof(Recorded<TEvent>), Recorded<TEvent>.Of);

    private sealed record Entry(
        string Name, Type Type, Type RecordedType, Func<StoredEvent, object> Record);
}
