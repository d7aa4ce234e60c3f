namespace Replan.Scheduling.Shop;

/// <summary>Turns a brief into the search's model.</summary>
internal sealed class ShopSearchModelBuilder
{
    /// <summary>A hand-edited start beyond this would overflow as ticks, and is not kept.</summary>
    private const double LatestPublishedStart = 1e11;

    private readonly Brief<ShopProblem> _brief;
    private readonly ShopCommitments _commitments;
    private readonly Ticks _ticks;
    private readonly SearchResourcesBuilder _resources;
    private readonly HashSet<string> _awaitedJobs;
    private readonly bool _anyCloses;
    private readonly List<SearchJob> _jobs = [];
    private readonly List<SearchOperation> _operations = [];
    private readonly List<Assignment> _fixedRows = [];

    /// <summary>By id: a job's index, and when its fixed rows and their waits are over.</summary>
    private readonly Dictionary<string, (int Index, long FixedUntil)> _added = [];

    private ShopSearchModelBuilder(Brief<ShopProblem> brief)
    {
        _brief = brief;
        _commitments = ShopCommitments.Of(brief);
        _ticks = new Ticks(GivenTimes.Of(brief));
        _resources = new SearchResourcesBuilder(brief, _ticks);
        _anyCloses = ShopHours.Of(brief).AnyCloses;
        _awaitedJobs = [.. brief.Problem.Jobs.SelectMany(job => job.After ?? [])];
    }

    public static ShopSearchModel Build(Brief<ShopProblem> brief) =>
        new ShopSearchModelBuilder(brief).Build();

    private ShopSearchModel Build()
    {
        foreach (var job in JobPrecedence.Sorted(_brief.Problem.Jobs)) AddJob(job);
        _resources.AddOutages();
        _resources.AddChangeoversUnderWay(_operations);
        return new ShopSearchModel(
            [.. _operations], [.. _jobs], [.. _resources.Machines], _resources.Workers)
        {
            Brief = _brief,
            Commitments = _commitments,
            Ticks = _ticks,
            FixedRows = _fixedRows,
        };
    }

    private void AddJob(Job job)
    {
        var first = _operations.Count;
        var release = Math.Max(_commitments.EarliestStart, job.Release ?? 0);
        var fixedEnd = 0L;
        var fixedUntil = 0L;
        var ready = _ticks.Of(release);
        IEnumerable<Operation> operations = job.Ordered
            ? job.Operations
            : job.Operations.OrderBy(operation => operation.Id, IdOrder.Instance);
        foreach (var operation in operations)
        {
            var task = job.TaskOf(operation);
            var row = _commitments.Begun.GetValueOrDefault(task)
                ?? FreeRow(job, operation, release);
            if (row is null)
            {
                _operations.Add(NewOperation(task, job, operation, release));
                continue;
            }

            _fixedRows.Add(row);
            _resources.Occupy(row, operation);
            var until = _ticks.Of(row.End) + _ticks.Of(operation.Wait ?? 0);
            fixedEnd = Math.Max(fixedEnd, _ticks.Of(row.End));
            fixedUntil = Math.Max(fixedUntil, until);
            if (job.Ordered || until > _ticks.Of(row.Start)) ready = Math.Max(ready, until);
        }

        var awaited = (job.After ?? []).Select(id => _added[id]).OrderBy(one => one.Index).ToList();
        var added = new SearchJob(job.Id, first, _operations.Count, job.Ordered)
        {
            Ready = awaited.Select(earlier => earlier.FixedUntil).Append(ready).Max(),
            FixedEnd = fixedEnd,
            Due = _ticks.Of(job.Due ?? 0),
            Weight = job.Due is null ? 0 : job.Weight ?? 1,
        };
        foreach (var earlier in awaited) Link(earlier.Index, added);
        _added[job.Id] = (_jobs.Count, fixedUntil);
        _jobs.Add(added);
    }

    /// <summary>
    /// A job with nothing left to plan neither waits nor is waited for in the search.
    /// </summary>
    private void Link(int earlier, SearchJob next)
    {
        if (_jobs[earlier].Count == 0 || next.Count == 0) return;
        next.Predecessors.Add(earlier);
        _jobs[earlier].Successors.Add(_jobs.Count);
    }

