using System.Security.Cryptography;
using System.Text;
using System.Text.Json;

namespace Replan.Publishing;

internal enum DeliveryStatus
{
    Pending,
    Delivered,
    Failed,
}

/// <param name="Status">The receiver's HTTP status, if it answered.</param>
internal sealed record DeliveryAttempt(DateTimeOffset At, int? Status, string? Error)
{
    /// <summary>The time before which the receiver asked to be sent nothing more.</summary>
    public DateTimeOffset? RetryAfter { get; init; }
}

/// <summary>
/// One message to one receiver, with its log. It is stored together with its revision, so none is
/// lost.
/// </summary>
/// <param name="DueTicks">When it is next tried; null once it has ended.</param>
/// <param name="Failures">Since it was last queued.</param>
internal sealed record Delivery(
    Guid Id, Guid Webhook, Guid Schedule, int Revision, string Payload, DeliveryStatus Status,
    long? DueTicks, int Failures, IReadOnlyList<DeliveryAttempt> Attempts)
{
    private const int AttemptsLogged = 50;

    /// <summary>In seconds; about three days in all.</summary>
    private static readonly int[] Waits =
        [1, 5, 60, 300, 1800, 7200, 18_000, 36_000, 50_400, 72_000, 86_400];

    /// <summary>One of <see cref="NoticeType"/>.</summary>
    public string Type { get; init; } = NoticeType.PlanPublished;

    public string MessageId => $"msg_{Id:N}";

    public static Delivery Of(
        Webhook webhook, PublishedSchedule schedule, Revision revision, DateTimeOffset now)
    {
        var data = new
        {
            revision.Schedule,
            schedule.Name,
            schedule.Kind,
            Revision = revision.Number,
            revision.BasedOn,
            revision.Head,
            revision.Status,
            revision.Objectives,
            revision.Moved,
            Path = $"/api/v1/plans/{revision.Schedule}?revision={revision.Number}",
        };
        var payload = PayloadOf(NoticeType.PlanPublished, revision.PublishedAt, data);
        var id = Guid.CreateVersion7(revision.PublishedAt);
        return new Delivery(
            id, webhook.Id, revision.Schedule, revision.Number, payload, DeliveryStatus.Pending,
            now.UtcTicks, Failures: 0, Attempts: []);
    }

    public static Delivery Of(
        Webhook webhook, Guid schedule, NoticePage page, Notice notice, DateTimeOffset now)
    {
        var data = new
        {
            Schedule = schedule,
            page.Name,
            page.Kind,
            notice.Head,
            notice.Request,
            notice.Status,
            notice.Reasons,
            notice.Alerts,
            Path = $"/api/v1/schedules/{schedule}",
        };
        var payload = PayloadOf(notice.Type, notice.Time, data);
        var id = IdOf(notice.Time, $"{webhook.Id} {notice.Head.Hash} {notice.Type}");
        return new Delivery(
            id, webhook.Id, schedule, page.Revision, payload, DeliveryStatus.Pending,
            now.UtcTicks, Failures: 0, Attempts: [])
        {
            Type = notice.Type,
        };
    }

    private static string PayloadOf<T>(string type, DateTimeOffset time, T data) =>
        JsonSerializer.Serialize(new { Type = type, Timestamp = time, Data = data }, Json.Options);

    public Delivery Queued(DateTimeOffset now) =>
        this with { Status = DeliveryStatus.Pending, DueTicks = now.UtcTicks, Failures = 0 };

    /// <param name="jitter">
    /// From 0 to 1; it lengthens the wait by up to a fifth, so that retries do not come in step.
    /// </param>
    public Delivery After(DeliveryAttempt attempt, double jitter)
    {
        var logged = this with { Attempts = [.. Attempts.TakeLast(AttemptsLogged - 1), attempt] };
        if (attempt.Status is >= 200 and < 300)
        {
            return logged with { Status = DeliveryStatus.Delivered, DueTicks = null };
        }

        if (attempt.Status == StatusCodes.Status410Gone || Failures == Waits.Length)
        {
            return logged with { Status = DeliveryStatus.Failed, DueTicks = null };
        }

        var due = attempt.At.AddSeconds(Waits[Failures] * (1 + (jitter / 5)));
        if (attempt.RetryAfter is { } asked && asked > due) due = asked;
        return logged with { Failures = Failures + 1, DueTicks = due.UtcTicks };
    }

    /// <summary>
    /// An id that sorts by time, like the others, and whose random half is a hash of the name.
    /// </summary>
    private static Guid IdOf(DateTimeOffset time, string name)
    {
        const int timeBytes = 6;
        const int fixedBytes = 9;
        var id = Guid.CreateVersion7(time).ToByteArray(bigEndian: true);
        var hash = SHA256.HashData(Encoding.UTF8.GetBytes(name));
        ReadOnlySpan<byte> versionAndVariant = [0x70, 0x00, 0x80];
        versionAndVariant.CopyTo(id.AsSpan(timeBytes));
        hash.AsSpan(fixedBytes, id.Length - fixedBytes).CopyTo(id.AsSpan(fixedBytes));
        return new Guid(id, bigEndian: true);
    }
}
