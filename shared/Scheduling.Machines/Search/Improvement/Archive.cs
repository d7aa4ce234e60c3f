namespace Replan.Scheduling.Machines;

/// <summary>
/// The valid solutions that no other beats in both makespan and tardiness. The price of a
/// solution's moves counts towards its first objective.
/// </summary>
internal sealed class Archive(MachinesSearchModel model)
{
    /// <summary>Points closer than a plan's rounded objectives are the same point.</summary>
    private const int Decimals = 4;

    /// <summary>With split jobs a front is a line, and would otherwise grow without end.</summary>
    private const int MostEntries = 200;

    private ParetoArchive<ArchiveEntry> _front = new();

    /// <summary>In order of their makespan.</summary>
    public List<ArchiveEntry> Entries =>
        [.. _front.Entries.OrderBy(entry => entry.Point[0]).Select(entry => entry.Item)];

    /// <param name="timetable">Has just timed the solution.</param>
    public void Add(
        MachinesSolution solution, Timetable timetable, double makespan, double tardiness)
    {
        if (!timetable.IsValid) return;
        var point = PointOf(makespan, tardiness, timetable.Penalty);
        if (!_front.Wants([point.Makespan, point.Tardiness])) return;
        Add(new ArchiveEntry(Snapshot.Of(solution, 0), makespan, tardiness, timetable.Penalty));
    }

    public void Add(ArchiveEntry entry)
    {
        var point = PointOf(entry.Makespan, entry.Tardiness, entry.Penalty);
        _front.Add([point.Makespan, point.Tardiness], entry);
        if (_front.Entries.Count <= MostEntries) return;
        var kept = Spread(MostEntries / 2);
        _front = new ParetoArchive<ArchiveEntry>();
        foreach (var each in kept) Add(each);
    }

    /// <summary>At most so many entries: both ends, and the least crowded between them.</summary>
    public List<ArchiveEntry> Spread(int most)
    {
        var entries = Entries;
        while (entries.Count > most)
        {
            entries.RemoveAt(Enumerable.Range(1, entries.Count - 2).MinBy(AreaOnlyCoveredBy));
        }

        return entries;

        double AreaOnlyCoveredBy(int i) => Math.Abs(
            (entries[i + 1].Makespan - entries[i].Makespan)
            * (entries[i - 1].Tardiness - entries[i].Tardiness));
    }

    private (double Makespan, double Tardiness) PointOf(
        double makespan, double tardiness, double penalty)
    {
        var first = model.FirstObjective;
        return (
            Math.Round(makespan + (first.Makespan * penalty), Decimals),
            Math.Round(tardiness + (first.Tardiness * penalty), Decimals));
    }
}

/// <param name="Makespan">Counted from now.</param>
/// <param name="Penalty">The price of its moves.</param>
internal sealed record ArchiveEntry(
    Snapshot Solution, double Makespan, double Tardiness, double Penalty)
{
    public double Score(ObjectiveWeights weights) => weights.Sum(Makespan, Tardiness) + Penalty;
}
