using System.Runtime.CompilerServices;

namespace Replan.Scheduling.Machines;

/// <summary>
/// The first stage: annealing on the priced loads of machines and crews. A move needs no timetable,
/// so millions are tried each second. The price of imbalance starts soft, to let jobs pass between
/// machines, and hardens as the search cools.
/// </summary>
internal sealed class LoadAnnealing(SearchThread thread, MachinesSearchSettings tuning)
{
    private const int MovesPerBatch = 256;
    private const int BatchesPerTimetable = 512;
    private const double WorkPerMove = 1.1e-4;
    private const double FastestPace = 0.02;

    private readonly MachinesSearchModel _model = thread.Model;
    private readonly MachinesSolution _solution = thread.Solution;
    private readonly Neighbourhoods _moves = thread.Moves;
    private readonly Rng _rng = thread.Rng;

    public void Run(Budget budget)
    {
        var statistics = thread.Statistics;
        var cold = tuning.LoadCold * statistics.SetupSaving;
        var spread = statistics.SetupSpread + (0.2 * statistics.JobTime);
        var hot = Math.Max(tuning.LoadHot * spread, cold);
        var soft = tuning.FirstImbalance * statistics.JobTime;
        var hard = tuning.LastImbalance * statistics.JobTime;
        var pace = Math.Min(FastestPace, tuning.WeightPace / _model.JobCount);
        thread.MoveContext.RandomPlaceChance = 0;
        thread.MoveContext.Ends = _solution.Load;
        thread.Prices.UseFixedWeights();
        var batches = 0;
        while (budget.Spend(MovesPerBatch * WorkPerMove) && !thread.HasReachedGoal)
        {
            var fraction = budget.Fraction;
            thread.Prices.Adapt(Annealing.Temperature(soft, hard, fraction), pace);
            thread.MoveContext.UpdateCriticalMachine(thread.Prices.Ends);
            RunBatch(thread.Prices.Unit * Annealing.Temperature(hot, cold, fraction), budget);
            batches++;
            if (batches % BatchesPerTimetable == 0) thread.TimeAndKeepIfBest(budget);
        }

        thread.TimeAndKeepIfBest(budget);
    }

    private void RunBatch(double temperature, Budget budget)
    {
        var loadsAreEnds = !_model.HasWaits;
        for (var i = 0; i < MovesPerBatch; i++)
        {
            if (!TryMove(Annealing.Threshold(temperature, _rng))) continue;
            _solution.Commit();
            if (loadsAreEnds) thread.KeepIfBest(_solution.Load, budget);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool TryMove(double allowance) => _rng.Next(_model.CanSplit ? 32 : 29) switch
    {
        < 11 => _moves.SegmentExchange.TryMake(allowance),
        < 17 => _moves.Relocate.TryMake(allowance),
        < 28 => _moves.Swap.TryMake(allowance),
        < 29 => _moves.RelocateSegment.TryMake(allowance),
        < 30 => _moves.Split.TryMake(allowance),
        _ => _moves.ShiftShare.TryMake(allowance),
    };
}
