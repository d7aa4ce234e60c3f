using System.Runtime.CompilerServices;

namespace Replan.Scheduling.Routes;

/// <summary>The part of a solution that keeps pairs and groups of jobs whole.</summary>
internal sealed partial class RoutesSolution
{
    /// <summary>The grouped jobs whose limits the trial has changed.</summary>
    private readonly IndexSet _restricted;

    private readonly StartLimits[] _limitsBefore;

    /// <summary>The jobs of the route whose pairs are being checked.</summary>
    private readonly IndexSet _onRoute;

    /// <summary>Sets the limits of a grouped job, and repairs its route if it is on one.</summary>
    public void Restrict(int job, StartLimits limits)
    {
        if (_restricted.Add(job)) _limitsBefore[Jobs[job].LimitsIndex] = Jobs[job].Limits;
        Jobs[job].Restrict(limits);
        if (TeamOf[job] < 0) return;
        Edit(TeamOf[job]);
        Repair(TeamOf[job]);
    }

    public void CopyLimitsTo(StartLimits[] limits)
    {
        foreach (var job in Model.GroupedJobs) limits[Jobs[job].LimitsIndex] = Jobs[job].Limits;
    }

    public bool IsWithinRegion(JobGroup group)
    {
        foreach (var member in group.Members)
        {
            if (TeamOf[member] == Elsewhere) return false;
        }

        return true;
    }

    /// <summary>
    /// Whether the trial has left every group whole. Their times agree through their limits.
    /// </summary>
    public bool AreGroupsWhole()
    {
        foreach (var job in Removed.Items)
        {
            if (Jobs[job].Group is not { } group) continue;
            var isStillAsItWas = (TeamOf[job] == Unplaced) == WasUnplaced(job);
            if (!isStillAsItWas && !IsWithinRegion(group)) return false;
            if (FirstUnsupported(group) >= 0) return false;
        }

        // An exchange of routes can bring partners together without removing either.
        foreach (var team in Changed.Items)
        {
            var route = Routes[team];
            for (var at = 1; at <= route.Count; at++)
            {
                if (!IsSupported(route.Stops[at].Job)) return false;
            }
        }

        return true;
    }

    /// <summary>Removes each job of a group that needs one that is unplaced.</summary>
    public void RemoveUnsupported(JobGroup group)
    {
        for (var job = FirstUnsupported(group); job >= 0; job = FirstUnsupported(group))
        {
            Remove(job);
        }
    }

    /// <summary>Removing a job from one group can push out a job of another.</summary>
    public void RemoveAllUnsupported()
    {
        int removed;
        do
        {
            removed = 0;
            foreach (var job in Model.GroupedJobs)
            {
                if (IsSupported(job)) continue;
                Remove(job);
                removed++;
            }
        }
        while (removed > 0);
    }

    private int FirstUnsupported(JobGroup group)
    {
        foreach (var member in group.Members)
        {
            if (!IsSupported(member)) return member;
        }

        return -1;
    }

    private bool IsSupported(int job)
    {
        if (TeamOf[job] < 0) return true;
        foreach (var earlier in Jobs[job].Predecessors)
        {
            if (TeamOf[earlier] == Unplaced) return false;
        }

        foreach (var partner in Jobs[job].Partners)
        {
            if (TeamOf[partner] == Unplaced || TeamOf[partner] == TeamOf[job]) return false;
        }

        return true;
    }

    /// <summary>Removes deliveries that follow no pickup, and pickups that have none.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void RemoveBrokenPairs(Route route)
    {
        _onRoute.Clear();
        for (var at = 1; at <= route.Count; at++)
        {
            var job = route.JobAt(at);
            if (!job.IsDelivery || _onRoute.Has(job.Pair)) _onRoute.Add(route.Stops[at].Job);
        }

        for (var at = route.Count; at > 0; at--)
        {
            var pair = route.JobAt(at).Pair;
            if (pair < 0 || (_onRoute.Has(pair) && _onRoute.Has(route.Stops[at].Job))) continue;
            Remove(route.Team.Index, at, 1);
        }
    }

    private void UndoLimits()
    {
        foreach (var job in _restricted.Items)
        {
            Jobs[job].Restrict(_limitsBefore[Jobs[job].LimitsIndex]);
        }
    }
}
