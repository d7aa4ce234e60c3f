namespace Replan.Scheduling.Generators;

/// <summary>
/// What each breach weighs: a period outside a window, a megawatt or a crew member short, a unit
/// too many out.
/// </summary>
internal sealed record Harms(double Window, double Megawatt, double Crew, double Exclusion);

/// <summary>
/// A brief as numbers: the outages that can move, and the room that all else leaves them. Room is
/// never negative, so a breach that no placing can mend does no harm here;
/// <see cref="GeneratorsClashes"/> names it. Every array runs on for <see cref="Stride"/> periods,
/// without limits past the horizon, so that vector loops need no tail.
/// </summary>
internal sealed record GeneratorsSearchModel
{
    /// <summary>Half of what the checker lets pass, so rounding cannot part the two.</summary>
    public const double Slack = Tolerances.Rule / 2;

    public const double Unlimited = 1e15;

    /// <summary>So many typical outages' cost is more than any breach could gain.</summary>
    private const double OutagesPerHardBreach = 1e6;

    public required Brief<GeneratorsProblem> Brief { get; init; }

    public required int Stride { get; init; }

    /// <summary>In id order.</summary>
    public required SearchOutage[] Outages { get; init; }

    /// <summary>Begun and pinned outages, and those that have no start left.</summary>
    public required IReadOnlyList<Assignment> Fixed { get; init; }

    /// <summary>Supply less demand with no outage placed.</summary>
    public required double[] Reserve { get; init; }

    /// <summary>The reserve below which the margin is broken.</summary>
    public required double[] LeastReserve { get; init; }

    /// <summary>One pool after another: the crew, then each of <see cref="Sets"/>.</summary>
    public required double[] Room { get; init; }

    /// <summary>The exclusion sets that can bind.</summary>
    public required IReadOnlyList<Exclusion> Sets { get; init; }

    public required Harms Harms { get; init; }

    public int Periods => Brief.Problem.Periods;

    /// <summary>Whether a plan's cost is more than its squared reserve.</summary>
    public bool HasStartCosts =>
        Outages.Any(outage => outage.ChangeCost > 0 || outage.WaitCost > 0);

    /// <summary>Whether every squared reserve is whole, so a bound may be rounded up.</summary>
    public bool IsWhole => Megawatts.All(double.IsInteger);

    /// <summary>Every figure that a reserve is made of.</summary>
    public IEnumerable<double> Megawatts =>
        Outages.Select(outage => outage.Loss).Distinct().SelectMany(loss => loss).Concat(Reserve);

    /// <summary>A price of harm at which no gain in cost pays for a breach.</summary>
    public double HardPrice()
    {
        var startCosts = Outages.Select(outage => outage.ChangeCost + outage.WaitCost);
        var dearest = startCosts.DefaultIfEmpty().Max();
        return OutagesPerHardBreach * (Brief.Problem.TypicalOutageCost + dearest);
    }

    public GeneratorsSearchModel WithStarts(int index, int first, int last)
    {
        SearchOutage[] outages = [.. Outages];
        outages[index] = outages[index] with { First = first, Last = last };
        return this with { Outages = outages };
    }

    public double StartCostOf(int[] starts)
    {
        var sum = 0.0;
        for (var i = 0; i < Outages.Length; i++) sum += Outages[i].StartCost(starts[i]);
        return sum;
    }
}
