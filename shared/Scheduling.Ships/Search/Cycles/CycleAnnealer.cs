namespace Replan.Scheduling.Ships;

/// <summary>One worker's annealing runs over unbroken cycles. For a front, each run weighs the objectives differently.</summary>
/// <param name="single">The rates of every run, where one plan is wanted.</param>
internal sealed class CycleAnnealer(Yard yard, Goals goals, Anchors anchors, Rates? single, SearchSettings settings, Rng rng)
{
    private const int FirstSweeps = 300;
    private const int QuenchSweeps = 4;
    private const double Frozen = 1e-5;
    private const double Muting = 0.05;

    /// <summary>A front gets at least this many runs from each worker.</summary>
    private const int FrontRuns = 24;

    private static readonly Parameter Hot = Parameter.Number("hot", "The first temperature, in typical moves.", 1, 0.01, 20);
    private static readonly Parameter Cold = Parameter.Number("cold", "The last temperature, in typical moves.", 0.05, 0.001, 5);
    private static readonly Parameter Sweeps =
        Parameter.Whole("sweeps", "Moves of each ship in one run, for each ship in the fleet.", 100, 1, 100_000);
    private static readonly Parameter Pull =
        Parameter.Number(
            "pull", "What a ship pays in a period that is just short of ready, as a share of one that it spoils.", 0.7, 0, 1);
    private static readonly Parameter Toll =
        Parameter.Number("toll", "The least price of overuse, in unready periods.", 0.5, 0.001, 100);
    private static readonly Parameter Rise =
        Parameter.Number("rise", "How fast the price of lasting overuse grows.", 0.2, 0.001, 2);

    private readonly CycleMover _mover = new(yard, anchors, rng);
    private readonly double[] _work = [.. yard.Hulls.Select(hull => CycleMover.WorkOf(yard, hull))];
    private readonly int[] _movable = [.. Enumerable.Range(0, yard.Hulls.Length)
        .Where(ship => yard.Hulls[ship] is { IsFree: true } or { Choices.Length: > 0 })];
    private readonly double _hot = settings.Number(Hot);
    private readonly double _cold = settings.Number(Cold);
    private readonly double _toll = settings.Number(Toll) / goals.PeriodUnit;
    private readonly float _pull = (float)settings.Number(Pull);
    private readonly float _rise = (float)settings.Number(Rise);

    public static IReadOnlyList<Parameter> Parameters { get; } = [Hot, Cold, Sweeps, Pull, Toll, Rise];

    /// <summary>One short run, from a scattered layout that is offered first, so that there is always a plan.</summary>
    public void Begin(Budget budget, Harvest harvest, int run)
    {
        _mover.Scatter();
        Offer(harvest, budget);
        Anneal(budget, harvest, RatesOf(run), _hot, FirstSweeps);
    }

    /// <summary>Runs until the budget is over or <paramref name="isFinal"/> holds.</summary>
    /// <param name="mayScatter">Whether a run may begin afresh, and not only from a layout in the harvest.</param>
    public void Continue(Budget budget, Harvest harvest, Func<Harvest, bool> isFinal, bool mayScatter)
    {
        var usual = (double)settings.Whole(Sweeps) * Math.Max(10, _movable.Length);
        var sweepWork = _work.Sum();
        var longest = harvest.IsFront ? Math.Max(budget.Left / FrontRuns, 20 * sweepWork) : budget.Left;
        for (var run = 0; _movable.Length > 0 && !budget.IsOver; run++)
        {
            var rates = RatesOf(run);
            var known = harvest.HasValid
                ? harvest.Entries.MinBy(entry => rates.Of(entry.Item.Tally)).Item.Layout
                : harvest.LeastHarmful;
            var isFresh = known is null || (mayScatter && run % 2 == 0 && usual * sweepWork <= longest);
            if (known is null || isFresh) _mover.Scatter();
            else _mover.Take(known);

            // Lengths vary, because no one length suits every problem.
            var sweeps = usual * (1 << int.TrailingZeroCount((run / 8) + 1));
            var hot = isFresh || run == 0 ? _hot : Annealing.Temperature(_hot, _cold, 0.7 * rng.NextDouble());
            Anneal(budget.Next(longest), harvest, rates, hot, sweeps);
            if (isFinal(harvest)) budget.Finish();
        }
    }

    /// <summary>Each objective nearly alone first, and then blends at random.</summary>
    private Rates RatesOf(int run) => single ?? goals.RatesFor(
    [
        .. Enumerable.Range(0, goals.Count).Select(objective =>
            run < goals.Count ? (objective == run ? 1 : 0.05) : 0.01 + Math.Pow(-Math.Log(1 - rng.NextDouble()), 1.5)),
    ]);

    /// <summary>Cools over this many sweeps, or faster if the budget would end first.</summary>
    private void Anneal(Budget budget, Harvest harvest, Rates rates, double hot, double sweeps)
    {
        if (_movable.Length == 0) return;
        var load = _mover.Load;
        var most = _toll * 1e4 * Math.Max(1, anchors.MovePrice);
        load.ResetTolls(_toll);

        // Until some plan keeps the rules, the objectives must not stand in the way of one.
        var muted = new Rates(Muting * rates.Cost, Muting * rates.Length, [.. rates.Unready.Select(rate => Muting * rate)]);
        var cooling = budget.Next(Math.Max(budget.Left / 2, budget.Left - (QuenchSweeps * _work.Sum())));
        for (var (sweep, isOn) = (0, true); isOn && sweep < sweeps; sweep++)
        {
            var fraction = Math.Max(sweep / sweeps, cooling.Fraction);
            var temperature = Annealing.Temperature(hot, _cold, fraction);
            (isOn, var wasValid) = Sweep(cooling, harvest, harvest.HasValid ? rates : muted, temperature, _pull);
            load.AdjustTolls(1 + _rise, 1 - (_rise * (wasValid ? 0.1f : 0.01f * (1 - (float)fraction))), _toll, most);
        }

        // The quench settles what is too small to count while it is warm, such as the cost that breaks a tie.
        if (harvest.Entries is [var (_, best)]) _mover.Take(best.Layout);
        load.ResetTolls(most);
        for (var sweep = 0; sweep < QuenchSweeps; sweep++)
        {
            if (!Sweep(budget, harvest, rates, Frozen, 0).IsOn) break;
        }
    }

    private (bool IsOn, bool WasValid) Sweep(Budget budget, Harvest harvest, Rates rates, double temperature, float pull)
    {
        var wasValid = false;
        var offerWork = 1e-6 * harvest.Entries.Count;
        rng.Shuffle<int>(_movable);
        foreach (var ship in _movable)
        {
            _mover.Move(ship, rates, temperature, pull);
            wasValid |= Offer(harvest, budget);
            if (!budget.Spend(_work[ship] + offerWork)) return (false, wasValid);
        }

        return (true, wasValid);
    }

    private bool Offer(Harvest harvest, Budget budget)
    {
        var harm = _mover.Harm;
        if (harm == 0 || !harvest.HasValid) harvest.Offer(_mover.Layout, _mover.Tally, harm, budget, _mover.MovesPrice);
        return harm == 0;
    }
}
