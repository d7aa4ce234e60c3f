namespace Replan.Scheduling.Machines;

/// <summary>
/// What can never fit a shift from now on. A setup never pauses, and neither does the work of a job
/// that does not say so.
/// </summary>
internal sealed class ShiftLimits(Brief<MachinesProblem> brief, MachinesLookup lookup)
{
    /// <summary>Enough to see each weekly shift whole, on a day when the clocks stay.</summary>
    private const int SampleDays = 22;

    /// <summary>Weekly shifts that run into each other for this long never stop.</summary>
    private const int EndlessDays = 8;

    private readonly MachinesProblem _problem = brief.Problem;
    private readonly Dictionary<string, (double Run, double Setup)> _longest =
        LongestByMachine(brief);

    /// <summary>The longest that a machine works without a break.</summary>
    public double LongestRun(string machine) => _longest[machine].Run;

    /// <summary>The longest that it does so with a crew at work.</summary>
    public double LongestSetup(string machine) => _longest[machine].Setup;

    /// <summary>The most of a whole job that one part on a machine can be.</summary>
    public double LargestShare(string machine, string job)
    {
        if (lookup.Time(machine, job) is not { } time || !HasRoomForSetup(machine, job)) return 0;
        var run = LongestRun(machine);
        var fitsWhole = time <= run + Tolerances.Rounding || _problem.IsPausable(lookup.Job(job));
        return fitsWhole ? 1 : run / time;
    }

    /// <summary>Whether some machines can make a share of a job, with one part each.</summary>
    public bool CanMake(IEnumerable<string> machines, string job, double share)
    {
        var ownLimit = _problem.MinShareOf(lookup.Job(job));
        var smallest = _problem.Splitting
            ? Math.Clamp(ownLimit, MachinesSearchModel.DefaultMinShare * share, share)
            : share;
        var largestFirst = machines.Select(machine => LargestShare(machine, job))
            .Where(largest => largest >= smallest - Tolerances.Rounding)
            .OrderDescending();
        var made = 0.0;
        foreach (var (earlierParts, largest) in largestFirst.Index())
        {
            if (earlierParts > 0 && (earlierParts + 1) * smallest > share) return false;
            made += largest;
            if (made >= share - Tolerances.Rounding) return true;
        }

        return false;
    }

    /// <summary>Why no shift is long enough for a share of a job, in numbers.</summary>
    public string Explain(string job, double share)
    {
        var able = _problem.Machines.Select(machine => machine.Id)
            .Where(machine => lookup.Time(machine, job) is not null)
            .Order(IdOrder.Instance)
            .ToList();
        var best = able.MaxBy(machine => LargestShare(machine, job))!;
        if (!HasRoomForSetup(best, job))
        {
            var setup = _problem.DescribeLength(lookup.LeastSetup(best, job));
            var shared = _problem.DescribeLength(LongestSetup(best));
            return $"no shift is long enough for its setup, which takes at least {setup} on "
                + $"{best}, where the machine and a crew work together for at most {shared}";
        }

        var time = _problem.DescribeLength(share * lookup.Time(best, job) ?? 0);
        var longest = _problem.DescribeLength(LongestRun(best));
        var even = _problem.Splitting && able.Count > 1 ? ", even if it is split" : "";
        return $"no shift is long enough{even}: it takes {time} on {best}, whose longest shift is "
            + $"{longest}; make it pausable, or report overtime";
    }

    private static Dictionary<string, (double, double)> LongestByMachine(
        Brief<MachinesProblem> brief)
    {
        var problem = brief.Problem;
        var calendar = MachinesCalendar.Of(brief);
        var sampleEnd = brief.Now + (SampleDays * calendar.Day);
        var overtimeEnd = problem.Machines.SelectMany(machine => machine.Overtime ?? [])
            .Select(hours => hours.To + (SampleDays * calendar.Day))
            .Concat((problem.CrewOvertime ?? []).Select(hours => hours.To + calendar.Day))
            .Append(sampleEnd)
            .Max();

        // Holidays come to an end, so an ordinary week counts even if the next weeks have none.
        var ordinary = new MachinesCalendar(problem with
        {
            Holidays = null,
            CrewHolidays = null,
            Machines = [.. problem.Machines.Select(machine => machine with { Holidays = null })],
        });
        var inOrdinaryWeeks = Longest(ordinary, sampleEnd, EndlessDays * calendar.Day);
        var asAnnounced = Longest(calendar, overtimeEnd, double.PositiveInfinity);
        return problem.Machines.Zip(inOrdinaryWeeks, asAnnounced).ToDictionary(
            each => each.First.Id,
            each => (
                Math.Max(each.Second.Run, each.Third.Run),
                Math.Max(each.Second.Setup, each.Third.Setup)));

        IEnumerable<(double Run, double Setup)> Longest(
            MachinesCalendar source, double until, double endless)
        {
            var ahead = WorkingTime.Of([new TimeRange(brief.Now, until)]);
            var staffed = source.CrewsOnShift(brief.Now, until).Staffed;
            return
                from machine in problem.Machines
                let hours = source.HoursOf(machine.Id, brief.Now, until).Intersect(ahead)
                select (LongestOf(hours), LongestOf(hours.Intersect(staffed)));

            double LongestOf(WorkingTime hours) =>
                hours.LongestRange >= endless ? double.PositiveInfinity : hours.LongestRange;
        }
    }

    /// <summary>A job that has begun on a machine may carry on there without a setup.</summary>
    private bool HasRoomForSetup(string machine, string job)
    {
        var room = LongestSetup(machine) + Tolerances.Rounding;
        return lookup.Setup(machine, null, job) <= room
            || lookup.LeastSetup(machine, job) <= room
            || brief.Progress.RowsOf(job).Any(row => row.Resource == machine);
    }
}
