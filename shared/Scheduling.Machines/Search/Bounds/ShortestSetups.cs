namespace Replan.Scheduling.Machines;

/// <summary>For each part, the few jobs after which its setup is shortest.</summary>
internal sealed class ShortestSetups
{
    public const double WorkPerArc = 3e-6;

    /// <summary>Stands for all the jobs that are not listed.</summary>
    public const int AnyOther = -1;

    private const int Listed = 16;

    private readonly (double Setup, int Before)[] _arcs;

    public ShortestSetups(MachinesSearchModel model)
    {
        _arcs = new (double, int)[model.PairCount * Listed];
        Array.Fill(_arcs, (double.PositiveInfinity, AnyOther));
        for (var m = 0; m < model.MachineCount; m++)
        {
            int[] jobs = [.. model.JobsFor(m)];
            foreach (var before in jobs)
            {
                foreach (var job in jobs)
                {
                    if (job == before) continue;
                    SortIn(ArcsInto(model.PartOf(m, job)), model.Setup(m, before, job), before);
                }
            }

            foreach (var job in jobs) ArcsInto(model.PartOf(m, job))[^1].Before = AnyOther;
        }
    }

    /// <summary>Shortest first. No job that is left out has a shorter one than the last.</summary>
    public Span<(double Setup, int Before)> ArcsInto(int part) =>
        _arcs.AsSpan(part * Listed, Listed);

    private static void SortIn(Span<(double Setup, int Before)> arcs, double setup, int before)
    {
        var place = arcs.Length - 1;
        if (setup >= arcs[place].Setup) return;
        for (; place > 0 && arcs[place - 1].Setup > setup; place--) arcs[place] = arcs[place - 1];
        arcs[place] = (setup, before);
    }
}
