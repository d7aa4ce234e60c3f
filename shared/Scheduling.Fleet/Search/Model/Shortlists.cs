namespace Replan.Scheduling.Fleet;

/// <summary>
/// The workshops that are tried for each vehicle. Listing every offer of a large fleet could take
/// all of a short budget, so each vehicle then gets only a few, drawn at random in proportion to
/// their teams.
/// </summary>
internal sealed class Shortlists
{
    /// <summary>
    /// The work on one thread, for each task and workshop, below which listing them all leaves too
    /// little to find prices.
    /// </summary>
    private const double WorkPerChoice = 0.002;

    /// <summary>
    /// With fewer tasks times workshops than this, listing them all is always quick.
    /// </summary>
    private const long FewestChoices = 200_000;

    private const int FewestWorkshops = 10;
    private const int DrawsPerPlace = 3;

    /// <summary>By the team's number across all workshops: its workshop.</summary>
    private readonly int[] _workshopOfTeam;

    private readonly int _length;

    public Shortlists(SearchWorkshop[] workshops, int tasks, double work)
    {
        All = [.. Enumerable.Range(0, workshops.Length)];
        _workshopOfTeam =
        [
            .. All.SelectMany(index => Enumerable.Repeat(index, workshops[index].Teams)),
        ];
        var isLarge = (long)tasks * workshops.Length >= FewestChoices;
        var affordable = isLarge ? work / (WorkPerChoice * tasks) : workshops.Length;
        _length = (int)Math.Min(workshops.Length, Math.Max(FewestWorkshops, affordable));
    }

    public int[] All { get; }

    /// <summary>
    /// A vehicle with a pin, a deadline or a published visit gets them all, as clashes and moves
    /// are judged by its offers.
    /// </summary>
    public int[] For(int vehicle, List<SearchJob> jobs)
    {
        if (_length == All.Length || jobs.Exists(NeedsAll)) return All;
        var rng = new Rng(vehicle);
        var chosen = new List<int>(_length);
        for (var draw = 0; draw < DrawsPerPlace * _length && chosen.Count < _length; draw++)
        {
            var workshop = _workshopOfTeam[rng.Next(_workshopOfTeam.Length)];
            if (!chosen.Contains(workshop)) chosen.Add(workshop);
        }

        var coversAll = jobs.TrueForAll(job => chosen.Exists(index => job.Repair.Time[index] >= 0));
        return coversAll ? [.. chosen] : All;
    }

    private static bool NeedsAll(SearchJob job) =>
        job.Terms.HasPinOrDeadline || job.Terms.HasArrived || job.Published is not null;
}
