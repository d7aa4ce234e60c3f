using Replan.Scheduling.Simulation;

namespace Replan.Scheduling.Shop;

/// <summary>A shop plan for the simulator: operations that overrun, machines that fail.</summary>
internal sealed class ShopNetwork : PlanNetwork
{
    private readonly Brief<ShopProblem> _brief;
    private readonly ShopProblem _problem;
    private readonly Dictionary<(string? Machine, string? Worker), WorkingTime> _hours = [];

    /// <summary>Up to when shifts are laid out.</summary>
    private readonly double _farAhead;

    public ShopNetwork(Brief<ShopProblem> brief, Plan plan)
        : base(brief)
    {
        _brief = brief;
        _problem = brief.Problem;
        _farAhead = FarPast(plan);
        var operations = PlannedOperation.AllIn(brief, plan).ConvertAll(AddOperation);
        var byJob = operations.ToLookup(it => it.Planned.Job.Id);
        foreach (var job in _problem.Jobs) LinkJob(job, byJob);

        var taking = operations.FindAll(it => it.Row.End > it.Row.Start);
        foreach (var onMachine in taking.GroupBy(it => it.Row.Resource)) LinkMachine(onMachine);
        var staffed = taking.Where(it => it.Row.Worker is not null);
        foreach (var ofWorker in staffed.GroupBy(it => it.Row.Worker, it => it.Work))
        {
            Queue(ofWorker);
        }

        var dueJobs =
            from job in _problem.Jobs
            where job.Due is not null && byJob.Contains(job.Id)
            let end = AddEndOf(job.Id, [.. byJob[job.Id].Select(it => it.Work)])
            select new DueJob(job.Id, end, job.Due ?? 0, job.Weight ?? 1);
        AddFinish(Measure.Makespan.Name());
        AddDueDates([.. dueJobs], Measure.WeightedTardiness.Name());
        Assumptions.Add(
            "An operation starts as soon as its job, machine and worker are free, even ahead of "
            + "the plan, unless it is pinned. After a breakdown it carries on where it stopped.");
        if (ShopHours.Of(brief).AnyCloses) Assumptions.Add(OverrunsWaitForTheNextShift);
    }

    protected override string WhatBreaks => "each machine at work";

    /// <summary>Only tardiness counts due dates, so that becomes the objective.</summary>
    protected override Problem WithMargins(Margins margins)
    {
        if (_problem.Jobs.All(job => job.Due is null)) return _problem;
        var jobs = _problem.Jobs.Select(job => job.Due is { } due
            ? job with { Due = Math.Max(0, due - margins.BeforeDeadline(job.Id)) }
            : job);
        return _problem with { Jobs = [.. jobs], Objectives = [Measure.WeightedTardiness.Name()] };
    }

    private static void LinkJob(Job job, ILookup<string, Step> byJob)
    {
        var steps = job.Ordered
            ? byJob[job.Id]
            : byJob[job.Id].Where(it => it.Row.End + it.Wait > it.Row.Start)
                .OrderBy(it => it.Row.Start);
        foreach (var (before, after) in steps.Zip(steps.Skip(1)))
        {
            after.Work.Follow(before.Work, before.Wait);
        }

        foreach (var awaited in (job.After ?? []).SelectMany(id => byJob[id]))
        {
            foreach (var step in byJob[job.Id]) step.Work.Follow(awaited.Work, awaited.Wait);
        }
    }

    private Step AddOperation(PlannedOperation planned)
    {
        var row = planned.Row;
        var work = Add(new Activity(row.Task, row.Start, row.End)
        {
            NotBefore = EarliestStart(row, planned.Job.Release ?? 0),
            Hours = HoursOf(row.Resource, row.Worker),
            MustFit = planned.Operation.Pausable != true,
            IsDone = row.State == WorkState.Done,
            SuffersBreakdowns = true,
        });
        return new Step(planned, work);
    }

    /// <summary>
    /// A changeover needs only the machine, so it may run before the job arrives.
    /// </summary>
    private void LinkMachine(IEnumerable<Step> steps)
    {
        Activity? previous = null;
        foreach (var step in steps.OrderBy(it => it.Row.Start))
        {
            if (step.Row is { SetupStart: { } from } row && from < row.Start)
            {
                var changeover = Add(new Activity(row.Task, from, row.Start)
                {
                    NotBefore = _brief.Now,
                    Hours = HoursOf(row.Resource, worker: null),
                    IsDone = step.Work.IsDone,
                });
                changeover.Follow(previous);
                previous = changeover;
            }

            step.Work.Follow(previous);
            previous = step.Work;
        }
    }

    private WorkingTime HoursOf(string? machine, string? worker)
    {
        if (_hours.TryGetValue((machine, worker), out var known)) return known;
        var shifts = ShopHours.Of(_brief).Until(_farAhead, machine, worker);
        var hours = WithoutOutages(shifts, machine, worker);
        _hours[(machine, worker)] = hours;
        return hours;
    }

    private sealed record Step(PlannedOperation Planned, Activity Work)
    {
        public Assignment Row => Planned.Row;

        public double Wait => Planned.Operation.Wait ?? 0;
    }
}
