namespace Replan.Scheduling.Ships;

internal enum ConstraintHandling
{
    /// <summary>A valid plan beats a broken one, and of two broken ones the less broken wins.</summary>
    Deb,

    /// <summary>Each period with a broken limit worsens the fitness by 10.</summary>
    Penalty,

    /// <summary>A broken plan is thrown away and drawn again.</summary>
    Death,
}

/// <param name="Scale">The thesis's F.</param>
/// <param name="Crossover">The thesis's Cr.</param>
/// <param name="KeepsTies">
/// A trial replaces its target unless the target is better; otherwise only when it is better itself.
/// </param>
internal sealed record EvolutionSettings(
    int Population, int Generations, double Scale, double Crossover, ConstraintHandling Handling, bool KeepsTies);

/// <summary>
/// Nguyen's differential evolution, DE/rand/1/bin (sections 4.2.3 and 4.3.3). A vector holds a real gene for each free
/// start and each choice of mode, rounded down when read. Runs follow one another until the budget is over.
/// </summary>
/// <param name="judge">Writes a tally's fitness, to be minimised: one number, or one for each objective.</param>
/// <param name="offer">Hears of every vector evaluated, with its tally and its violation.</param>
internal sealed class DifferentialEvolution(
    Yard yard, EvolutionSettings settings, int criteria, Action<Tally, double[]> judge, Action<Layout, Tally, double> offer,
        Rng rng)
{
    private const double PenaltyPerPeriod = 10;

    /// <summary>
    /// The thesis draws again without limit. A target whose trials all die this often stays for the generation.
    /// </summary>
    private const int MostRedraws = 20;

    private readonly Load _load = new(yard);
    private readonly Layout _layout = Layout.Blank(yard.Hulls);
    private readonly double[] _sizes =
        [.. yard.Hulls.SelectMany(hull => hull.Choices.Select(position => (double)hull.Ways[position].Length)
        .Concat(hull.IsFree ? [hull.Rota.LongestCycle] : []))];
    private readonly bool[] _isStart =
        [.. yard.Hulls.SelectMany(hull => hull.Choices.Select(_ => false).Concat(hull.IsFree ? [true] : []))];
    private readonly double _work = 1e-6 * (200 + (yard.Width * (1 + yard.Limits.Length) * 0.6) + yard.Hulls.Sum(hull =>
        (40.0 * hull.Choices.Length) + (10.0 * hull.Ways.Length * (hull.Lanes.Length + hull.ReadyLanes.Length)
            * (yard.Problem.Repeat ? 1 + ((double)yard.Cells / hull.Rota.ShortestCycle) : 1))));

    public void Run(Budget budget)
    {
        var current = NewPopulation();
        var next = NewPopulation();
        while (Populate(current, budget) && _sizes.Length > 0)
        {
            for (var generation = 0; generation < settings.Generations; generation++)
            {
                for (var target = 0; target < current.Length; target++)
                {
                    if (!Challenge(current, target, next[target], budget)) return;
                }

                (current, next) = (next, current);
            }
        }
    }

    private Member[] NewPopulation() =>
        [.. Enumerable.Range(0, settings.Population).Select(_ => new Member(_sizes.Length, criteria))];

    private bool Populate(Member[] population, Budget budget)
    {
        foreach (var member in population)
        {
            do
            {
                for (var gene = 0; gene < _sizes.Length; gene++) member.Genes[gene] = rng.NextDouble() * _sizes[gene];
                if (!Evaluate(member, budget)) return false;
            }
            while (IsDead(member) && _sizes.Length > 0);
        }

        return true;
    }

    /// <summary>Leaves the target's successor in <paramref name="trial"/>. False when the budget ends.</summary>
    private bool Challenge(Member[] population, int target, Member trial, Budget budget)
    {
        for (var draws = 0; draws == 0 || (IsDead(trial) && draws < MostRedraws); draws++)
        {
            Breed(population, target, trial.Genes);
            if (!Evaluate(trial, budget)) return false;
        }

        if (!Replaces(trial, population[target])) trial.CopyFrom(population[target]);
        return true;
    }

    private void Breed(Member[] population, int target, double[] trial)
    {
        Span<int> picks = [target, -1, -1, -1];
        for (var i = 1; i < picks.Length; i++)
        {
            do picks[i] = rng.Next(population.Length);
            while (picks[..i].Contains(picks[i]));
        }

        var basis = population[picks[1]].Genes;
        var plus = population[picks[2]].Genes;
        var minus = population[picks[3]].Genes;
        var certain = rng.Next(trial.Length);
        for (var gene = 0; gene < trial.Length; gene++)
        {
            var isMutant = gene == certain || rng.Chance(settings.Crossover);
            trial[gene] = isMutant
                ? IntoRange(gene, basis[gene] + (settings.Scale * (plus[gene] - minus[gene])))
                : population[target].Genes[gene];
        }
    }

    /// <summary>A start is a whole period of a cycle, so it is rounded and goes round. A mode is clamped.</summary>
    private double IntoRange(int gene, double value)
    {
        var size = _sizes[gene];
        if (!_isStart[gene]) return Math.Clamp(value, 0, size - 1e-6);
        value = Math.Round(value);
        return value - (size * Math.Floor(value / size));
    }

    private bool IsDead(Member member) => settings.Handling == ConstraintHandling.Death && member.Violation > 0;

    private bool Replaces(Member trial, Member target)
    {
        if (settings.Handling != ConstraintHandling.Penalty && (trial.Violation > 0 || target.Violation > 0))
        {
            return trial.Violation < target.Violation;
        }

        return settings.KeepsTies
            ? !Pareto.Dominates(target.Fitness, trial.Fitness)
            : Pareto.Dominates(trial.Fitness, target.Fitness);
    }

    private bool Evaluate(Member member, Budget budget)
    {
        for (var (ship, gene) = (0, 0); ship < yard.Hulls.Length; ship++)
        {
            var hull = yard.Hulls[ship];
            var modes = _layout.ModesOf(ship);
            foreach (var position in hull.Choices) modes[position] = (byte)member.Genes[gene++];
            if (hull.IsFree) _layout.Starts[ship] = (int)member.Genes[gene++] % hull.Length(modes);
        }

        var tally = _layout.LayOn(_load);
        member.Violation = _load.Excess;
        judge(tally, member.Fitness);
        if (settings.Handling == ConstraintHandling.Penalty && member.Violation > 0)
        {
            var periods = 0;
            for (var cell = 0; cell < yard.Cells; cell++) periods += _load.IsOverused(cell) ? 1 : 0;
            Profile.Take<double>(member.Fitness, -PenaltyPerPeriod * periods);
        }

        offer(_layout, tally, member.Violation);
        return budget.Spend(_work);
    }

    private sealed class Member(int genes, int criteria)
    {
        public double[] Genes { get; } = new double[genes];

        public double[] Fitness { get; } = new double[criteria];

        public double Violation { get; set; }

        public void CopyFrom(Member other)
        {
            other.Genes.CopyTo(Genes, 0);
            other.Fitness.CopyTo(Fitness, 0);
            Violation = other.Violation;
        }
    }
}
