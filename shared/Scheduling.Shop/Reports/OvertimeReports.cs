namespace Replan.Scheduling.Shop;

/// <summary>How a report of overtime adds to the hours of a machine or a worker.</summary>
internal static class OvertimeReports
{
    /// <summary>Overtime that ended longer ago is let go, so that age costs nothing.</summary>
    private const int DaysKept = 366;

    public static ShopProblem Apply(
        ShopProblem problem, Report report, Fields fields, Situation situation)
    {
        var resources = problem.Resources;
        string[] ids = [.. resources.Machines.Keys, .. resources.Workers.Keys];
        var resource = resources.Find(fields["resource"].Reference("resource", ids));
        var from = fields.Optional("from")?.Time(0, ShopReader.LatestTime) ?? report.At;
        var until = fields["until"].Time(0, ShopReader.LatestTime);
        if (until <= from) fields["until"].Fault("must be after the overtime begins");
        if (resource is null) return problem;
        if (resource.Shifts is null && resource.Holidays is null && problem.Holidays is null)
        {
            fields["resource"].Fault($"{resource.Id} has no shifts, so it works at any time");
        }

        var kept = DaysKept * problem.Calendar?.PeriodsPerDay;
        var earlier = resource.Overtime?.Where(range => !(range.To < situation.Now - kept)) ?? [];
        var hours = WorkingTime.Of(earlier.Append(new TimeRange(from, until)));
        return With(problem, resource with { Overtime = hours.Ranges });
    }

    private static ShopProblem With(ShopProblem problem, ShopResource changed)
    {
        if (changed is ShopWorker worker)
        {
            var workers = problem.Workers?.Select(one => one.Id == worker.Id ? worker : one);
            return problem with { Workers = workers?.ToList() };
        }

        var machines = problem.Machines
            .Select(id => id == changed.Id ? (ShopMachine)changed : problem.Resources.Machines[id]);
        return problem with { MachineDetails = ShopMachine.WithDetails(machines) };
    }
}
