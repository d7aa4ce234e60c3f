using Replan.Scheduling.Simulation;

namespace Replan.Scheduling.Machines;

/// <summary>A machines plan for the simulator: work that overruns, machines that fail.</summary>
internal sealed class MachinesNetwork : PlanNetwork
{
    private readonly Brief<MachinesProblem> _brief;
    private readonly MachinesProblem _problem;
    private readonly MachinesLookup _lookup;
    private readonly List<Activity> _setups = [];
    private readonly List<Activity> _parts = [];

    public MachinesNetwork(Brief<MachinesProblem> brief, Plan plan)
        : base(brief)
    {
        _brief = brief;
        _problem = brief.Problem;
        _lookup = new MachinesLookup(_problem);
        var farAhead = FarPast(plan);
        var crews = CrewRoster.AtWork(brief, brief.Now, farAhead);
        var calendar = MachinesCalendar.Of(brief);
        foreach (var queue in _lookup.WithSetups(plan.Assignments).GroupBy(it => it.Row.Resource))
        {
            var shifts = calendar.HoursOf(queue.Key, brief.Now, farAhead);
            var hours = WithoutOutages(shifts, queue.Key);
            var setupHours = WithoutOutages(shifts.Intersect(crews.Staffed), queue.Key);
            Activity? previous = null;
            foreach (var (row, setup) in queue)
            {
                previous = AddSetup(row, setup, setupHours, previous) ?? previous;
                previous = AddPart(row, hours, previous);
            }
        }

        Share(_setups, units: _ => 1, capacity: time => crews.At(time + Tolerances.Rule));
        var partsOfJob = _parts.ToLookup(part => part.Task);
        var dueJobs =
            from job in _problem.Jobs
            where job is { Due: not null, IsCancelled: false } && partsOfJob.Contains(job.Id)
            let end = AddEndOf(job.Id, [.. partsOfJob[job.Id]])
            select new DueJob(job.Id, end, job.Due ?? 0, job.Weight ?? 1);
        AddFinish(MachinesObjectives.Makespan);
        AddDueDates([.. dueJobs], MachinesObjectives.WeightedTardiness);
        Assumptions.Add(
            "A setup starts as soon as its machine and a crew are free, even ahead of the plan. A "
            + "pinned job keeps its time. After a breakdown, a part carries on where it stopped.");
        if (_problem.HasClosedHours) Assumptions.Add(OverrunsWaitForTheNextShift);
    }

    protected override string WhatBreaks => "each machine at work";

    /// <summary>Only tardiness counts due dates, so that becomes the objective.</summary>
    protected override Problem WithMargins(Margins margins)
    {
        if (_problem.Jobs.All(job => job.Due is null)) return _problem;
        var jobs = _problem.Jobs.Select(job => job.Due is { } due
            ? job with { Due = Math.Max(0, due - margins.BeforeDeadline(job.Id)) }
            : job);
        return _problem with
        {
            Jobs = [.. jobs],
            Objectives = [MachinesObjectives.WeightedTardiness],
        };
    }

    /// <summary>Null for a part that needs none.</summary>
    private Activity? AddSetup(Assignment row, double length, WorkingTime hours, Activity? previous)
    {
        var end = Math.Min(row.Start, row.BeginsAt + length);
        if (end <= row.BeginsAt) return null;
        var setup = Add(new Activity(row.Task, row.BeginsAt, end)
        {
            NotBefore = _brief.Now,
            Hours = hours,
            MustFit = true,
            IsDone = row.State == WorkState.Done,
        });
        setup.Follow(previous);
        _setups.Add(setup);
        return setup;
    }

    private Activity AddPart(Assignment row, WorkingTime hours, Activity? previous)
    {
        var part = Add(new Activity(row.Task, row.Start, row.End)
        {
            NotBefore = EarliestStart(row, release: 0),
            Hours = hours,
            MustFit = !_problem.IsPausable(_lookup.Job(row.Task)),
            IsDone = row.State == WorkState.Done,
            SuffersBreakdowns = true,
        });
        part.Follow(previous);
        _parts.Add(part);
        return part;
    }
}
