using Microsoft.Extensions.Time.Testing;
using Replan.Rescheduling;

namespace Replan.Services.Tests;

public sealed class IntakeTests
{
    private readonly TaskCompletionSource<int> _stored = new();
    private readonly FakeTimeProvider _clock = new();
    private readonly ReportPriority _intake;

    public IntakeTests() => _intake = new ReportPriority(_clock);

    [Fact]
    public void A_replan_does_not_wait_for_a_report_or_two()
    {
        Send(2);
        Assert.True(_intake.GiveWayAsync(default).IsCompletedSuccessfully);
    }

    [Fact]
    public async Task A_replan_waits_for_a_queue_of_reports_for_half_a_second()
    {
        Send(50);
        var held = _intake.GiveWayAsync(default);
        _clock.Advance(TimeSpan.FromMilliseconds(499));
        Assert.False(held.IsCompleted);
        _clock.Advance(TimeSpan.FromMilliseconds(1));
        await held.WaitAsync(Eventually.Patience);
    }

    [Fact]
    public async Task A_replan_goes_on_as_soon_as_the_queue_is_gone()
    {
        Send(50);
        var held = _intake.GiveWayAsync(default);
        _stored.SetResult(0);
        await held.WaitAsync(Eventually.Patience);
    }

    [Fact]
    public async Task Refused_reports_leave_the_queue()
    {
        var sent = Send(50);
        _stored.SetException(new TimeoutException());
        await Assert.ThrowsAsync<TimeoutException>(() => Task.WhenAll(sent));
        Assert.True(_intake.GiveWayAsync(default).IsCompletedSuccessfully);
    }

    private List<Task<int>> Send(int count) =>
        [.. Enumerable.Range(0, count).Select(_ => _intake.CountAsync(() => _stored.Task))];
}
