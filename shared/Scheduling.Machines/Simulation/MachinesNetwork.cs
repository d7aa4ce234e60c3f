using Replan.Scheduling.Simulation;

namespace Replan.Scheduling.Machines;

/// <summary>A machines plan for the simulator: work that overruns, machines that fail.</summary>
internal sealed class MachinesNetwork : PlanNetwork
{
    private readonly Brief<MachinesProblem> _brief;
    private readonly List<Activity> _setups = [];

    public MachinesNetwork(Brief<MachinesProblem> brief, Plan plan)
        : base(brief)
    {
        _brief = brief;
        var parts = new MachinesLookup(brief.Problem).WithSetups(plan.Assignments);
        foreach (var queue in parts.GroupBy(part => part.Row.Resource))
        {
            var hours = WithoutOutages(WorkingTime.Always, queue.Key);
            Activity? previous = null;
            foreach (var (row, setup) in queue) previous = AddPart(row, setup, hours, previous);
        }

        Share(_setups, units: _ => 1, capacity: _ => brief.Problem.CrewCount);
        AddFinish(MachinesChecker.Makespan);
        Assumptions.Add(
            "A setup starts as soon as its machine and a crew are free, even ahead of the plan, "
            + "unless its job is pinned. After a breakdown, a part carries on where it stopped.");
    }

    protected override string WhatBreaks => "each machine at work";

    protected override Problem WithMargins(Margins margins) => _brief.Problem;

    private Activity AddPart(Assignment row, double setup, WorkingTime hours, Activity? previous)
    {
        var isDone = row.State == WorkState.Done;
        var setupEnd = Math.Min(row.Start, row.BeginsAt + setup);
        if (setupEnd > row.BeginsAt)
        {
            var settingUp = Add(new Activity(row.Task, row.BeginsAt, setupEnd)
            {
                NotBefore = _brief.Now,
                Hours = hours,
                MustFit = true,
                IsDone = isDone,
            });
            settingUp.Follow(previous);
            _setups.Add(settingUp);
            previous = settingUp;
        }

        var making = Add(new Activity(row.Task, row.Start, row.End)
        {
            NotBefore = EarliestStart(row, release: 0),
            Hours = hours,
            MustFit = true,
            IsDone = isDone,
            SuffersBreakdowns = true,
        });
        making.Follow(previous);
        return making;
    }
}
