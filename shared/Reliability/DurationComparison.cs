using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;

namespace Replan.Reliability;

/// <summary>
/// Compares real durations with planned ones by the logarithms of their ratios, so that twice as
/// long and half as long cancel out.
/// </summary>
internal static class DurationComparison
{
    private const int LeastJobs = 5;

    public static List<DurationFit> Of(IReadOnlyList<ObservedDuration> durations)
    {
        var usable = durations.Where(job => job is { Planned: > 0, Actual: > 0 }).ToList();
        if (usable.Count == 0) return [];

        // Where every job has a name of its own, a line for each would say nothing.
        var byName = usable.GroupBy(job => job.Name)
            .Where(same => same.Count() > 1)
            .OrderBy(same => same.Key, IdOrder.Instance)
            .Select(same => Compare(same.Key, same));
        return [Compare(null, usable), .. byName];
    }

    private static DurationFit Compare(string? name, IEnumerable<ObservedDuration> jobs)
    {
        var ratios = jobs.Select(job => job.Actual / job.Planned).ToList();
        var logs = ratios.ConvertAll(Math.Log);
        var mean = logs.Mean();
        var range = logs.Count < LeastJobs ? null : RangeOfMean(logs, mean);
        var ratio80 = ratios.QuantileCustom(0.8, QuantileDefinition.EmpiricalInvCDF);
        return new DurationFit(name, logs.Count, Math.Exp(mean), range, ratio80, VerdictOn(range));
    }

    private static ConfidenceRange RangeOfMean(List<double> logs, double mean)
    {
        var critical = StudentT.InvCDF(location: 0, scale: 1, freedom: logs.Count - 1, p: 0.975);
        var margin = critical * logs.StandardDeviation() / Math.Sqrt(logs.Count);
        return new ConfidenceRange(Math.Exp(mean - margin), Math.Exp(mean + margin));
    }

    /// <summary>Times are rounded, so a difference under a percent counts as none.</summary>
    private static DurationVerdict VerdictOn(ConfidenceRange? range) => range switch
    {
        null => DurationVerdict.TooFew,
        { Low: > 1.01 } => DurationVerdict.Longer,
        { High: < 0.99 } => DurationVerdict.Shorter,
        _ => DurationVerdict.AsPlanned,
    };
}
