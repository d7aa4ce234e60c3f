namespace Replan.Scheduling.Shop;

/// <summary>
/// The coarsest unit in which all of a problem's times are whole, so that the search compares
/// integers exactly.
/// </summary>
internal sealed class Ticks
{
    /// <summary>Divides a period into four decimals, and a week into seconds.</summary>
    private const long Finest = 15_120_000;

    /// <summary>A count of the finest ticks that is this close to a whole one is whole.</summary>
    private const double RoundingError = 0.01;

    public Ticks(IEnumerable<double> times)
    {
        var common = Finest;
        foreach (var time in times)
        {
            var fine = (time - Math.Floor(time)) * Finest;
            IsExact &= Math.Abs(fine - Math.Round(fine)) < RoundingError;
            common = GreatestCommonDivisor(common, (long)Math.Round(fine));
        }

        PerPeriod = Finest / common;
    }

    public long PerPeriod { get; }

    /// <summary>False when some time was rounded, by under a ten-millionth of a period.</summary>
    public bool IsExact { get; } = true;

    public long Of(double time)
    {
        var periods = Math.Floor(time);
        return ((long)periods * PerPeriod) + (long)Math.Round((time - periods) * PerPeriod);
    }

    public double ToTime(double ticks) => ticks / PerPeriod;

    private static long GreatestCommonDivisor(long a, long b) =>
        b == 0 ? a : GreatestCommonDivisor(b, a % b);
}
