using System.Runtime.CompilerServices;

namespace Replan.Scheduling.Routes;

/// <summary>
/// Changes the vehicles of the routes in a trial, in a mixed fleet. A larger vehicle pays only if
/// another route shrinks or goes, which no single insertion foresees. So a new mix with just enough
/// room is drawn before the jobs go back, and each route is given its cheapest vehicle afterwards.
/// </summary>
internal sealed class VehicleChange
{
    private const int NoVehicle = -1;
    private const int MostRoutes = 8;
    private const int MostDraws = 12;
    private const double KeepShare = 0.45;
    private const double DissolveShare = 0.1;
    private const double NewRouteShare = 0.25;

    /// <summary>A mix may have this share of its smallest vehicle spare, or what it had.</summary>
    private const double SpareShare = 0.2;

    private readonly RoutesSolution _solution;
    private readonly CheapestInsertion _cheapest;
    private readonly Rng _rng;
    private readonly SearchTeam[][] _types;
    private readonly int[] _typeOf;
    private readonly int[] _tour;

    /// <summary>
    /// The teams of the trial that have jobs, and the type that is drawn for each.
    /// </summary>
    private readonly int[] _teams = new int[MostRoutes];

    private readonly int[] _drawn = new int[MostRoutes];

    /// <summary>Among how many vehicles of that type each route is to be shared.</summary>
    private readonly int[] _copies = new int[MostRoutes];

    private int _count;

    public VehicleChange(RoutesSolution solution, CheapestInsertion cheapest, Rng rng)
    {
        _solution = solution;
        _cheapest = cheapest;
        _rng = rng;
        _types = solution.Model.VehicleTypes;
        _typeOf = new int[solution.Routes.Length];
        _tour = new int[solution.Jobs.Length];
        foreach (var (index, type) in _types.Index())
        {
            foreach (var team in type) _typeOf[team.Index] = index;
        }
    }

    /// <summary>After the removal. False when it drew no other mix that has room.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool TryChangeMix()
    {
        ListRoutes();
        var load = 0.0;
        foreach (var job in _solution.Removed.Items)
        {
            if (_solution.TeamOf[job] < 0) load += _solution.Jobs[job].Load;
        }

        var room = 0.0;
        foreach (var team in _teams.AsSpan(0, _count))
        {
            load += _solution.Routes[team].Load;
            room += _solution.Routes[team].Team.Capacity;
        }

        var most = Math.Max(room, load + (SpareShare * CapacityOf(0)));
        for (var draw = 0; draw < MostDraws; draw++)
        {
            var added = _rng.Chance(NewRouteShare) ? _rng.Next(_types.Length) : NoVehicle;
            var drawnRoom = CapacityOf(added) + DrawTypes();
            if (drawnRoom >= load && drawnRoom <= most && !IsUnchanged(added))
            {
                return TryApply(added);
            }
        }

        return false;
    }

    /// <summary>After the insertion: moves each changed route to its cheapest vehicle.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void ChooseCheapest()
    {
        ListRoutes();
        foreach (var team in _teams.AsSpan(0, _count))
        {
            var route = _solution.Routes[team];
            var length = LengthOf(route);
            var best = route.Team;
            foreach (var type in _types)
            {
                if (type[0].Capacity < route.Load || type[0].Start != best.Start) continue;
                if (CostOf(type[0], length) >= CostOf(best, length)) continue;
                if (UnusedOf(type) is { } other && CanDoAll(other, route)) best = other;
            }

            if (best != route.Team) Move(route, best);
        }
    }

    private static double CostOf(SearchTeam team, Leg length) =>
        team.FixedCost + team.Price(length);

    private static Leg LengthOf(Route route)
    {
        var km = 0.0;
        var time = 0.0;
        for (var at = 1; at <= route.Count + 1; at++)
        {
            km += route.Stops[at].In.Km;
            time += route.Stops[at].In.Time;
        }

        return new Leg(km, time);
    }

    private static bool CanDoAll(SearchTeam team, Route route)
    {
        for (var at = 1; at <= route.Count; at++)
        {
            if (!route.JobAt(at).Suits(team)) return false;
        }

        return team.FreeAt <= route.Team.FreeAt && team.LatestReturn >= route.Team.LatestReturn;
    }

