namespace Replan.Lab.Tests;

public sealed class SurrogateTests
{
    [Theory]
    [InlineData(0, 0, 1, 0.398942)]
    [InlineData(1, 0, 1, 1.083315)]
    [InlineData(0, 2, 2, 0.166631)]
    [InlineData(3, 1, 0, 2)]
    public void Expected_improvement_matches_the_normal_tables(
        double best, double mean, double deviation, double expected) =>
        Assert.Equal(expected, Gaussian.ExpectedImprovement(best, mean, deviation), 1e-5);

    [Fact]
    public void The_forest_learns_a_step_and_a_choice_and_doubts_where_it_has_seen_nothing()
    {
        var rng = new Rng(1);
        double[][] points =
            [.. Enumerable.Range(0, 120)
                .Select(at => new[] { (0.3 * rng.NextDouble()) + (at % 2 * 0.7), at % 3 })];
        double[] values =
            [.. points.Select(point => (point[0] > 0.5 ? 10.0 : 0) + (point[1] == 1 ? 3 : 0))];
        var forest = new RandomForest(points, values, [false, true], rng);
        Assert.Equal((13, 0), forest.Predict([0.9, 1]));
        Assert.Equal((0, 0), forest.Predict([0.1, 2]));
        Assert.InRange(forest.Predict([0.5, 0]).Deviation, 3, 5);
    }

    [Theory]
    [InlineData(1, 1e-9, 1e9, false)]
    [InlineData(0.9, 0.5, 0.9999, false)]
    [InlineData(0.2, 0, 100, false)]
    [InlineData(0, -5, 5, false)]
    [InlineData(0, 0, int.MaxValue, true)]
    [InlineData(3, 1, 20, true)]
    public void Every_place_is_a_value_in_range_that_maps_back_to_itself(
        double usual, double min, double max, bool isWhole)
    {
        var dimension = new Dimension(
            isWhole
                ? Parameter.Whole("p", "", (int)usual, (int)min, (int)max)
                : Parameter.Number("p", "", usual, min, max));
        var values = Enumerable.Range(0, 101)
            .Select(place => dimension.ValueAt(place / 100.0))
            .ToList();
        Assert.All(
            values, value => Assert.Equal(value, dimension.ValueAt(dimension.PlaceOf(value))));
        Assert.All(values.Select(double.Parse), value => Assert.True(value >= min && value <= max));
        Assert.All(values.Select(double.Parse), value => Assert.True(!isWhole || value % 1 == 0));
        Assert.Equal(min, double.Parse(values[0]));
        Assert.InRange(double.Parse(values[^1]), 0.99 * max, max);
    }

    [Fact]
    public void A_wide_range_is_searched_by_its_logarithm() =>
        Assert.Equal("0.1", new Dimension(Parameter.Number("p", "", 1, 1e-4, 100)).ValueAt(0.5));
}
