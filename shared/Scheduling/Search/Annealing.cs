using System.Runtime.CompilerServices;

namespace Replan.Scheduling;

/// <summary>The arithmetic that every annealing search shares.</summary>
public static class Annealing
{
    /// <summary>
    /// Beyond this many temperatures, a worse move has less than one chance in a hundred million.
    /// </summary>
    private const double Hopeless = 18.5;

    /// <summary>
    /// Geometric cooling, at <paramref name="fraction"/> of the way from hot to cold.
    /// </summary>
    public static double Temperature(double hot, double cold, double fraction) =>
        hot * Math.Pow(cold / hot, fraction);

    /// <summary>The Metropolis rule. A negative <paramref name="delta"/> improves.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool Accepts(double delta, double temperature, Rng rng) =>
        delta <= 0
        || (delta < Hopeless * temperature && rng.NextDouble() < Math.Exp(-delta / temperature));

    /// <summary>
    /// The Metropolis rule drawn beforehand: the worst delta to accept, so that an evaluation can
    /// stop early.
    /// </summary>
    public static double Threshold(double temperature, Rng rng) =>
        -temperature * Math.Log(1 - rng.NextDouble());
}
