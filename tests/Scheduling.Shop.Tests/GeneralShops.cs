namespace Replan.Scheduling.Shop.Tests;

/// <summary>
/// Random shops with shifts, setups, workers, waits and linked jobs, in whole hours.
/// </summary>
internal static class GeneralShops
{
    private static readonly string[] Machines = ["m1", "m2", "m3"];
    private static readonly string[] Families = ["a", "b", "c"];
    private static readonly string[] Weekdays = ["mon", "tue", "wed", "thu", "fri"];

    /// <summary>
    /// Time 0 is the midnight that begins a Thursday. Any two shifts share six hours.
    /// </summary>
    public static ShopProblem Random(int seed, int jobs, int operations, bool hasShifts = true)
    {
        var rng = new Rng(seed);
        var problem = new ShopProblem(Machines, [.. Enumerable.Range(1, jobs).Select(NewJob)])
        {
            Calendar = new PlanCalendar("2027-01-07", TimeUnit.Hour),
            Holidays = hasShifts && rng.Chance(0.2) ? [24] : null,
            Setups = NewSetups(),
            MachineDetails = Array.ConvertAll(Machines, NewMachine),
            Workers = [NewWorker("ann", "x", "y"), NewWorker("bob", "x")],
        };
        return (ShopProblem)Shops.Open(problem).Problem;

        T? Sometimes<T>(double chance, T value) => rng.Chance(chance) ? value : default;

        double? Number(double chance, int most) => Sometimes<double?>(chance, rng.Between(1, most));

        string Family() => Families[rng.Next(Families.Length)];

        Shift[]? NewShifts() => Sometimes<Shift[]>(
            hasShifts ? 0.7 : 0,
            [new(Weekdays, $"{rng.Between(6, 9):00}:00", $"{rng.Between(15, 18)}:00")]);

        SetupTimes NewSetups() => new()
        {
            ByFamily = Families.ToDictionary(family => family, _ => (double)rng.Next(4)),
            BySequence = new Dictionary<string, IReadOnlyDictionary<string, double>>
            {
                [Family()] = Families.ToDictionary(family => family, _ => (double)rng.Next(7)),
            },
        };

        ShopMachine NewMachine(string id) => new(id)
        {
            Shifts = NewShifts(),
            Setups = Sometimes(0.3, NewSetups()),
            Family = Sometimes(0.3, Family()),
            Overtime = Sometimes<TimeRange[]>(hasShifts ? 0.2 : 0, [new(15, 22)]),
        };

        ShopWorker NewWorker(string id, params string[] skills) =>
            new(id) { Skills = skills, Shifts = NewShifts() };

        Job NewJob(int number) =>
            new($"j{number}", [.. Enumerable.Range(1, operations).Select(New)])
            {
                Ordered = rng.Chance(0.8),
                Release = Number(0.3, 12),
                Due = Number(0.8, 40),
                Weight = Number(0.5, 3),
                Quantity = Number(0.5, 2),
                After = Sometimes<string[]>(number > 1 ? 0.2 : 0, [$"j{1 + rng.Next(number - 1)}"]),
            };

        Operation New(int number)
        {
            var times = Enumerable.Range(0, rng.Between(1, 2))
                .Select(_ => Machines[rng.Next(Machines.Length)])
                .Distinct()
                .ToDictionary(machine => machine, _ => (double)rng.Between(1, 2));
            var byWorker = new Dictionary<string, IReadOnlyDictionary<string, double>>
            {
                [times.Keys.First()] = new Dictionary<string, double> { ["bob"] = 1 },
            };
            return new Operation($"o{number}", times)
            {
                Setup = Number(0.6, 2),
                Family = Sometimes(0.7, Family()),
                Pausable = rng.Chance(0.5),
                Wait = Number(0.3, 5),
                Skill = Sometimes(0.5, rng.Chance(0.5) ? "x" : "y"),
                WorkerTimes = Sometimes(0.2, byWorker),
            };
        }
    }

    /// <summary>Only what a disjunctive graph can express.</summary>
    public static ShopProblem RoundTheClock(int seed, int jobs, int operations)
    {
        var problem = Random(seed, jobs, operations, hasShifts: false);
        return problem with
        {
            Jobs = [.. problem.Jobs.Select(job => job with { Ordered = true, After = null })],
        };
    }
}
