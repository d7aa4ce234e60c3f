namespace Replan.Scheduling.Fleet;

/// <summary>
/// How each service of each vehicle, called a part here, fails in a simulated year.
/// </summary>
internal sealed class PartLives
{
    /// <summary>
    /// In a fleet that says nothing of lives: the share of parts that fail before they are due.
    /// </summary>
    public const double AssumedShare = 0.05;

    public const double AssumedShape = 3;

    private readonly Dictionary<(string Vehicle, string Service), Part> _byName;

    public PartLives(FleetProblem problem)
    {
        var saysAnything = problem.Services.Any(
            service => service.Life is not null || service.DueSpread > 0);
        var services =
            from vehicle in problem.Vehicles.OrderBy(vehicle => vehicle.Id, IdOrder.Instance)
            from service in vehicle.Components.OrderBy(service => service.Id, IdOrder.Instance)
            where service.Fault is null && !service.IsSpent
            let source = SourceOf(vehicle, service, saysAnything)
            select (Vehicle: vehicle.Id, service.Id, Source: source);
        Parts = [.. services.Select((it, index) => new Part(index, it.Vehicle, it.Id, it.Source))];
        _byName = Parts.ToDictionary(part => (part.Vehicle, part.Service));
    }

    /// <summary>In id order.</summary>
    public IReadOnlyList<Part> Parts { get; }

    /// <summary>
    /// The day at whose end a part fails, unless its vehicle has come in for it by then. It is
    /// drawn by inversion, so that one random number means as good or bad a part under every
    /// policy.
    /// </summary>
    /// <param name="next">The part's next occurrence.</param>
    /// <param name="today">It is known to have lasted until this day.</param>
    /// <param name="isFirst">
    /// It is the part that the year began with, which a prediction is about.
    /// </param>
    /// <param name="quantile">From 0 up to 1.</param>
    public static int FailureDay(FleetTask next, int today, bool isFirst, double quantile)
    {
        var life = InDays(next.Vehicle, next.Component.Life);
        if (next.Failure is { } failure && (isFirst || life is null))
        {
            return FailureDay(failure, today, quantile);
        }

        var (shape, scale) = life ?? AssumedLife(next.Life);
        var lastRepair = next.Component.LastRepair ?? next.Due - next.Life;
        var renewed = isFirst ? Math.Min(today, lastRepair) : today;
        var hazardSoFar = Math.Pow((today - renewed) / scale, shape);
        var age = scale * Math.Pow(hazardSoFar - Math.Log(1 - quantile), 1 / shape);
        var day = double.IsFinite(hazardSoFar) ? renewed + Math.Floor(age) : today;
        return (int)Math.Clamp(day, today, int.MaxValue);
    }

    /// <summary>Null for a fault, which is repaired once.</summary>
    public Part? Find(string vehicle, string service) =>
        _byName.GetValueOrDefault((vehicle, service));

    private static int FailureDay(FailureDays failure, int today, double quantile)
    {
        if (today > failure.Last) return today;
        var first = Math.Max(today, failure.First);
        var chances = failure.Chances().AsSpan(first - failure.First);
        var total = 0.0;
        foreach (var chance in chances) total += chance;
        var left = quantile * total;
        for (var days = 0; days < chances.Length; days++)
        {
            left -= chances[days];
            if (left < 0) return first + days;
        }

        return failure.Last;
    }

    private static ServiceLife AssumedLife(int interval) =>
        new(AssumedShape, interval / Math.Pow(-Math.Log(1 - AssumedShare), 1 / AssumedShape));

    /// <summary>Null without a life, or with one by a meter whose usage is not known.</summary>
    private static ServiceLife? InDays(Vehicle vehicle, ServiceLife? life)
    {
        var perDay = life?.Unit switch
        {
            LifeUnit.Km => vehicle.Odometer?.PerDay,
            LifeUnit.Hours => vehicle.HourMeter?.PerDay,
            _ => 1,
        };
        return life is not null && perDay > 0 ? new(life.Shape, life.Scale / perDay.Value) : null;
    }

    private static LifeSource SourceOf(Vehicle vehicle, Component service, bool saysAnything)
    {
        if (InDays(vehicle, service.Life) is not null) return LifeSource.Life;
        if (service.DueSpread > 0) return LifeSource.Spread;

        // A test that the law demands lapses, and does not break.
        var hasDeadline = service.GraceDays is not null || service.Deadline is not null;
        return saysAnything || hasDeadline ? LifeSource.None : LifeSource.Assumed;
    }
}

internal sealed record Part(int Index, string Vehicle, string Service, LifeSource Source);

/// <summary>What a part's failures are drawn from.</summary>
internal enum LifeSource
{
    None,
    Life,
    Spread,
    Assumed,
}
