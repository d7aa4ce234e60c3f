namespace Replan.Reliability.Tests;

public sealed class WeibullTests
{
    private static readonly WeibullLife Brakes = new(2.5, 1000);

    [Theory, InlineData(1), InlineData(2), InlineData(3)]
    public void No_life_on_a_grid_is_likelier_and_the_intervals_are_those_of_the_grid(int seed)
    {
        var lives = Draw(new Random(seed), Brakes, 40, servicedAt: 1100, oldestEntry: 500);
        var estimate = WeibullEstimate.Of(lives)!;
        var grid = (
            from shape in Enumerable.Range(1, 300)
            from scale in Enumerable.Range(100, 300)
            let life = new WeibullLife(shape * 0.02, scale * 5)
            select (Life: life, Likelihood: LogLikelihood(life, lives))).ToList();
        var plausible = grid.FindAll(it => it.Likelihood >= estimate.LogLikelihood - 1.92073);
        var scales = estimate.RangeOf(life => life.Scale);

        Assert.Equal(LogLikelihood(estimate.Life, lives), estimate.LogLikelihood, 1e-6);
        Assert.InRange(estimate.LogLikelihood - grid.Max(it => it.Likelihood), 0, 0.01);
        Assert.Equal(plausible.Min(it => it.Life.Shape), estimate.ShapeRange.Low, 0.021);
        Assert.Equal(plausible.Max(it => it.Life.Shape), estimate.ShapeRange.High!.Value, 0.021);
        Assert.Equal(plausible.Min(it => it.Life.Scale), scales.Low, 5.1);
        Assert.Equal(plausible.Max(it => it.Life.Scale), scales.High!.Value, 5.1);
    }

    [Fact]
    public void Late_entries_are_allowed_for_and_would_otherwise_mislead()
    {
        var lives = Draw(new Random(1), Brakes, 4000, servicedAt: 1200, oldestEntry: 900);

        var life = WeibullEstimate.Of(lives)!.Life;
        var naive = WeibullEstimate.Of(lives.ConvertAll(it => it with { Entry = 0 }))!.Life;

        Assert.Equal(2.5, life.Shape, 0.15);
        Assert.Equal(1000, life.Scale, 25.0);
        Assert.True(naive.Shape > 3, $"{naive}");
    }

    [Fact]
    public void The_intervals_cover_the_truth_about_95_times_in_100()
    {
        var random = new Random(1);
        var costs = new AgeReplacement(1, 5);
        var estimates = Enumerable.Range(0, 200)
            .Select(_ => WeibullEstimate.Of(Draw(random, Brakes, 40, servicedAt: 900))!)
            .ToList();

        Assert.InRange(Covering(2.5, it => it.ShapeRange), 180, 198);
        Assert.InRange(Covering(1000, it => it.RangeOf(life => life.Scale)), 180, 198);
        Assert.InRange(Covering(493, it => it.RangeOf(costs.BestInterval)), 180, 198);

        int Covering(double truth, Func<WeibullEstimate, ConfidenceRange> rangeOf) =>
            estimates.Select(rangeOf).Count(range => range.Low <= truth && !(range.High < truth));
    }

    [Theory, InlineData(1e-6), InlineData(1e6)]
    public void The_unit_changes_only_the_scale(double factor)
    {
        var lives = Draw(new Random(4), new WeibullLife(12, 1000), 30, servicedAt: 1050);
        var scaled = lives.ConvertAll(life => life with { Age = life.Age * factor });

        var life = WeibullEstimate.Of(lives)!.Life;
        var other = WeibullEstimate.Of(scaled)!.Life;

        Assert.Equal(life.Shape, other.Shape, 1e-5);
        Assert.Equal(life.Scale, other.Scale / factor, 1e-4);
    }

    [Fact]
    public void Age_replacement_finds_the_optimum_that_can_be_worked_out()
    {
        var costs = new AgeReplacement(Planned: 1, Failure: 5);

        var best = costs.BestInterval(Brakes)!.Value;

        Assert.Equal(493, best, 0.5);
        Assert.Equal(0.00346, costs.RateAt(best, Brakes), 0.000005);
        Assert.Equal(5 / 887.264, costs.RateRunningToFailure(Brakes), 1e-8);
    }