    private double CapacityOf(int type) => type == NoVehicle ? 0 : _types[type][0].Capacity;

    private void ListRoutes()
    {
        _count = 0;
        foreach (var team in _solution.Changed.Items)
        {
            if (_solution.Routes[team].Count == 0 || _count == MostRoutes) continue;
            _teams[_count] = team;
            _count++;
        }
    }

    /// <returns>The capacity of them all.</returns>
    private double DrawTypes()
    {
        var room = 0.0;
        for (var at = 0; at < _count; at++)
        {
            var draw = _rng.NextDouble();
            if (draw < KeepShare) _drawn[at] = _typeOf[_teams[at]];
            else if (draw < KeepShare + DissolveShare) _drawn[at] = NoVehicle;
            else _drawn[at] = _rng.Next(_types.Length);
            var capacity = CapacityOf(_drawn[at]);
            var needed = capacity > 0 ? _solution.Routes[_teams[at]].Load / capacity : 0;
            _copies[at] = needed > 1 ? (int)Math.Min(needed, MostRoutes) + _rng.Next(2) : 1;
            room += _copies[at] * capacity;
        }

        return room;
    }

    private bool IsUnchanged(int added)
    {
        for (var at = 0; at < _count; at++)
        {
            if (_drawn[at] != _typeOf[_teams[at]]) return false;
        }

        return added == NoVehicle;
    }

    private bool TryApply(int added)
    {
        for (var at = 0; at < _count; at++)
        {
            if (_drawn[at] != NoVehicle) continue;
            _solution.Remove(_teams[at], 1, _solution.Routes[_teams[at]].Count);
            _solution.Repair(_teams[at]);
        }

        for (var at = 0; at < _count; at++)
        {
            if (_drawn[at] == NoVehicle || _drawn[at] == _typeOf[_teams[at]]) continue;
            if (!TryShare(_solution.Routes[_teams[at]], _types[_drawn[at]], _copies[at]))
            {
                return false;
            }
        }

        return added == NoVehicle || TryOpen(_types[added]);
    }

    /// <summary>
    /// Fills vehicles with the route's jobs in order. The last takes what is left.
    /// </summary>
    private bool TryShare(Route route, SearchTeam[] type, int vehicles)
    {
        for (; vehicles > 1; vehicles--)
        {
            var count = route.Read(1, route.Count, _tour);
            var taken = 0;
            for (var room = type[0].Capacity; taken < count; taken++)
            {
                room -= _solution.Jobs[_tour[taken]].Load;
                if (room < 0) break;
            }

            if (UnusedOf(type) is not { } team) return false;
            _solution.Rewrite(route.Team.Index, _tour.AsSpan(taken, count - taken));
            _solution.Rewrite(team.Index, _tour.AsSpan(0, taken));
        }

        if (UnusedOf(type) is not { } last) return false;
        Move(route, last);
        return true;
    }

    private bool TryOpen(SearchTeam[] type)
    {
        if (_solution.Removed.Count == 0 || UnusedOf(type) is not { } team) return false;
        var job = _solution.Removed.Pick(_rng);
        if (_solution.TeamOf[job] >= 0 || _solution.Jobs[job].Group is not null) return false;
        var insertion = _cheapest.Within(job, team.Index);
        if (insertion.Exists) _solution.Insert(job, insertion);
        return insertion.Exists;
    }

    /// <summary>A team of the region that has no jobs at this point of the trial.</summary>
    private SearchTeam? UnusedOf(SearchTeam[] type)
    {
        foreach (var team in type)
        {
            var isInRegion = _solution.Idle.Has(team.Index) || _solution.Busy.Has(team.Index);
            if (isInRegion && _solution.Routes[team.Index].Count == 0) return team;
        }

        return null;
    }

    private void Move(Route route, SearchTeam team)
    {
        var count = route.Read(1, route.Count, _tour);
        _solution.Rewrite(route.Team.Index, []);
        _solution.Rewrite(team.Index, _tour.AsSpan(0, count));
    }
}
