namespace Replan.Lab.Tests;

public sealed class FrontTests
{
    [Fact]
    public void Hypervolumes_share_one_scale_and_a_run_without_a_plan_has_none()
    {
        var methods = BenchTests.Of(
            "front,ends,cheat", "cost", "lateness").Run().Problems[0].Methods;
        Assert.Equal([0.46, 0.21, 0], methods.Select(it => Math.Round(it.Hypervolume ?? -1, 9)));
    }

    [Fact]
    public void Each_pair_of_objectives_has_a_surface_in_its_own_units()
    {
        var surfaces = BenchTests.Of(
            "front", "profit", "lateness", "cost").Run().Problems[0].Methods[0].Surfaces!;
        Assert.Equal(
            [("profit", "lateness"), ("profit", "cost"), ("lateness", "cost")],
            surfaces.Select(it => (it.X, it.Y)));
        Assert.Equal([200, 10, 195, 5, 190, 0], surfaces[0].Corners.SelectMany(corner => corner));
    }

    [Fact]
    public void The_surface_covers_just_what_half_of_the_runs_cover()
    {
        var rng = new Rng(1);
        for (var round = 0; round < 200; round++)
        {
            var fronts = Enumerable.Range(0, rng.Between(1, 6))
                .Select(_ => Enumerable.Range(0, rng.Next(5))
                .Select(_ => (X: 1.0 * rng.Next(6), Y: 1.0 * rng.Next(6)))
                .ToList())
                .ToList();
            var surface = Attainment.Half(fronts);
            for (var cell = 0; cell < 36; cell++)
            {
                bool Covers(List<(double X, double Y)> front) =>
                    front.Exists(at => at.X <= cell % 6 && at.Y <= cell / 6);
                Assert.Equal(2 * fronts.Count(Covers) >= fronts.Count, Covers(surface));
            }
        }
    }
}