    [Theory]
    [InlineData(2.5, 200, 4.0, FitVerdict.Recommended)]
    [InlineData(2.5, 200, null, FitVerdict.NeedsCosts)]
    [InlineData(2.5, 200, 0.0, FitVerdict.DoesNotPay)]
    [InlineData(2.5, 200, 0.3, FitVerdict.DoesNotPay)]
    [InlineData(0.6, 200, 4.0, FitVerdict.DoesNotPay)]
    [InlineData(1.02, 200, 4.0, FitVerdict.DoesNotPay)]
    [InlineData(0.8, 6, 4.0, FitVerdict.WearUnproven)]
    [InlineData(1.15, 10, 4.0, FitVerdict.WearUnproven)]
    [InlineData(2.5, 4, 4.0, FitVerdict.TooFewFailures)]
    public void An_interval_is_recommended_only_where_the_data_and_the_costs_support_one(
        double shape, int count, double? failureCost, FitVerdict verdict)
    {
        var life = new WeibullLife(shape, 1000);
        var ages = Enumerable.Range(0, count).Select(rank => life.Quantile((rank + 0.5) / count));

        var fit = Fit([.. ages.Select(age => new ObservedLife(age, Failed: true))], failureCost);

        Assert.Equal(verdict, fit.Verdict);
        Assert.Equal(verdict == FitVerdict.Recommended, fit.Recommendation is not null);
    }

    [Theory, InlineData(false), InlineData(true)]
    public void Lives_that_all_end_alike_give_no_estimate(bool haveFailed)
    {
        var fit = Fit([new ObservedLife(100, haveFailed, Count: 20)], failureCost: 4);

        Assert.Equal(FitVerdict.TooFewFailures, fit.Verdict);
        Assert.Null(fit.Life);
    }

    [Fact]
    public void The_observed_share_counts_a_part_only_between_its_entry_and_its_end()
    {
        var fit = Fit([new(10, true), new(15, false), new(20, true, Entry: 12), new(30, false)], 0);

        Assert.Equal([10, 20], fit.Observed.Select(point => point.Age));
        Assert.Equal(1 / 3.0, fit.Observed[0].Share, 1e-9);
        Assert.Equal(2 / 3.0, fit.Observed[1].Share, 1e-9);
    }

    [Fact]
    public void Durations_are_called_longer_only_where_that_is_no_chance()
    {
        double[] slow = [3, 3.2, 2.8, 3.1, 2.9];
        double[] mixed = [1, 4, 1, 4, 2];
        ObservedDuration[] jobs =
        [
            .. slow.Select(hours => new ObservedDuration("brakes", 2, hours)),
            .. mixed.Select(hours => new ObservedDuration("oil", 2, hours)),
            new("tyres", 1, 9),
            new("tyres", 1, 9),
        ];

        var lines = HistoryFit.Of(new MaintenanceHistory([], jobs, [])).Durations;

        Assert.Equal([12, 5, 5, 2], lines.Select(line => line.Count));
        Assert.Equal(
            [DurationVerdict.Longer, DurationVerdict.AsPlanned, DurationVerdict.TooFew],
            lines.Skip(1).Select(line => line.Verdict));
        Assert.Equal(1.55, lines[1].Ratio80, 1e-9);
        Assert.Equal(1, lines[2].Ratio, 1e-9);
        Assert.Equal(Math.Pow(2, 2.776445 / Math.Sqrt(5)), lines[2].RatioRange!.High!.Value, 1e-4);
    }

    private static GroupFit Fit(ObservedLife[] lives, double? failureCost)
    {
        var history = new MaintenanceHistory([new LifeGroup(null, null, null, lives)], [], []);
        var options = new FitOptions { Cost = 1, FailureCost = failureCost };
        return HistoryFit.Of(history, options).Groups[0];
    }

    /// <summary>A part that failed before its entry is never seen.</summary>
    private static List<ObservedLife> Draw(
        Random random, WeibullLife life, int count, double servicedAt, double oldestEntry = 0)
    {
        var lives = new List<ObservedLife>();
        while (lives.Count < count)
        {
            var entry = oldestEntry * random.NextDouble();
            var age = life.Quantile(random.NextDouble());
            if (age > entry) lives.Add(new(Math.Min(age, servicedAt), age < servicedAt, entry));
        }

        return lives;
    }

    /// <summary>As a textbook writes it.</summary>
    private static double LogLikelihood(WeibullLife life, List<ObservedLife> lives)
    {
        var (shape, scale) = life;
        return lives.Sum(it =>
            (it.Failed ? Math.Log(shape / scale * Math.Pow(it.Age / scale, shape - 1)) : 0)
            - Math.Pow(it.Age / scale, shape)
            + Math.Pow(it.Entry / scale, shape));
    }
}
