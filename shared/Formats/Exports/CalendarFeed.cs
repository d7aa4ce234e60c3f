using System.Security.Cryptography;
using System.Text.Json;
using Ical.Net;
using Ical.Net.CalendarComponents;
using Ical.Net.DataTypes;
using Ical.Net.Serialization;
using NodaTime;
using Replan.Scheduling;

namespace Replan.Formats;

/// <summary>One row of a feed.</summary>
/// <param name="Sequence">
/// Rises whenever the row changes, which makes calendar programs take the new version.
/// </param>
/// <param name="IsCancelled">
/// The row has left the feed; it stays listed so that subscribers drop it.
/// </param>
public sealed record FeedEntry(
    Assignment Row, int Sequence, bool IsCancelled, DateTimeOffset ChangedAt);

/// <summary>What a feed may have besides its rows.</summary>
public sealed record FeedOptions
{
    /// <summary>The IANA zone in which the times of a calendar without one are meant.</summary>
    public string? TimeZone { get; init; }

    /// <summary>Each is shown in the description of its task.</summary>
    public IReadOnlyList<Alert> Alerts { get; init; } = [];
}

/// <summary>Writes iCalendar (RFC 5545).</summary>
public static class CalendarFeed
{
    private const int LongestLine = 75;

    // RFC 7986's hint of how often to ask again, and the older one that Outlook and Apple's
    // Calendar know.
    private const string RefreshHints =
        "REFRESH-INTERVAL;VALUE=DURATION:PT15M\r\nX-PUBLISHED-TTL:PT15M\r\n";

    // A calendar must hold at least one component. This one shows nothing.
    private const string UtcZone =
        "BEGIN:VTIMEZONE\r\nTZID:UTC\r\nBEGIN:STANDARD\r\nDTSTART:19700101T000000\r\n"
        + "TZOFFSETFROM:+0000\r\nTZOFFSETTO:+0000\r\nEND:STANDARD\r\nEND:VTIMEZONE\r\n";

    /// <param name="uidScope">
    /// With a row's task, pass and part, it fixes the event's UID. It must not change.
    /// </param>
    public static Export Write(
        string name, string uidScope, PlanCalendar calendar, IEnumerable<FeedEntry> entries) =>
        Write(name, uidScope, calendar, entries, new FeedOptions());

    /// <inheritdoc cref="Write(string, string, PlanCalendar, IEnumerable{FeedEntry})"/>
    public static Export Write(
        string name, string uidScope, PlanCalendar calendar, IEnumerable<FeedEntry> entries,
        FeedOptions options)
    {
        var all = entries.ToList();
        var times = new PlanTimes(calendar, all.Select(entry => entry.Row));
        var alerts = options.Alerts.ToLookup(alert => alert.Task);
        var feed = new Calendar
        {
            Method = CalendarMethods.Publish,
            ProductId = "-//Replan//Plan//EN",
        };
        feed.AddProperty("X-WR-CALNAME", Printable(name));
        var byWork = all.GroupBy(
            entry => (entry.Row.Task, Pass: entry.Row.Pass ?? 0, Part: PartOf(entry.Row)));
        foreach (var same in byWork)
        {
            // Two events must not share a UID, and the first belongs to work that is still on.
            var inTurn = same.OrderBy(entry => entry.IsCancelled).ThenBy(entry => entry.Row.Start);
            foreach (var (turn, entry) in inTurn.Index())
            {
                var listed = EventOf(
                    entry,
                    calendar,
                    times,
                    calendar.TimeZone ?? options.TimeZone,
                    alerts[entry.Row.Task]);
                listed.Uid = UidOf(uidScope, same.Key.Task, same.Key.Pass, same.Key.Part, turn);
                feed.Events.Add(listed);
            }
        }

        var text = new CalendarSerializer().SerializeToString(feed) ?? "";
        var afterProperties =
            text.IndexOf(all.Count > 0 ? "\r\nBEGIN:" : "\r\nEND:", StringComparison.Ordinal) + 2;
        text = text.Insert(afterProperties, all.Count > 0 ? RefreshHints : RefreshHints + UtcZone);
        return new Export(Refolded(text), "text/calendar; charset=utf-8");
    }

    /// <summary>
    /// Whether these rows have times of day that name no zone, which Google Calendar takes for UTC.
    /// </summary>
    public static bool NeedsZone(PlanCalendar calendar, IEnumerable<Assignment> rows) =>
        calendar.TimeZone is null && !new PlanTimes(calendar, rows).IsInWholeDays;

    /// <summary>Why a name is no time zone; null if it is one.</summary>
    public static string? ZoneFault(string zone) => SharedSettings.ZoneFault(zone);

