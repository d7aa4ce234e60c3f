using Replan.Scheduling;
using Replan.Scheduling.Machines;

namespace Replan.Benchmarks;

/// <summary>Made-up mills with shifts, scarce crews and due dates, in minutes.</summary>
internal static class ShiftMills
{
    private const int Families = 15;
    private const int MinutesPerDay = 1440;

    private static readonly string[] WorkingWeek = ["mon", "tue", "wed", "thu", "fri"];

    /// <summary>The machines take these in turn: one shift, two shifts, and none.</summary>
    private static readonly Shift[]?[] Patterns =
        [[new(WorkingWeek, "06:00", "14:00")], [new(WorkingWeek, "06:00", "22:00")], null];

    /// <summary>A thousand jobs keep twelve machines busy for about a month.</summary>
    public static MachinesProblem Month(int jobs, int machines, int seed)
    {
        var rng = new Rng(seed);
        int[] sizes = [.. Enumerable.Range(0, jobs).Select(_ => rng.Between(40, 400))];
        Job[] orders = [.. Enumerable.Range(1, jobs).Select(NewJob)];
        return new MachinesProblem(orders, [.. Enumerable.Range(0, machines).Select(NewMachine)])
        {
            Calendar = new PlanCalendar("2027-03-15", TimeUnit.Minute, "Europe/Rome"),
            Holidays = [14 * MinutesPerDay],
            Splitting = true,
            MinPart = 0.2,
            SetupCrews = 3,
            CrewShifts =
            [
                new CrewShift(WorkingWeek, "06:00", "22:00"),
                new CrewShift(WorkingDays.Weekdays, "00:00", "24:00") { Crews = 1 },
            ],
            Families = [.. Enumerable.Range(0, Families).Select(family => $"f{family}")],
            FirstSetups = [.. Enumerable.Repeat(40.0, Families)],
            Setups = [.. Enumerable.Range(0, Families).Select(SetupsAfter)],
        };

        Job NewJob(int number) => new($"j{number}")
        {
            Family = $"f{rng.Next(Families)}",
            Pausable = rng.Chance(0.6),
            Due = rng.Between(2 * MinutesPerDay, 25 * MinutesPerDay),
            Weight = rng.Between(1, 5),
        };

        Machine NewMachine(int m)
        {
            var times = sizes.Select(double? (size, job) => job % machines == m || rng.Chance(0.8)
                ? Math.Round(size * (0.8 + (0.4 * rng.NextDouble())))
                : null);
            return new Machine($"m{m + 1}", [.. times]) { Shifts = Patterns[m % Patterns.Length] };
        }

        double[] SetupsAfter(int before) =>
        [
            .. Enumerable.Range(0, Families)
                .Select(next => next == before ? 10.0 : rng.Between(30, 90)),
        ];
    }
}
