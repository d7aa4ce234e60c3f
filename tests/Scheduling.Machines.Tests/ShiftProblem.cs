namespace Replan.Scheduling.Machines.Tests;

/// <summary>
/// A made-up problem in whole hours with daily shifts, and its own hour-by-hour account of who is
/// at work, by which every plan of whole jobs can be tried.
/// </summary>
internal sealed class ShiftProblem
{
    private const int Holiday = 1;
    private const int LastHour = 1000;

    private readonly (int From, int Length)?[] _machineShifts;
    private readonly (int From, int Length)[] _crewShifts;

    private ShiftProblem(MachinesProblem plain, Rng rng, bool hasShifts)
    {
        _machineShifts =
        [
            .. plain.Machines.Select((int, int)? (_) =>
                hasShifts && rng.Chance(0.85) ? (rng.Between(4, 8), rng.Between(10, 22)) : null),
        ];
        _crewShifts = hasShifts && rng.Chance(0.6) ? [(6, 12), (rng.Between(8, 16), 9)] : [];
        Problem = plain with
        {
            Calendar = new PlanCalendar("2027-01-04", TimeUnit.Hour),
            Holidays = hasShifts && rng.Chance(0.4) ? [Holiday * 24] : null,
            Jobs = [.. plain.Jobs.Select(WithTerms)],
            Machines = [.. plain.Machines.Zip(_machineShifts, WithShift)],
            CrewShifts = _crewShifts.Length > 0 ? [.. _crewShifts.Select(OneCrew)] : null,
        };

        Job WithTerms(Job job) => job with
        {
            Pausable = rng.Chance(0.6),
            Due = rng.Chance(0.85) ? rng.Between(-5, hasShifts ? 60 : 30) : null,
            Weight = rng.Between(1, 5),
        };
    }

    public MachinesProblem Problem { get; }

    public static ShiftProblem Random(int seed, int jobs, int machines, bool hasShifts = true)
    {
        var rng = new Rng(seed, 7);
        int? crews = rng.Chance(0.7) ? rng.Between(1, 2) : null;
        var plain = Problems.Random(seed, jobs, machines, crews, splitting: false);
        return new ShiftProblem(plain, rng, hasShifts);
    }

    /// <summary>
    /// The objectives of each order of the jobs on each choice of machines, with every setup and
    /// part as early as it fits. No optimum is missed so.
    /// </summary>
    public List<(double Makespan, double Tardiness)> EveryPlan()
    {
        var plans = new List<(double, double)>();
        Extend([]);
        return plans;

        void Extend(List<Placed> placed)
        {
            if (placed.Count == Problem.Jobs.Count)
            {
                plans.Add((placed.Max(part => part.End), placed.Sum(TardinessOf)));
            }

            var left = Enumerable.Range(0, Problem.Jobs.Count).Except(placed.Select(p => p.Job));
            foreach (var job in left)
            {
                for (var machine = 0; machine < Problem.Machines.Count; machine++)
                {
                    if (Place(placed, machine, job) is { } part) Extend([.. placed, part]);
                }
            }
        }
    }

    private static Shift Daily((int From, int Length) hours) => new(
        WorkingDays.Weekdays, $"{hours.From:00}:00", $"{(hours.From + hours.Length) % 24:00}:00");

    private static Machine WithShift(Machine machine, (int, int)? hours) =>
        machine with { Shifts = hours is { } given ? [Daily(given)] : null };

    private static CrewShift OneCrew((int, int) hours)
    {
        var shift = Daily(hours);
        return new CrewShift(shift.Days, shift.From, shift.To) { Crews = 1 };
    }

    private static int? FirstFit(int from, int length, Func<int, bool> isFree)
    {
        var run = 0;
        for (var hour = from; hour < LastHour; hour++)
        {
            if (run == length) return hour - length;
            run = isFree(hour) ? run + 1 : 0;
        }

        return null;
    }

    private double TardinessOf(Placed part) => Problem.Jobs[part.Job] is { Due: { } due } job
        ? (job.Weight ?? 1) * Math.Max(0, part.End - due)
        : 0;

    private Placed? Place(List<Placed> placed, int m, int job)
    {
        var machine = Problem.Machines[m];
        if (machine.Times[job] is not { } time) return null;
        var before = placed.LastOrDefault(part => part.Machine == m);
        var setup = (int)(before is null ? machine.FirstSetups! : machine.Setups![before.Job])[job];
        if (FirstFit(before?.End ?? 0, setup, HasCrew) is not { } setupStart) return null;
        var end = setupStart + setup;
        var stretch = Problem.Jobs[job].Pausable == true ? 1 : (int)time;
        for (var done = 0; done < time; done += stretch)
        {
            if (FirstFit(end, stretch, hour => IsOpen(m, hour)) is not { } start) return null;
            end = start + stretch;
        }

        return new Placed(m, job, setupStart, setupStart + setup, end);

        bool HasCrew(int hour) => IsOpen(m, hour)
            && placed.Count(part => part.SetupStart <= hour && hour < part.SetupEnd) < Crews(hour);
    }

    private bool IsOpen(int machine, int hour) => IsOn(_machineShifts[machine] ?? (0, 24), hour);

    private int Crews(int hour) => _crewShifts.Length == 0
        ? Problem.CrewCount
        : Math.Min(Problem.CrewCount, _crewShifts.Count(shift => IsOn(shift, hour)));

    private bool IsOn((int From, int Length) shift, int hour)
    {
        var sinceShiftOfDayBeforeFirst = hour - shift.From + 24;
        var day = (sinceShiftOfDayBeforeFirst / 24) - 1;
        var isOff = Problem.Holidays is not null && day == Holiday;
        return sinceShiftOfDayBeforeFirst % 24 < shift.Length && !isOff;
    }

    private sealed record Placed(int Machine, int Job, int SetupStart, int SetupEnd, int End);
}
