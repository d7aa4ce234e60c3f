namespace Replan.Scheduling.Fleet;

/// <summary>
/// How long a service lasts until it fails: a Weibull distribution. Simulations draw failures from
/// it.
/// </summary>
/// <param name="Shape">Above 1, failure grows likelier with age.</param>
/// <param name="Scale">The age by which 63% have failed.</param>
public sealed record ServiceLife(double Shape, double Scale)
{
    /// <summary>What the age is counted in. Days, unless given.</summary>
    public LifeUnit? Unit { get; init; }

    internal static ServiceLife Read(Field life) => life.Object(fields =>
    {
        var shape = fields["shape"].Number(Limits.LeastShape, Limits.MostShape);
        return new ServiceLife(shape, fields["scale"].Number(1))
        {
            Unit = fields.Over<LifeUnit>("unit", null, ReadUnit),
        };
    });

    private static LifeUnit ReadUnit(Field unit) => unit.OneOf("days", "km", "hours") switch
    {
        "km" => LifeUnit.Km,
        "hours" => LifeUnit.Hours,
        _ => LifeUnit.Days,
    };
}

public enum LifeUnit
{
    Days,
    Km,

    /// <summary>Engine hours.</summary>
    Hours,
}
