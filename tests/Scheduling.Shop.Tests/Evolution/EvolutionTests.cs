namespace Replan.Scheduling.Shop.Tests;

public sealed class EvolutionTests
{
    [Fact]
    public void Ranks_are_the_fronts_peeled_off_one_by_one()
    {
        for (var seed = 0; seed < 50; seed++)
        {
            var rng = new Rng(seed);
            double[][] points = [.. Enumerable.Range(0, 40)
                .Select(_ => new double[] { rng.Next(5), rng.Next(5), rng.Next(5) })];
            var left = Enumerable.Range(0, points.Length).ToList();
            foreach (var rank in NonDominated.Ranks(points))
            {
                Assert.Equal(
                    left.Where(i => !left.Any(j => Pareto.Dominates(points[j], points[i]))),
                    rank.Order());
                left.RemoveAll(rank.Contains);
            }

            Assert.Empty(left);
        }
    }

    [Fact]
    public void Nsga3_spreads_its_population_over_a_front_with_unlike_scales()
    {
        var evolution = new Evolution<double[]>(new Sphere(), new Nsga3(), 28, new Rng(1));
        evolution.Run(new Budget(null, 1e9), 6000);

        double[][] unscaled =
        [
            .. evolution.Population.Select(
                one => new[] { one.Point[0], one.Point[1] / 10, one.Point[2] / 1000 }),
        ];
        Assert.Equal(28, unscaled.Length);
        Assert.InRange(
            unscaled.Average(point => Math.Sqrt(point.Sum(part => part * part))), 0.999, 1.02);
        Assert.All([0, 1, 2], axis => Assert.Contains(unscaled, point => point[axis] > 0.95));
        Assert.Contains(unscaled, point => point.Min() > 0.45);
    }

    [Fact]
    public void A_selection_decides_each_step_how_many_children_there_are()
    {
        var selection = new Alternating();
        var evolution = new Evolution<double[]>(new Sphere(), selection, 10, new Rng(1));
        evolution.Run(new Budget(null, 1e9), 35);

        Assert.Equal(35, evolution.Evaluations);
        Assert.Equal([20, 11, 20, 11, 13], selection.Offered);
    }

    [Fact]
    public void The_least_budget_still_gives_a_genome()
    {
        var evolution = new Evolution<double[]>(new Sphere(), new Nsga3(), 10, new Rng(1));
        evolution.Run(new Budget(null, 1e-9));
        Assert.Single(evolution.Archive.Entries);
    }

    private sealed class Alternating : ISelection
    {
        public List<int> Offered { get; } = [];

        public int BroodSize(IReadOnlyList<double[]> population) =>
            Offered.Count % 2 == 0 ? population.Count : 1;

        public IReadOnlyList<int> Survivors(IReadOnlyList<double[]> points, int count, Rng rng)
        {
            Offered.Add(points.Count);
            return [.. Enumerable.Range(0, count)];
        }
    }

    /// <summary>
    /// Two angles and a distance from the front, which is an eighth of the unit sphere stretched
    /// along its axes.
    /// </summary>
    private sealed class Sphere : IGenetics<double[]>
    {
        public double WorkPerEvaluation => 0.001;

        public double[] Create(Rng rng) => [rng.NextDouble(), rng.NextDouble(), rng.NextDouble()];

        public (double[] First, double[] Second) Breed(double[] mother, double[] father, Rng rng) =>
            (Nudge(mother, rng), Nudge(father, rng));

        public double[] Evaluate(double[] genome, Rng rng)
        {
            var up = genome[0] * Math.PI / 2;
            var round = genome[1] * Math.PI / 2;
            var radius = 1 + genome[2];
            var level = radius * Math.Cos(up);
            return
            [
                radius * Math.Sin(up),
                10 * level * Math.Sin(round),
                1000 * level * Math.Cos(round),
            ];
        }

        private static double[] Nudge(double[] genes, Rng rng) =>
            [.. genes.Select(gene => Math.Clamp(gene + (0.2 * (rng.NextDouble() - 0.5)), 0, 1))];
    }
}
