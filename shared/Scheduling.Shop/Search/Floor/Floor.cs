namespace Replan.Scheduling.Shop;

/// <summary>What is left to plan, in dense indices and ticks, and in id order whatever the order of the document.</summary>
internal sealed class Floor
{
    private readonly IReadOnlyDictionary<string, Assignment> _begun;
    private readonly Dictionary<string, Pin> _pins;
    private readonly Dictionary<string, int> _machineIndex;
    private readonly List<Station> _machines;
    private readonly List<Assignment> _settled = [];
    private readonly List<Step> _steps = [];

    public Floor(Brief<ShopProblem> brief)
    {
        Brief = brief;
        _begun = ShopWork.BegunIn(brief);
        _pins = brief.Pins.ToDictionary(pin => pin.Task);
        Ticks = new Ticks(AllTimes());

        // New work stays clear of the time that the re-plan itself takes, unless a pin asks for it.
        var opens = brief.Pins.Select(pin => pin.Start).Where(start => start >= brief.Now).Append(brief.BegunBefore).Min() ?? 0;
        _machines = [.. brief.Problem.Machines.Order(IdOrder.Instance).Select(id => new Station(id) { Ready = Ticks.Of(opens) })];
        _machineIndex = _machines.Index().ToDictionary(machine => machine.Item.Id, machine => machine.Index);
        RealMachines = _machines.Count;
        Jobs = [.. brief.Problem.Jobs.OrderBy(job => job.Id, IdOrder.Instance).Select((job, index) => AddJob(job, index, opens))];
        Steps = [.. _steps];
        Machines = [.. _machines];
        foreach (var machine in Machines.Take(RealMachines)) AddOutages(machine);
        ReservePins();
        IsPlain = Machines.All(machine => machine.Windows.Count == 0) && Steps.All(step => step.Pin < 0);
        IsFlexible = Steps.Any(step => step.Options.Length > 1);
        OpenShare = Jobs.Where(job => !job.IsOrdered && job.End - job.First > 1).Sum(job => job.End - job.First)
            / Math.Max(1.0, Steps.Length);
        HasDueDates = Jobs.Any(job => job.Weight > 0);
        MeanTime = Math.Max(1, Steps.Select(step => (double)step.Shortest).DefaultIfEmpty().Average());
    }

    public Brief<ShopProblem> Brief { get; }

    public Ticks Ticks { get; }

    /// <summary>Job by job, and in an ordered job's order.</summary>
    public Step[] Steps { get; }

    public Lot[] Jobs { get; }

    /// <summary>The problem's machines come first.</summary>
    public Station[] Machines { get; }

    public int RealMachines { get; }

    /// <summary>No machine has a window and no step a pinned start, so that heads and tails tell the whole truth.</summary>
    public bool IsPlain { get; }

    public bool IsFlexible { get; }

    /// <summary>The share of the steps that belong to a job with a choice of order.</summary>
    public double OpenShare { get; }

    public bool HasOpenJobs => OpenShare > 0;

    public bool HasDueDates { get; }

    /// <summary>Of the steps' shortest times: the scale of temperatures and penalties.</summary>
    public double MeanTime { get; }

    public Plan ToPlan(Schedule schedule) => new([.. _settled, .. Steps.Select((step, index) => RowOf(step, index, schedule))]);

    private Assignment RowOf(Step step, int index, Schedule schedule)
    {
        var option = step.Options[schedule.Choice[index]];
        var start = schedule.Start[index];
        var row = new Assignment(step.Task, Machines[option.Machine].Id, Ticks.ToTime(start), Ticks.ToTime(start + option.Time))
        {
            Asset = Jobs[step.Job].Id,
        };

        // A row that has not moved stays the same to the last digit, or the plans' diff would list it.
        return start == step.HomeStart && Brief.PublishedRows(step.Task).First() is var home
            && Ticks.Of(home.End) == start + option.Time
            ? row with { Start = home.Start, End = home.End }
            : row;
    }

    private IEnumerable<double> AllTimes() =>
        Brief.Problem.Jobs.SelectMany(
            job => job.Operations.SelectMany(one => one.Times.Values).Append(job.Release ?? 0).Append(job.Due ?? 0))
            .Concat(_begun.Values.SelectMany(row => new[] { row.Start, row.End }))
            .Concat(Brief.Published?.Assignments.Select(row => row.Start) ?? [])
            .Concat(Brief.Situation.Outages.SelectMany(outage => new[] { outage.From, outage.Until }))
            .Concat(Brief.Pins.Select(pin => pin.Start ?? 0))
            .Append(Brief.BegunBefore);

