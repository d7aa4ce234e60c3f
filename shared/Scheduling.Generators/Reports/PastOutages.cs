namespace Replan.Scheduling.Generators;

/// <summary>
/// Takes outages that were completed long ago out of the problem. Their units can then be given
/// another.
/// </summary>
internal static class PastOutages
{
    public static GeneratorsProblem Without(
        GeneratorsProblem problem, Situation situation, double cutoff)
    {
        if (!situation.Completions.Values.Any(done => done.At < cutoff)) return problem;
        return problem with { Units = [.. problem.Units.Select(Closed)] };

        // The unit keeps the gap in its supply, since past periods count in the reserve.
        Unit Closed(Unit unit)
        {
            var done = situation.Completions.GetValueOrDefault(unit.Id);
            if (done is null || done.At >= cutoff) return unit;
            var end = done.Until ?? done.At;
            var started = situation.Starts.GetValueOrDefault(unit.Id);
            var start = unit.FailedAt ?? started?.At ?? end - unit.Length;
            var capacity = unit.Capacity.ToArray(problem.Periods);
            var until = Math.Min(end, problem.Periods);
            for (var period = (int)Math.Max(0, start); period < until; period++)
            {
                capacity[period] = 0;
            }

            return new Unit(unit.Id, new PerPeriod(capacity), null, null, null);
        }
    }
}
