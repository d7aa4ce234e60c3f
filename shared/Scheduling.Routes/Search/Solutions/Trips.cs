namespace Replan.Scheduling.Routes;

/// <summary>How far a team that may reload gets along its route on one load.</summary>
internal sealed class Trips
{
    /// <summary>Stands for the trip that the team is on, in place of a gap with a reload.</summary>
    public const int Current = -1;

    private const int Unknown = -2;

    private int[] _lastStops = [];

    public void Reset(Route route)
    {
        if (_lastStops.Length < route.Count + 2) _lastStops = new int[2 * (route.Count + 2)];
        _lastStops.AsSpan(0, route.Count + 2).Fill(Unknown);
    }

    /// <summary>The last stop that a trip can reach from a reload in a gap.</summary>
    public int LastStop(Route route, int gap)
    {
        ref var known = ref _lastStops[gap + 1];
        if (known != Unknown) return known;
        known = route.Count;
        for (var dimension = 0; dimension < route.Team.Capacities.Length; dimension++)
        {
            known = Math.Min(known, LastStop(route, gap, dimension));
        }

        return known;
    }

    private static int LastStop(Route route, int gap, int dimension)
    {
        var begun = route.Team.Begun;

        // What is on board after the latest stop, and the most at any moment of the trip so far.
        var load = gap == Current ? begun.PickedUp[dimension] : 0;
        for (var at = 1; at <= route.Count; at++) load += route.JobAt(at).Collected[dimension];
        for (var at = 1; at <= gap; at++) load += route.JobAt(at).Transfer[dimension];
        var peak = gap == Current ? Math.Max(load, begun.Delivered[dimension]) : load;
        for (var at = Math.Max(gap, 0) + 1; at <= route.Count; at++)
        {
            var job = route.JobAt(at);
            load += job.Pickup[dimension] + job.Transfer[dimension];
            peak = Math.Max(peak + job.Loads[dimension], load);
            if (peak > route.Team.Capacities[dimension]) return at - 1;
        }

        return route.Count;
    }
}
