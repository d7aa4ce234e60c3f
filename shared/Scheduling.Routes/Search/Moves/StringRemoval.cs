using System.Runtime.CompilerServices;

namespace Replan.Scheduling.Routes;

/// <summary>
/// Adjacent string removal, after Christiaens and Vanden Berghe: a run of jobs from each of a few
/// routes near a seed. Unplaced jobs among them are taken up too.
/// </summary>
internal sealed class StringRemoval(
    RoutesSolution solution, Neighbours neighbours, RoutesSearchSettings settings, Rng rng)
{
    private const int MostUnplacedTaken = 6;

    /// <summary>The chance that a string leaves a run in its middle standing.</summary>
    private const double SplitChance = 0.5;

    /// <summary>The chance that this run grows by one more job.</summary>
    private const double GrowChance = 0.9;

    /// <summary>How often more is removed, where good plans lie far apart.</summary>
    private const double LargeShare = 0.12;

    private const double LargeFactor = 2.5;

    private readonly bool _isRugged = solution.Model.IsRugged;
    private readonly IndexSet _cutRoutes = new(solution.Routes.Length);

    /// <param name="regionSize">How many jobs the region has.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Apply(int seed, int regionSize)
    {
        var meanRoute = (double)regionSize / Math.Max(1, solution.Busy.Count);
        var size = _isRugged && rng.Chance(LargeShare) ? LargeFactor : 1;
        var longest = Math.Clamp(meanRoute, 1, size * settings.LongestString);
        var mostStrings = Math.Max(1, (4 * size * settings.Removed / (1 + longest)) - 1);
        var strings = 1 + (int)(rng.NextDouble() * mostStrings);
        var mayCutTwice = solution.Busy.Count < strings;
        var taken = 0;
        _cutRoutes.Clear();
        foreach (var job in neighbours.Of(seed))
        {
            var team = solution.TeamOf[job];
            var isLeftOut = team == RoutesSolution.Unplaced && !solution.Removed.Has(job);
            if (isLeftOut && taken < size * MostUnplacedTaken)
            {
                solution.TakeUp(job);
                taken++;
            }

            if (team < 0 || !(_cutRoutes.Add(team) || mayCutTwice)) continue;
            RemoveString(team, job, longest);
            strings--;
            if (strings == 0) break;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void RemoveString(int team, int job, double longest)
    {
        var route = solution.Routes[team];
        var drawn = 1 + (int)(rng.NextDouble() * Math.Min(route.Count, longest));
        var length = Math.Min(route.Count, drawn);
        var spared = length > 1 && length < route.Count && rng.Chance(SplitChance) ? 1 : 0;
        while (spared > 0 && length + spared < route.Count && rng.Chance(GrowChance)) spared++;
        var at = route.PositionOf(job);
        var span = length + spared;
        var from = rng.Between(Math.Max(1, at - span + 1), Math.Min(at, route.Count - span + 1));
        var head = spared > 0 ? rng.Between(1, length - 1) : length;
        if (spared > 0) solution.Remove(team, from + head + spared, length - head);
        solution.Remove(team, from, head);
        solution.Repair(team);
    }
}
