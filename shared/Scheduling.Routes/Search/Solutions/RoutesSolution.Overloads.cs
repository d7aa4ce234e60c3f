using System.Runtime.CompilerServices;

namespace Replan.Scheduling.Routes;

/// <summary>
/// The part of a solution that lets routes be overloaded for a while, at a price. Each overloaded
/// route counts as harm, so such a solution is never taken for the best.
/// </summary>
internal sealed partial class RoutesSolution
{
    /// <summary>By how much of its capacity a route may be overloaded at most.</summary>
    private const double MostOverload = 0.3;

    private bool _allowsOverloads;

    /// <summary>For each unit of load above a capacity.</summary>
    public double OverloadPrice { get; set; }

    /// <summary>How many routes of the region were overloaded before the trial.</summary>
    public int Overloaded { get; private set; }

    /// <summary>It must be followed by <see cref="Load"/>.</summary>
    public void AllowOverloads(bool isAllowed)
    {
        _allowsOverloads = isAllowed;
        foreach (var route in Routes.Concat(_before))
        {
            var isSoft = isAllowed && !route.Team.TracksLoads;
            route.Room = route.Team.Capacity * (isSoft ? 1 + MostOverload : 1);
        }
    }

    /// <summary>What more load on a route adds to the price of overloads.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double OverloadCost(Route route, double load) =>
        OverloadPrice * Math.Clamp(route.Load + load - route.Team.Capacity, 0, load);

    /// <summary>What the trial has added to the price of overloads.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double OverloadChange()
    {
        if (!_allowsOverloads) return 0;
        var change = 0.0;
        foreach (var team in Changed.Items) change += Routes[team].Excess - _before[team].Excess;
        return OverloadPrice * change;
    }

    private int ChangeInOverloaded()
    {
        if (!_allowsOverloads) return 0;
        var change = 0;
        foreach (var team in Changed.Items)
        {
            if (Routes[team].Excess > 0) change++;
            if (_before[team].Excess > 0) change--;
        }

        return change;
    }
}
