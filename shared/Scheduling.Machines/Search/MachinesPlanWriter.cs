namespace Replan.Scheduling.Machines;

/// <summary>Turns a solution and its times into a plan, with the begun parts put back.</summary>
internal static class MachinesPlanWriter
{
    private const int TimeDecimals = 7;
    private const int ShareDecimals = 13;

    /// <summary>The least step between two starts that survives rounding.</summary>
    private const double LeastStep = 2e-7;

    private const string NoShift = "no shift that is long enough for it and its setup is left";

    public static Plan Write(
        MachinesSearchModel model,
        MachinesSolution solution,
        PartTimes[] times,
        FixedTimes? fixedTimes = null)
    {
        List<Assignment> rows = [.. model.Commitments.Begun];
        var begunStarts = rows.ToLookup(row => row.Resource, row => row.Start);
        var now = model.Brief.Now;
        var horizon = fixedTimes?.Calendar?.Horizon ?? double.PositiveInfinity;
        var withoutShift = new HashSet<string>();
        foreach (var (m, machine) in model.MachineIds.Index())
        {
            var lastStart = begunStarts[machine].DefaultIfEmpty(double.NegativeInfinity).Max();
            foreach (var job in solution.Queue(m))
            {
                var index = model.PartOf(m, job);
                if (times[index].End > horizon)
                {
                    withoutShift.Add(model.JobIds[job]);
                    continue;
                }

                var part = solution.Parts[index];
                var start = Math.Max(Rounded(now + times[index].Start), JustAfter(lastStart));
                var paused = times[index].End - times[index].Start - part.Work;
                var end = Rounded(start + part.Work + (paused > FixedTimes.Tolerance ? paused : 0));
                var row = new Assignment(model.JobIds[job], machine, start, end)
                {
                    Asset = model.JobIds[job],
                    SetupStart = Math.Min(start, Rounded(now + times[index].SetupStart)),
                    Share = Math.Round(part.Share * model.ShareLeft[job], ShareDecimals),
                };
                var published = fixedTimes?.PublishedAs[index]?.Row;
                rows.Add(published is not null && IsSame(row, published) ? published : row);
                lastStart = start;
            }
        }

        var crowdedOut = withoutShift.Select(job => Unassigned.CrowdedOut(job, NoShift));
        return new Plan(rows) { Unassigned = [.. model.Impossible, .. crowdedOut] };
    }

    private static double Rounded(double time) => Math.Round(time, TimeDecimals);

    /// <summary>
    /// A queue is read back in order of its starts, so even parts that take no time must not share
    /// one.
    /// </summary>
    private static double JustAfter(double start) =>
        Math.Max(Rounded(start + LeastStep), Math.BitIncrement(start));

    private static bool IsSame(Assignment row, Assignment published) =>
        Math.Abs(row.BeginsAt - published.BeginsAt) <= FixedTimes.Tolerance
        && Math.Abs(row.Start - published.Start) <= FixedTimes.Tolerance
        && Math.Abs(row.End - published.End) <= FixedTimes.Tolerance
        && Math.Abs((row.Share ?? 1) - (published.Share ?? 1)) <= Tolerances.Rounding;
}