    /// <summary>
    /// The library may fold a line between the halves of a surrogate pair, which would destroy the
    /// character.
    /// </summary>
    private static byte[] Refolded(string feed)
    {
        var folded = new List<byte>(feed.Length);
        var length = 0;
        Span<byte> bytes = stackalloc byte[4];
        foreach (var letter in feed.Replace("\r\n ", "").EnumerateRunes())
        {
            var size = letter.EncodeToUtf8(bytes);
            length = letter.Value is '\r' or '\n' ? 0 : length + size;
            if (length > LongestLine)
            {
                folded.AddRange("\r\n "u8);
                length = 1 + size;
            }

            folded.AddRange(bytes[..size]);
        }

        return [.. folded];
    }

    /// <summary>
    /// The parts of a split job are told apart by their machines. Whole work keeps its UID wherever
    /// it moves.
    /// </summary>
    private static string? PartOf(Assignment row) =>
        row.Share < 1 - Assignment.Tolerance ? row.Resource : null;

    private static string UidOf(params object?[] identity)
    {
        var hash = SHA256.HashData(JsonSerializer.SerializeToUtf8Bytes(identity));
        return $"{Convert.ToHexStringLower(hash)[..32]}@replan";
    }

    private static CalendarEvent EventOf(
        FeedEntry entry,
        PlanCalendar calendar,
        PlanTimes times,
        string? zone,
        IEnumerable<Alert> alerts)
    {
        var row = entry.Row;
        var start = Moment(row.Start);
        var end = Moment(row.End);
        var changedAt = new CalDateTime(entry.ChangedAt.UtcDateTime);

        // Outlook shows a cancelled event like any other, and Google shifts a floating time. The
        // title holds in both.
        var cancelled = entry.IsCancelled ? "CANCELLED: " : "";
        var clock = zone is null && times.At(row.Start) is DateTime local
            ? $" ({local:HH:mm})"
            : "";
        return new CalendarEvent
        {
            Sequence = entry.Sequence,
            DtStamp = changedAt,
            LastModified = changedAt,
            Status = entry.IsCancelled ? EventStatus.Cancelled : EventStatus.Confirmed,
            Summary = Printable($"{cancelled}{PlanTable.NameOf(row)}{clock}"),
            Location = row.Resource is null ? null : Printable(row.Resource),
            Description = Details(row, times, zone, alerts) is { Length: > 0 } details
                ? Printable(details)
                : null,
            DtStart = start,
            DtEnd = end.Value > start.Value ? end : null,
        };

        // UTC is right in every program and in the hour that the clocks repeat. Without a zone,
        // times float as the plan's do.
        CalDateTime Moment(double time)
        {
            if (times.At(time) is DateOnly date) return new CalDateTime(date);
            if (zone is null) return new CalDateTime(PlanTimes.Local(calendar, time));
            var moment = calendar.ToMoment(time);
            if (zone != calendar.TimeZone)
            {
                moment = moment.LocalDateTime.InZoneLeniently(DateTimeZoneProviders.Tzdb[zone]);
            }

            return new CalDateTime(moment.ToDateTimeUtc());
        }
    }

    private static string Details(
        Assignment row, PlanTimes times, string? zone, IEnumerable<Alert> alerts)
    {
        if (times.IsInWholeDays) zone = null;
        (string Name, object? Value)[] facts =
        [
            ("Asset", row.Asset),
            ("Resource", row.Resource),
            ("Worker", row.Worker),
            ("Depart", Earlier(row.Depart)),
            ("Arrive", Earlier(row.Arrive)),
            ("Setup starts", Earlier(row.SetupStart)),
            ("Share", row.Share < 1 ? $"{row.Share * 100:0.#}%" : null),
            ("Mode", row.Mode),
            ("Pause", row.PauseStart is { } stop ? times.Span(stop, row.PauseEnd ?? stop) : null),
            ("Overrunning", row.Overrunning == true ? "yes" : null),
            ("State", row.State?.ToString().ToLowerInvariant()),
            .. alerts.Select(alert => ("Alert", (object?)alert.Message)),
        ];
        var known = facts.Where(fact => fact.Value is not null);
        return string.Join('\n', known.Select(fact => $"{fact.Name}: {fact.Value}"));

        string? Earlier(double? time) =>
            time < row.Start ? $"{PlanTimes.Text(times.At(time))} {zone}".TrimEnd() : null;
    }

    /// <summary>
    /// The format can hold no control character but a tab and an escaped line break.
    /// </summary>
    private static string Printable(string text) =>
        string.Concat(
            text.ReplaceLineEndings("\n")
                .Where(letter => letter is '\n' or '\t' || !char.IsControl(letter)));
}
