namespace Replan.Scheduling.Routes;

/// <summary>
/// Bounds on getting to and from each visit by way of other visits, which a matrix can make quicker than the direct road or the
/// only way. They hold for each of the given crews.
/// </summary>
internal sealed class Reach(Day day, IReadOnlyList<Crew> crews)
{
    /// <summary>For each visit, the earliest arrival; infinite when no road leads there.</summary>
    public double[] Arrivals { get; } = Spread(day, crews, isOutward: true);

    /// <summary>For each visit, the least time from its end to the end of the day.</summary>
    public double[] Returns { get; } = Spread(day, crews, isOutward: false);

    /// <summary>Dijkstra's method, with each visit on the way taking its duration.</summary>
    private static double[] Spread(Day day, IReadOnlyList<Crew> crews, bool isOutward)
    {
        var visits = day.Visits;
        var roads = day.Roads;
        var times = new double[visits.Length];
        var isSettled = new bool[visits.Length];
        for (var index = 0; index < visits.Length; index++)
        {
            var place = visits[index].Place;
            times[index] = crews.Min(
                crew => isOutward ? Obstacles.DirectArrival(day, crew, place) : roads.Between(place, crew.End).Time);
            isSettled[index] = !crews.Any(visits[index].Suits);
        }

        while (true)
        {
            var next = -1;
            for (var index = 0; index < visits.Length; index++)
            {
                if (!isSettled[index] && (next < 0 || times[index] < times[next])) next = index;
            }

            if (next < 0 || double.IsInfinity(times[next])) return times;
            isSettled[next] = true;
            var place = visits[next].Place;
            var passed = (isOutward ? Math.Max(times[next], visits[next].Open) : times[next])
                + visits[next].Duration;
            for (var index = 0; index < visits.Length; index++)
            {
                var leg = isOutward ? roads.Between(place, visits[index].Place) : roads.Between(visits[index].Place, place);
                times[index] = Math.Min(times[index], passed + leg.Time);
            }
        }
    }
}
