using MathNet.Numerics;

namespace Replan.Reliability;

/// <summary>A Weibull distribution of the age at which a part fails.</summary>
/// <param name="Shape">Above 1, failure grows likelier with age.</param>
/// <param name="Scale">The age by which 63% have failed.</param>
public readonly record struct WeibullLife(double Shape, double Scale)
{
    public double Mean => Scale * SpecialFunctions.Gamma(1 + (1 / Shape));

    public double ShareFailedBy(double age) => -SpecialFunctions.Expm1(-CumulativeHazard(age));

    /// <summary>The age by which that share has failed.</summary>
    public double Quantile(double share) => Scale * Math.Pow(-Math.Log(1 - share), 1 / Shape);

    /// <summary>The rate of failure among the parts that have reached an age.</summary>
    public double Hazard(double age) => Shape * CumulativeHazard(age) / age;

    /// <summary>The mean use of a part that is renewed at an age unless it fails sooner.</summary>
    public double MeanUseUpTo(double age) =>
        Mean * SpecialFunctions.GammaLowerRegularized(1 / Shape, CumulativeHazard(age));

    private double CumulativeHazard(double age) => Math.Pow(age / Scale, Shape);
}
