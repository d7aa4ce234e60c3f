namespace Replan.Scheduling.Machines;

/// <summary>The report that a machine, or some crews, work beyond their shifts.</summary>
internal static class OvertimeReport
{
    public static MachinesProblem Apply(MachinesProblem problem, Report report, Fields fields)
    {
        var named = fields["resource"];
        var machineIds = problem.Machines.Select(machine => machine.Id);
        var id = named.Reference("resource", [.. machineIds, MachinesProblem.CrewPool]);
        var hours = ReadHours(problem, report, fields);
        if (id == MachinesProblem.CrewPool) return AddToCrews(problem, hours, fields);
        var machine = problem.Machines.FirstOrDefault(each => each.Id == id);
        if (machine is null) return problem;
        if (!problem.Closes(machine))
        {
            named.Fault($"{id} has no shifts or holidays, so it already works round the clock");
        }

        var extended = machine with { Overtime = Appended(machine.Overtime, hours, named) };
        var machines = problem.Machines.Select(each => each.Id == id ? extended : each);
        return problem with { Machines = [.. machines] };
    }

    /// <summary>The problem without the overtime that was over before a time.</summary>
    public static MachinesProblem WithoutOld(MachinesProblem problem, double cutoff)
    {
        if (problem.CrewOvertime?.Any(hours => hours.To < cutoff) == true)
        {
            var left = problem.CrewOvertime.Where(hours => hours.To >= cutoff).ToList();
            problem = problem with { CrewOvertime = left.Count > 0 ? left : null };
        }

        if (!problem.Machines.Any(HasOld)) return problem;
        return problem with { Machines = [.. problem.Machines.Select(WithoutOldHours)] };

        bool HasOld(Machine machine) => machine.Overtime?.Any(hours => hours.To < cutoff) == true;

        Machine WithoutOldHours(Machine machine)
        {
            var left = (machine.Overtime ?? []).Where(hours => hours.To >= cutoff).ToList();
            return machine with { Overtime = left.Count > 0 ? left : null };
        }
    }

    private static TimeRange ReadHours(MachinesProblem problem, Report report, Fields fields)
    {
        var from = fields.Optional("from")?.Time(0, MachinesKind.Latest) ?? report.At;
        var until = fields["until"].Time(0, MachinesKind.Latest);
        if (until <= from)
        {
            var begins = problem.Calendar?.Describe(from) ?? $"{from:0.###}";
            fields["until"].Fault($"must be after the overtime begins, at {begins}");
        }

        return new TimeRange(from, until);
    }

    private static MachinesProblem AddToCrews(
        MachinesProblem problem, TimeRange hours, Fields fields)
    {
        var named = fields["resource"];
        if (!problem.CrewsHaveHours)
        {
            named.Fault("the crews have no shifts, so they already work whenever a machine does");
        }

        var mostCrews = problem.SetupCrews ?? MachinesReader.MostCrews;
        var overtime = new CrewOvertime(hours.From, hours.To)
        {
            Crews = fields.Optional("units")?.Whole(1, mostCrews),
        };
        return problem with { CrewOvertime = Appended(problem.CrewOvertime, overtime, named) };
    }

    private static T[] Appended<T>(IReadOnlyList<T>? overtime, T more, Field resource)
    {
        if (overtime?.Count >= HoursReader.MostOvertime)
        {
            resource.Fault($"already has {HoursReader.MostOvertime} spans of overtime");
        }

        return [.. overtime ?? [], more];
    }
}
