namespace Replan.Scheduling.Machines;

/// <summary>What a plan works around: closed hours, outages, pins and published times.</summary>
internal sealed class FixedTimes
{
    /// <summary>Published times are rounded, so they meet only this closely.</summary>
    public const double Tolerance = 1e-5;

    private readonly MachinesSearchModel _model;
    private readonly double _now;

    private FixedTimes(MachinesSearchModel model, double horizon)
    {
        _model = model;
        _now = model.Brief.Now;
        Outages = Array.ConvertAll(model.MachineIds, OutagesAhead);
        PinnedStart = Array.ConvertAll(
            model.JobIds, id => model.Commitments.PinOf(id)?.Start - _now ?? double.NaN);
        PinnedJobs = [.. Enumerable.Range(0, model.JobCount).Where(IsPinnedInTime)];
        Published =
            [.. FindPublishedParts().OrderBy(part => part.Start).ThenBy(part => part.Row.End)];
        PublishedAs = new PublishedPart?[model.PairCount];
        PublishedPartCount = new int[model.JobCount];
        MoveWeight = new int[model.JobCount];
        foreach (var part in Published)
        {
            PublishedAs[model.PartOf(part.Machine, part.Job)] ??= part;
            PublishedPartCount[part.Job]++;
            MoveWeight[part.Job] = Math.Max(MoveWeight[part.Job], model.Brief.MoveWeight(part.Row));
        }

        Calendar = model.HasClosedHours ? new SearchCalendar(model, horizon) : null;
        Crews = CrewBookings.Of(model, Published, horizon);
    }

    /// <summary>Null where nothing ever closes.</summary>
    public SearchCalendar? Calendar { get; }

    /// <summary>By machine, in order.</summary>
    public Booking[][] Outages { get; }

    /// <summary>By crew, in order. Empty where no machine ever has to wait for one.</summary>
    public Booking[][] Crews { get; }

    /// <summary>By job; not a number where there is no such pin.</summary>
    public double[] PinnedStart { get; }

    /// <summary>The jobs that a pin ties to a time.</summary>
    public int[] PinnedJobs { get; }

    /// <summary>In order of their starts.</summary>
    public PublishedPart[] Published { get; }

    /// <summary>By <see cref="MachinesSearchModel.PartOf"/>.</summary>
    public PublishedPart?[] PublishedAs { get; }

    /// <summary>By job.</summary>
    public int[] PublishedPartCount { get; }

    /// <summary>By job: how many moves it counts for when any of its parts moves.</summary>
    public int[] MoveWeight { get; }

    /// <param name="horizon">How far from now any shifts are laid out.</param>
    public static FixedTimes? Of(MachinesSearchModel model, double horizon) =>
        model.HasFixedTimes || model.HasClosedHours ? new FixedTimes(model, horizon) : null;

    public bool HasPinnedStart(int job) => !double.IsNaN(PinnedStart[job]);

    public double? PinnedStartOf(int job) => HasPinnedStart(job) ? PinnedStart[job] : null;

    public bool IsPinnedInTime(int job) => _model.IsLocked[job] || HasPinnedStart(job);

    private Booking[] OutagesAhead(string machine) =>
    [
        .. _model.Brief.OutagesOf(machine)
            .Where(outage => outage.Until > _now)
            .Select(outage => new Booking(outage.From - _now, outage.Until - _now)),
    ];

    private IEnumerable<PublishedPart> FindPublishedParts()
    {
        var machines = _model.MachineIds.Index()
            .ToDictionary(machine => machine.Item, machine => machine.Index);
        var setups = _model.Commitments.Lookup.WithSetups(_model.Brief.Published?.Assignments ?? [])
            .ToLookup(part => part.Row, part => part.Setup);
        return
            from job in _model.JobIds.Index()
            from row in _model.Commitments.Waiting(job.Item)
            let setup = Math.Min(setups[row].First(), row.Start - row.BeginsAt)
            let machine = machines[row.Resource!]
            select new PublishedPart(
                row, machine, job.Index, row.BeginsAt - _now, setup, row.Start - _now);
    }
}
