namespace Replan.Scheduling.Ships;

/// <summary>What a plan's objectives are made of.</summary>
/// <param name="Length">Of all ships' cycles together, in periods.</param>
/// <param name="Unready">The periods below the target, for each readiness objective.</param>
internal readonly record struct Score(double Cost, double Length, int[] Unready);

/// <summary>The price of each part of a score, on a scale where a typical move is 1.</summary>
internal sealed record Rates(double Cost, double Length, double[] Unready)
{
    public double Of(Score score)
    {
        var price = (Cost * score.Cost) + (Length * score.Length);
        for (var group = 0; group < Unready.Length; group++)
        {
            price += Unready[group] * score.Unready[group];
        }

        return price;
    }

    public Rates Times(double factor) =>
        new(factor * Cost, factor * Length, [.. Unready.Select(rate => factor * rate)]);
}
