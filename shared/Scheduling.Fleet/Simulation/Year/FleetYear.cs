using System.Collections.Concurrent;

namespace Replan.Scheduling.Fleet;

/// <summary>
/// Compares the re-planner with two simple policies over a simulated year, on common random
/// numbers.
/// </summary>
internal static class FleetYear
{
    private const int UsualSeed = 1;
    private const int Decimals = 2;

    /// <summary>The re-planner comes first, as it takes longest.</summary>
    private static readonly string[] Policies =
        [PolicyOutcome.Replan, PolicyOutcome.DueDay, PolicyOutcome.RunToFailure];

    public static YearComparison Compare(
        Scenario scenario, YearOptions options, CancellationToken cancel)
    {
        options.Check();
        var setting = new YearSetting(scenario, options);
        var runs = options.Runs ?? YearOptions.UsualRuns;
        var seed = options.Seed ?? UsualSeed;
        var totals = Array.ConvertAll(Policies, _ => new YearTotals[runs]);
        var years = Enumerable.Range(0, Policies.Length)
            .SelectMany(_ => Enumerable.Range(0, runs), (policy, run) => (policy, run));
        var parallel = new ParallelOptions
        {
            MaxDegreeOfParallelism = options.Threads ?? Environment.ProcessorCount,
            CancellationToken = cancel,
        };
        var oneAtATime = Partitioner.Create(years, EnumerablePartitionerOptions.NoBuffering);
        Parallel.ForEach(oneAtATime, parallel, year =>
        {
            var policy = Policies[year.policy];
            totals[year.policy][year.run] = Live(setting, policy, seed, year.run, cancel);
        });

        var outcomes = Policies.Zip(totals, OutcomeOf);
        var savings = Policies.Zip(totals, (policy, own) => SavingOf(policy, own, totals[0]));
        return new YearComparison(
            setting.Days, runs, seed, [.. outcomes], [.. savings.Skip(1)], setting.Assumptions())
        {
            Currency = setting.Problem.Currency,
        };
    }

    /// <summary>
    /// One year under one policy. Runs of one seed and number meet the same lives.
    /// </summary>
    public static YearTotals Live(
        YearSetting setting, string policy, int seed, int run, CancellationToken cancel)
    {
        var seedOfRun = (int)new Rng(seed, run).NextBits();
        IYearPolicy rule = policy switch
        {
            PolicyOutcome.Replan => new ReplanPolicy(setting, seedOfRun, cancel),
            PolicyOutcome.DueDay => new QueuePolicy(setting, waitsForFailure: false),
            _ => new QueuePolicy(setting, waitsForFailure: true),
        };
        return new YearRun(setting, rule, seedOfRun).Live(cancel);
    }

    private static PolicyOutcome OutcomeOf(string policy, YearTotals[] runs)
    {
        return new PolicyOutcome(
            policy,
            Mean(year => year.Cost),
            Mean(year => year.DaysOffRoad),
            Mean(year => year.Failures),
            Mean(year => year.MissedDeadlines),
            Mean(year => year.Shortfall));

        // None of these can be negative, though an interval around a rare event may reach below 0.
        Estimate Mean(Func<YearTotals, double> figure)
        {
            var mean = RoundedMean(runs.Select(figure));
            return mean with { Low = Math.Max(0, mean.Low) };
        }
    }

    private static PolicySaving SavingOf(string policy, YearTotals[] runs, YearTotals[] replanned)
    {
        return new PolicySaving(
            policy,
            Mean(year => year.Cost),
            Mean(year => year.DaysOffRoad),
            Mean(year => year.Failures),
            Mean(year => year.MissedDeadlines),
            Mean(year => year.Shortfall));

        Estimate Mean(Func<YearTotals, double> figure) =>
            RoundedMean(runs.Zip(replanned, (other, own) => figure(other) - figure(own)));
    }

    private static Estimate RoundedMean(IEnumerable<double> values)
    {
        var mean = Estimate.OfMean([.. values]);
        return new Estimate(Round(mean.Value), Round(mean.Low), Round(mean.High));

        // Adding zero turns a negative zero, which JSON shows, into zero.
        static double Round(double value) => Math.Round(value, Decimals) + 0.0;
    }
}

/// <summary>What one year came to.</summary>
/// <param name="Shortfall">In vehicle-days.</param>
internal sealed record YearTotals(
    double Cost, double DaysOffRoad, int Failures, int MissedDeadlines, double Shortfall);
