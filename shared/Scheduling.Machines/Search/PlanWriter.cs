namespace Replan.Scheduling.Machines;

/// <summary>Turns a layout and its times into a plan, with the begun parts put back.</summary>
internal static class PlanWriter
{
    private const int TimeDecimals = 7;
    private const int ShareDecimals = 13;

    public static Plan Write(Mill mill, Layout layout, (double SetupStart, double Start)[] times, Fixtures? fixtures = null)
    {
        List<Assignment> rows = [.. mill.Commitments.Begun];
        var lastBegun = rows.GroupBy(row => row.Resource!).ToDictionary(queue => queue.Key, queue => queue.Max(row => row.Start));
        for (var m = 0; m < mill.Machines; m++)
        {
            var before = lastBegun.GetValueOrDefault(mill.MachineIds[m], double.NegativeInfinity);
            foreach (var job in layout.Queue(m))
            {
                var index = mill.PartOf(m, job);
                var (part, (setupStart, start)) = (layout.Parts[index], times[index]);

                // A queue is read back in order of its starts, so even parts that take no time must not share one.
                before = start = Math.Max(Time(mill.Brief.Now + start), Math.Max(Time(before + 2e-7), Math.BitIncrement(before)));
                var row = new Assignment(mill.JobIds[job], mill.MachineIds[m], start, Time(start + part.Work))
                {
                    Asset = mill.JobIds[job],
                    SetupStart = Math.Min(start, Time(mill.Brief.Now + setupStart)),
                    Share = Math.Round(part.Share * mill.Left[job], ShareDecimals),
                };
                rows.Add(fixtures?.Anchors[index]?.Row is { } published && IsSame(row, published) ? published : row);
            }
        }

        return new Plan(rows)
        { Unassigned = [.. mill.Impossible.Select(job => Unassigned.Impossible(job, "no machine can run it"))] };
    }

    private static double Time(double time) => Math.Round(time, TimeDecimals);

    private static bool IsSame(Assignment row, Assignment published) =>
        Math.Abs(row.BeginsAt - published.BeginsAt) <= Fixtures.Play && Math.Abs(row.Start - published.Start) <= Fixtures.Play
        && Math.Abs(row.End - published.End) <= Fixtures.Play && Math.Abs((row.Share ?? 1) - (published.Share ?? 1)) <= 1e-9;
}
