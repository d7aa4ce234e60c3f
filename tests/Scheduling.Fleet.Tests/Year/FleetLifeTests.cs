namespace Replan.Scheduling.Fleet.Tests;

public sealed class FleetLifeTests
{
    [Theory, InlineData(1), InlineData(2)]
    public void Through_a_season_the_schedule_stays_true_warns_in_time_and_holds_steady(int seed)
    {
        var figures = new FleetLife(seed, vans: 36, work: 5).Live(days: 120);

        Assert.InRange(figures.Done, 80, 200);
        Assert.InRange(figures.Skipped, 2, 40);
        Assert.Empty(figures.WronglyDone);
        Assert.Empty(figures.Refusals);
        Assert.Equal(0, figures.MissedUnwarned);
        Assert.InRange(figures.DeadlinesMissed, 0, 1);
        Assert.InRange(figures.Moved, 0, figures.Done / 6);
        Assert.InRange(figures.Alerts, 0.1, 10);
    }
}
