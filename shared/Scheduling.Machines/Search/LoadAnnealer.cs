namespace Replan.Scheduling.Machines;

/// <summary>
/// The first stage: annealing on the priced loads of machines and crews. A move needs no timetable, so millions are tried each
/// second. The price of imbalance starts soft, to let jobs pass between machines, and hardens as the search cools.
/// </summary>
internal sealed class LoadAnnealer(Worker worker)
{
    private const int Batch = 256;
    private const int BatchesPerLook = 512;
    private const double WorkPerMove = 1.1e-4;

    public void Run(Budget budget)
    {
        var mill = worker.Mill;
        var layout = worker.Layout;
        var moves = worker.Moves;
        var rng = worker.Rng;
        var tuning = worker.Tuning;
        var jobTime = worker.Survey.JobTime;
        var setupSpread = worker.Survey.SetupSpread;
        var hot = tuning.LoadHot * (setupSpread + (0.2 * jobTime));
        var cold = tuning.LoadCold * worker.Grain;
        var soft = tuning.Soft * jobTime;
        var hard = tuning.Hard * jobTime;
        var pace = Math.Min(0.02, tuning.Pace / mill.Jobs);
        moves.Whim = 0;
        moves.Ends = layout.Load;
        worker.Prices.UseFixedWeights();
        for (var batch = 1; budget.Spend(Batch * WorkPerMove) && !worker.HasReachedGoal; batch++)
        {
            var fraction = budget.Fraction;
            worker.Prices.Adapt(Annealing.Temperature(soft, hard, fraction), pace);
            worker.Refocus(layout.Load);
            var temperature = worker.Prices.Unit * Annealing.Temperature(Math.Max(hot, cold), cold, fraction);
            for (var i = 0; i < Batch; i++)
            {
                var allowance = Annealing.Threshold(temperature, rng);
                var isMade = rng.Next(mill.CanSplit ? 32 : 29) switch
                {
                    < 11 => moves.Reorder(allowance),
                    < 17 => moves.Relocate(allowance),
                    < 28 => moves.Swap(allowance),
                    < 29 => moves.RelocateRun(allowance),
                    < 30 => moves.Split(allowance),
                    _ => moves.Shift(allowance),
                };
                if (!isMade) continue;
                layout.Commit();
                if (!mill.HasWaits) worker.Offer(layout.Load, budget);
            }

            if (batch % BatchesPerLook == 0) worker.TimeAndOffer(budget);
        }

        worker.TimeAndOffer(budget);
    }
}
