namespace Replan.Scheduling.Ships;

/// <summary>
/// Nguyen's differential evolution, DE/rand/1/bin (sections 4.2.3 and 4.3.3). A vector holds a real
/// gene for each free start and each choice of mode, rounded down when read. A run goes on until
/// it stalls, and runs follow one another until the budget is over. The archive sees every vector.
/// </summary>
internal sealed class DifferentialEvolution(
    ShipsSearchModel model,
    EvolutionSettings settings,
    Fitness fitness,
    Archive archive,
    Budget budget,
    Rng rng)
{
    private const double PenaltyPerPeriod = 10;

    /// <summary>
    /// The thesis draws again without limit. A target whose trials all die this often stays for the
    /// generation.
    /// </summary>
    private const int MostRedraws = 20;

    /// <summary>Keeps a clamped gene below its size, so that it rounds down to a mode.</summary>
    private const double JustBelow = 1e-6;

    private readonly Load _load = new(model);
    private readonly ShipsSolution _solution = ShipsConstruction.Blank(model);
    private readonly Gene[] _genes = [.. model.Ships.SelectMany(GenesOf)];
    private readonly double _work = WorkOfEvaluation(model);
    private bool _ranOut;

    /// <summary>The generations of this run since its last gain.</summary>
    private int _stalled;

    public void Run()
    {
        var current = NewPopulation();
        var next = NewPopulation();
        do
        {
            Populate(current);
            _stalled = 0;
            for (var generation = 0; MayGoOn && !IsRunOver(generation); generation++)
            {
                _stalled++;
                for (var target = 0; !_ranOut && target < current.Length; target++)
                {
                    Challenge(current, target, next[target]);
                }

                (current, next) = (next, current);
            }
        }
        while (MayGoOn);
    }

    private bool MayGoOn => !_ranOut && _genes.Length > 0;

    private bool IsRunOver(int generation) =>
        generation == settings.Generations || _stalled == settings.Stall;

    private static IEnumerable<Gene> GenesOf(SearchShip ship)
    {
        foreach (var position in ship.Choices)
        {
            yield return new Gene(ship.Modes[position].Length, IsStart: false);
        }

        if (ship.IsFree) yield return new Gene(ship.Cycle.Longest, IsStart: true);
    }

    /// <summary>The figures are nanoseconds, fitted to timings.</summary>
    private static double WorkOfEvaluation(ShipsSearchModel model)
    {
        var recounting = model.Width * (1 + model.Limits.Length) * 0.6;
        return 1e-6 * (200 + recounting + model.Ships.Sum(Placing));

        double Placing(SearchShip ship)
        {
            var passes = model.Problem.Repeat ? 1 + ((double)model.Cells / ship.Cycle.Shortest) : 1;
            var limits = ship.Limits.Length + ship.ReadyGroups.Length;
            return (40.0 * ship.Choices.Length) + (10.0 * ship.Modes.Length * limits * passes);
        }
    }

    private Member[] NewPopulation()
    {
        var population = new Member[settings.Population];
        foreach (ref var member in population.AsSpan())
        {
            member = new Member(_genes.Length, fitness.Criteria);
        }

        return population;
    }

    private void Populate(Member[] population)
    {
        foreach (var member in population)
        {
            do
            {
                for (var gene = 0; gene < _genes.Length; gene++)
                {
                    member.Genes[gene] = rng.NextDouble() * _genes[gene].Size;
                }

                Evaluate(member);
                if (_ranOut) return;
            }
            while (IsDead(member) && _genes.Length > 0);
        }
    }

    /// <summary>Leaves the target's successor in <paramref name="trial"/>.</summary>
    private void Challenge(Member[] population, int target, Member trial)
    {
        var gains = archive.Gains;
        for (var draw = 0; draw < MostRedraws; draw++)
        {
            Breed(population, target, trial.Genes);
            Evaluate(trial);
            if (_ranOut || !IsDead(trial)) break;
        }

        var rival = population[target];
        var wins = Beats(trial, rival);
        if (!wins && !KeepsUpWith(trial, rival)) trial.CopyFrom(rival);

        // Valid vectors that drift along a front lose and win back for ever, so there only a new
        // point of the front is a gain.
        var drifts = settings.KeepsTies && fitness.Criteria > 1 && rival.Violation == 0;
        if (drifts ? archive.Gains > gains : wins) _stalled = 0;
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
        var alwaysMutant = rng.Next(trial.Length);
        for (var gene = 0; gene < trial.Length; gene++)
        {
            var isMutant = gene == alwaysMutant || rng.Chance(settings.Crossover);
            trial[gene] = isMutant
                ? _genes[gene].Within(basis[gene] + (settings.Scale * (plus[gene] - minus[gene])))
                : population[target].Genes[gene];
        }
    }

    private bool IsDead(Member member) =>
        settings.Handling == ConstraintHandling.Death && member.Violation > 0;

    private bool Beats(Member one, Member other) => IsDecidedByViolation(one, other)
        ? one.Violation < other.Violation
        : Pareto.Dominates(one.Fitness, other.Fitness);

    /// <summary>Whether a trial that does not beat its target still replaces it.</summary>
    private bool KeepsUpWith(Member trial, Member target) =>
        settings.KeepsTies && !IsDecidedByViolation(trial, target) && !Beats(target, trial);

    private bool IsDecidedByViolation(Member one, Member other) =>
        settings.Handling != ConstraintHandling.Penalty
        && (one.Violation > 0 || other.Violation > 0);

    private void Evaluate(Member member)
    {
        Decode(member.Genes);
        _solution.PutOn(_load);
        var score = _solution.ScoreOn(_load);
        member.Violation = _load.Excess;
        for (var criterion = 0; criterion < member.Fitness.Length; criterion++)
        {
            member.Fitness[criterion] = fitness.Of(criterion, score);
        }

        archive.Offer(_solution, score, member.Violation, budget, extra: member.Fitness[0]);
        if (settings.Handling == ConstraintHandling.Penalty && member.Violation > 0)
        {
            Profile.Take<double>(member.Fitness, -PenaltyPerPeriod * BrokenPeriods());
        }

        _ranOut = !budget.Spend(_work);
    }

    private void Decode(double[] genes)
    {
        var gene = 0;
        for (var index = 0; index < model.Ships.Length; index++)
        {
            var ship = model.Ships[index];
            var modes = _solution.ModesOf(index);
            foreach (var position in ship.Choices) modes[position] = (short)genes[gene++];
            if (ship.IsFree) _solution.Starts[index] = (int)genes[gene++] % ship.Length(modes);
        }
    }

    private int BrokenPeriods()
    {
        var periods = 0;
        for (var cell = 0; cell < model.Cells; cell++)
        {
            if (_load.IsOverused(cell)) periods++;
        }

        return periods;
    }

    /// <param name="Size">Its values are from 0 up to this.</param>
    private readonly record struct Gene(double Size, bool IsStart)
    {
        /// <summary>A start is rounded and goes round its cycle. A mode is clamped.</summary>
        public double Within(double value)
        {
            if (!IsStart) return Math.Clamp(value, 0, Size - JustBelow);
            var period = Math.Round(value);
            return period - (Size * Math.Floor(period / Size));
        }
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