    /// <summary>
    /// The row of an operation that waits for nothing and holds nothing up, so that there is
    /// nothing to search for: one of no length in a job of any order. Null for any other.
    /// </summary>
    private Assignment? FreeRow(Job job, Operation operation, double release)
    {
        if (job.Ordered || operation.Wait > 0 || job.After is not null) return null;
        var task = job.TaskOf(operation);
        var published = _brief.PublishedRows(task).FirstOrDefault();
        if (Instant(OptionsOf(task, job, operation), published) is not { } option) return null;
        var pinned = _commitments.Pins.GetValueOrDefault(task)?.Start;
        var kept = _brief.ChangeCost > 0 ? published?.Start : null;
        var at = Math.Max(release, pinned ?? kept ?? 0);
        if (at > release && pinned is null && _awaitedJobs.Contains(job.Id)) return null;
        return new Assignment(task, _resources.Machines[option.Machine].Id, at, at)
        {
            Asset = job.Id,
            Worker = WorkerOf(option),
        };
    }

    private SearchOperation NewOperation(string task, Job job, Operation operation, double release)
    {
        var published = _brief.PublishedRows(task).FirstOrDefault();
        var options = OptionsOf(task, job, operation);
        if (Instant(options, published) is { } instant) options = [_resources.Isolate(instant)];
        var mayPause = operation.Pausable == true;
        var fitting = _anyCloses ? FittingSomeShift(options, release, mayPause) : options;
        var fits = fitting.Length > 0;
        if (fits) options = fitting;
        var usable = published is { Start: >= 0 and <= LatestPublishedStart } ? published : null;
        var pinned = _commitments.Pins.GetValueOrDefault(task)?.Start;
        return new SearchOperation(task, _jobs.Count, options)
        {
            Family = _resources.FamilyOf(operation.Family),
            Wait = _ticks.Of(operation.Wait ?? 0),

            // The least harmful plan lets work pause that fits no shift.
            MayPause = mayPause || !fits,
            FitsNoShift = !fits,
            NeedsOvertime = _anyCloses && fits && !AnyFitsUsualShift(options, mayPause),
            Pin = pinned is { } start ? _ticks.Of(start) : -1,
            PublishedStart = usable is null ? -1 : _ticks.Of(usable.Start),
            PublishedChoice = usable is null ? -1 : ChoiceOf(options, usable),
            MoveWeight = published is null ? 1 : _brief.MoveWeight(published),
        };
    }

    private Option[] OptionsOf(string task, Job job, Operation operation)
    {
        var resources = _brief.Problem.Resources;
        var pinned = _commitments.Pins.GetValueOrDefault(task)?.Resource;
        var isPinned = pinned is not null && operation.Times.ContainsKey(pinned);
        List<Option> options = [];
        var ways = isPinned ? resources.WaysOf(operation, pinned) : resources.WaysOf(operation);
        foreach (var way in ways)
        {
            options.Add(_resources.OptionOf(way, job.Length(operation, way.Time)));
        }

        options.Sort(
            (a, b) => a.Machine != b.Machine ? a.Machine - b.Machine : a.Worker - b.Worker);
        return [.. options];
    }

    /// <summary>An option that takes no time, the published one if it can be.</summary>
    private Option? Instant(Option[] options, Assignment? published)
    {
        Option? instant = null;
        foreach (var option in options)
        {
            if (option.Time == 0 && (instant is null || IsOptionOf(option, published)))
            {
                instant = option;
            }
        }

        return instant;
    }

    private int ChoiceOf(Option[] options, Assignment row) =>
        Array.FindIndex(options, option => IsOptionOf(option, row));

    private Option[] FittingSomeShift(Option[] options, double release, bool mayPause) =>
        Array.FindAll(options, option => FitsSomeShift(option, release, mayPause));

    private bool AnyFitsUsualShift(Option[] options, bool mayPause) =>
        Array.Exists(options, option => FitsUsualShift(option, mayPause));

    private bool IsOptionOf(Option option, Assignment? row) =>
        _resources.Machines[option.Machine].Id == row?.Resource && WorkerOf(option) == row.Worker;

    private string? WorkerOf(Option option) =>
        option.Worker < 0 ? null : _resources.Workers[option.Worker].Id;

    private bool FitsUsualShift(Option option, bool mayPause) =>
        _resources.Machines[option.Machine].HoursOf(option) is not { } hours
        || hours.LongestUsual >= (mayPause ? 1 : option.Time);

    private bool FitsSomeShift(Option option, double release, bool mayPause) =>
        FitsUsualShift(option, mayPause)
        || _resources.Machines[option.Machine].HoursOf(option)
            ?.Place(_ticks.Of(release), option.Time, mayPause).KeepsShifts == true;
}
