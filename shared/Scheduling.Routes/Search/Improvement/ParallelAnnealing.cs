namespace Replan.Scheduling.Routes;

/// <summary>
/// Anneals on every core, in rounds. On a large plan the threads take a region each. On a small one
/// each searches the whole, and now and then all go on from the best.
/// </summary>
internal sealed class ParallelAnnealing(
    RoutesSearchModel model, Neighbours neighbours, SearchSettings settings, int[] seeds)
{
    private const int Rounds = 64;
    private const int RoundsBetweenRestarts = 16;

    /// <summary>From this round on, the threads polish the best plan found so far.</summary>
    private const int PolishingRound = Rounds - 2;

    /// <summary>
    /// While a job is left out, one round in this many has no regions, as the job may fit only in
    /// another.
    /// </summary>
    private const int RoundsPerWholePlan = 4;

    /// <summary>The share of the rounds in which room for required jobs comes first.</summary>
    private const double PackingShare = 0.6;

    /// <summary>The share of the rounds in which a rule may be broken at a price.</summary>
    private const double RelaxedShare = 0.9;

    /// <summary>The share of the rounds over which the bonus of optional jobs fades.</summary>
    private const double BonusShare = 0.5;

    private const double FirstBonus = 1;

    /// <summary>A hot search drifts to large vehicles, which are the easiest to fill.</summary>
    private const double MixedFleetHeatFactor = 0.35;

    /// <summary>At this much work for each job, the first temperature is the parameter.</summary>
    private const double UsualWorkPerJob = 4;

    private const double LeastHeatFactor = 0.1;
    private const double MostHeatFactor = 2;

    private readonly RoutesSearchSettings _parameters = new(settings);
    private readonly Rng _rng = new(settings.Seed, -1);
    private readonly RoutesAnnealing?[] _workers = new RoutesAnnealing?[settings.Threads];
    private readonly Snapshot[] _lasts = new Snapshot[settings.Threads];
    private readonly Snapshot[] _bests = new Snapshot[settings.Threads];

    /// <summary>In a first solve: of the required jobs that can never be placed.</summary>
    private readonly long _unavoidableHarm =
        model.Jobs.Sum(job => job.Harm) - seeds.Sum(seed => model.Jobs[seed].Harm);

    /// <param name="scale">The unit of temperature.</param>
    /// <param name="onBest">Told of each new best plan.</param>
    public Snapshot Improve(Snapshot best, double scale, Budget budget, Action<Snapshot> onBest)
    {
        var whole = CoolingFor(best, scale, budget);
        Array.Fill(_lasts, best);
        for (var round = 0; round < Rounds && !budget.IsOver; round++)
        {
            var leader = round == PolishingRound ? best : Snapshot.BestOf(_lasts);
            var isRelaxed = MayRelax(best, round);
            var regions = RegionsFor(leader, round, lacksJobs: !isRelaxed && leader.Score.Harm > 0);
            var restarts = round % RoundsBetweenRestarts == 0 || round == PolishingRound;
            if (regions is not null || restarts) Array.Fill(_lasts, leader);
            double? penaltyUnit = isRelaxed ? scale : null;
            RunRound(round, whole, regions, penaltyUnit, budget.Part(1.0 / (Rounds - round)));
            var found = Combine(_bests, regions);
            if (regions is not null) Array.Fill(_lasts, Combine(_lasts, regions));
            if (!found.Score.Beats(best.Score)) continue;
            best = found;
            onBest(best);
        }

        return best;
    }

    /// <summary>Only once there is a valid plan to come back to, and never in a re-plan.</summary>
    private bool MayRelax(Snapshot best, int round) =>
        model is { IsRugged: true, ChangeCost: 0 }
        && best.Score.Harm <= _unavoidableHarm
        && round < RelaxedShare * Rounds;

    /// <summary>
    /// A long route of optional jobs pays only once it is full, so none would be opened. The jobs
    /// therefore start out worth more than they are, and the routes that do not pay shrink later.
    /// </summary>
    private double BonusIn(int round) => model.IsMostlyOptional
        ? FirstBonus * Math.Max(0, 1 - (round / (BonusShare * Rounds)))
        : 0;

    /// <summary>The best result for each region, put together.</summary>
    private Snapshot Combine(Snapshot[] results, Region[]? regions)
    {
        var winners = results[..(regions?.Length ?? 1)];
        for (var thread = winners.Length; thread < results.Length; thread++)
        {
            var region = thread % winners.Length;
            if (results[thread].Score.Beats(winners[region].Score))
            {
                winners[region] = results[thread];
            }
        }

        return regions is null ? winners[0] : Decomposition.Join(model, regions, winners);
    }

    /// <summary>With little work for each job, there is no time to recover from heat.</summary>
    private Cooling CoolingFor(Snapshot start, double scale, Budget budget)
    {
        var regions = Decomposition.CountFor(start.Tours, settings.Threads);
        var workPerJob = budget.Left * regions / seeds.Length;
        var factor = Math.Clamp(
            Math.Sqrt(workPerJob / UsualWorkPerJob), LeastHeatFactor, MostHeatFactor);
        if (model is { VehicleTypes: not [], Features.IsBasic: true })
        {
            factor *= MixedFleetHeatFactor;
        }

        var cold = _parameters.Cold * scale;
        return new Cooling(Math.Max(cold, _parameters.Hot * scale * factor), cold);
    }

    /// <summary>Null when each thread is to search the whole plan.</summary>
    private Region[]? RegionsFor(Snapshot leader, int round, bool lacksJobs)
    {
        var isFocused = seeds.Length < model.Jobs.Length / 2;
        var seeksRoom = lacksJobs && round % RoundsPerWholePlan == 0;

        // A team's workload is priced over all of its shifts, which regions would part.
        if (isFocused || seeksRoom || model.Features.IsBalanced) return null;
        var count = Decomposition.CountFor(leader.Tours, settings.Threads);
        return count > 1 ? Decomposition.Cut(model, leader.Tours, count, _rng) : null;
    }

    /// <param name="penaltyUnit">Null when every rule is to be kept.</param>
    private void RunRound(
        int round, Cooling whole, Region[]? regions, double? penaltyUnit, Budget budget)
    {
        var cooling = new Cooling(
            Annealing.Temperature(whole.From, whole.To, (double)round / Rounds),
            Annealing.Temperature(whole.From, whole.To, (round + 1.0) / Rounds));
        var isPacking = round < PackingShare * Rounds;
        budget.InParallel(settings.Threads, (thread, own) =>
        {
            var region = regions?[thread % regions.Length];
            var worker = WorkerOf(thread);
            if (penaltyUnit is { } unit) worker.Relax(unit, BonusIn(round));
            else worker.StopRelaxing();
            (_lasts[thread], _bests[thread]) =
                worker.Run(_lasts[thread], region, seeds, cooling, isPacking, own);
        });
    }

    /// <summary>Made on its own thread, so that two workers' data share no cache line.</summary>
    private RoutesAnnealing WorkerOf(int thread)
    {
        var worker = _workers[thread]
            ?? new RoutesAnnealing(model, neighbours, _parameters, new Rng(settings.Seed, thread));
        _workers[thread] = worker;
        return worker;
    }
}
