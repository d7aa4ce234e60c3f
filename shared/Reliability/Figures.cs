using System.Globalization;

namespace Replan.Reliability;

public static class Figures
{
    private static readonly CultureInfo Culture = CultureInfo.InvariantCulture;

    /// <summary>To three significant digits, since no estimate from a history has more.</summary>
    public static double Round(double value) =>
        double.Parse(value.ToString("G3", Culture), Culture);

    public static string Rounded(double value) =>
        Round(value).ToString("#,0.############", Culture);
}
