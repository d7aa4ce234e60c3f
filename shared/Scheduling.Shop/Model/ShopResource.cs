using System.Text.Json.Serialization;

namespace Replan.Scheduling.Shop;

/// <summary>A machine or a worker, with the hours in which it works.</summary>
public abstract record ShopResource([property: JsonPropertyOrder(-1)] string Id)
{
    /// <summary>Null works round the clock.</summary>
    public IReadOnlyList<Shift>? Shifts { get; init; }

    /// <summary>A time within each day on which it begins no shift.</summary>
    public IReadOnlyList<double>? Holidays { get; init; }

    /// <summary>Hours in which it works besides its shifts, even on a holiday.</summary>
    public IReadOnlyList<TimeRange>? Overtime { get; init; }
}

public sealed record ShopMachine(string Id) : ShopResource(Id)
{
    /// <summary>Its own changeovers, in place of the shop's.</summary>
    public SetupTimes? Setups { get; init; }

    /// <summary>The family that it is set up for at the outset.</summary>
    public string? Family { get; init; }

    internal bool HasDetails => this != new ShopMachine(Id);

    /// <summary>Those that have more than an id; null when none has.</summary>
    internal static List<ShopMachine>? WithDetails(IEnumerable<ShopMachine> machines)
    {
        var detailed = machines.Where(machine => machine.HasDetails).ToList();
        return detailed.Count > 0 ? detailed : null;
    }
}

public sealed record ShopWorker(string Id) : ShopResource(Id)
{
    public IReadOnlyList<string>? Skills { get; init; }
}
