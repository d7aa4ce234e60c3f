using Polly.Timeout;

namespace Replan.Publishing;

/// <summary>
/// The alerts that go with an export. They belong to the schedule, so Rescheduling has them.
/// </summary>
internal static class ExportAlerts
{
    // A published plan must be served while Rescheduling is down.
    private static readonly TimeSpan LongestWait = TimeSpan.FromSeconds(5);

    /// <param name="isNewest">
    /// The newest revision gets the alerts as they now stand, and another those of its time.
    /// </param>
    public static async Task<IReadOnlyList<Alert>> OfAsync(
        Revision revision, bool isNewest, Peers peers, CancellationToken cancel)
    {
        using var limit = CancellationTokenSource.CreateLinkedTokenSource(cancel);
        limit.CancelAfter(LongestWait);
        var version = isNewest ? "" : $"&version={revision.Head.Version}";
        var path = $"/api/v1/schedules/{revision.Schedule}?omit=problem,plan{version}";
        try
        {
            var view = await peers.GetAsync<ScheduleView>(Service.Rescheduling, path, limit.Token);
            return view?.Alerts ?? [];
        }
        catch (Exception error) when (!cancel.IsCancellationRequested
            && error is HttpRequestException or OperationCanceledException
                or TimeoutRejectedException)
        {
            return [new Alert(
                AlertType.Query, null,
                "The schedule's alerts could not be fetched, so none are shown here.")];
        }
    }

    private sealed record ScheduleView(IReadOnlyList<Alert>? Alerts);
}