    private Lot AddJob(Job job, int index, double opens)
    {
        var first = _steps.Count;
        var release = Math.Max(opens, job.Release ?? 0);
        var ready = Ticks.Of(release);
        var settledEnd = 0L;
        foreach (var operation
            in job.Ordered ? job.Operations : (IEnumerable<Operation>)job.Operations.OrderBy(one => one.Id, IdOrder.Instance))
        {
            var task = job.TaskOf(operation);
            var row = _begun.GetValueOrDefault(task) ?? AddStep(task, job, index, operation, release);
            if (row is null) continue;
            _settled.Add(row);
            var start = Ticks.Of(row.Start);
            var end = Ticks.Of(row.End);
            settledEnd = Math.Max(settledEnd, end);
            if (end > start || job.Ordered) ready = Math.Max(ready, end);
            if (end == start || !_machineIndex.TryGetValue(row.Resource ?? "", out var machine)) continue;
            _machines[machine].Ready = Math.Max(_machines[machine].Ready, end);
            _machines[machine].SettledLoad += end - start;
        }

        var weight = job.Due is null ? 0 : job.Weight ?? 1;
        return new Lot(job.Id, first, _steps.Count, job.Ordered, ready, settledEnd, Ticks.Of(job.Due ?? 0), weight);
    }

    /// <returns>The row instead, for an operation that nothing can delay: one of no length in a job of any order.</returns>
    private Assignment? AddStep(string task, Job job, int jobIndex, Operation operation, double release)
    {
        var pin = _pins.GetValueOrDefault(task);
        var home = Brief.PublishedRows(task).FirstOrDefault();
        var pinned = pin?.Resource is { } named && operation.Times.ContainsKey(named) ? named : null;
        var options = operation.Times.Where(time => pinned is null || time.Key == pinned)
            .Select(time => new Option(_machineIndex[time.Key], Ticks.Of(time.Value))).ToArray();
        Array.Sort(options, (a, b) => a.Machine - b.Machine);
        var homeChoice = Array.FindIndex(options, option => _machines[option.Machine].Id == home?.Resource);
        var instant = homeChoice >= 0 && options[homeChoice].Time == 0
            ? homeChoice
            : Array.FindIndex(options, option => option.Time == 0);
        if (instant >= 0)
        {
            var id = _machines[options[instant].Machine].Id;
            var at = Math.Max(release, pin?.Start ?? (Brief.ChangeCost > 0 ? home?.Start : null) ?? 0);
            if (!job.Ordered) return new Assignment(task, id, at, at) { Asset = job.Id };
            options = [new Option(_machines.Count, 0)];
            homeChoice = instant == homeChoice ? 0 : -1;
            _machines.Add(new Station(id));
        }

        _steps.Add(new Step(task, jobIndex, options)
        {
            Pin = pin?.Start is { } start ? Ticks.Of(start) : -1,
            HomeStart = home is { Start: >= 0 and <= 1e11 } ? Ticks.Of(home.Start) : -1,
            HomeChoice = home is { Start: >= 0 and <= 1e11 } ? homeChoice : -1,
            MoveWeight = home is null ? 1 : Brief.MoveWeight(home),
        });
        return null;
    }

    private void AddOutages(Station machine)
    {
        foreach (var outage in Brief.OutagesOf(machine.Id))
        {
            var from = Ticks.Of(outage.From);
            var until = Ticks.Of(outage.Until);
            var windows = machine.Windows;
            var lastEnd = windows.Count > 0 ? windows[^1].Until : -1;
            if (from <= machine.Ready) machine.Ready = Math.Max(machine.Ready, until);
            else if (from <= lastEnd) windows[^1] = windows[^1] with { Until = Math.Max(lastEnd, until) };
            else windows.Add(new Window(from, until));
        }
    }

    private void ReservePins()
    {
        foreach (var (index, step) in Steps.Index())
        {
            if (step is not { Pin: >= 0, Options: [{ Time: > 0 } only] }) continue;
            var machine = Machines[only.Machine];
            step.IsReserved = step.Pin >= machine.Ready && machine.Clear(step.Pin, only.Time, index) == step.Pin;
            if (step.IsReserved)
            {
                machine.Windows.Insert(machine.FirstEndingAfter(step.Pin), new Window(step.Pin, step.Pin + only.Time, index));
            }
        }
    }
}
