using Replan.Scheduling;
using Replan.Scheduling.Shop;

namespace Replan.Benchmarks;

/// <summary>
/// A month of orders for a machine shop, in minutes, across a clock change and a holiday. Seven
/// work centres run two shifts and need workers. Ovens run alone, round the clock. The machines
/// and workers grow in number with the operations.
/// </summary>
internal sealed class SyntheticShop
{
    private const int Day = 1440;
    private const int EasterMonday = 14 * Day;
    private const int Families = 8;
    private const int OperationsPerMachine = 62;
    private const int OperationsPerWorker = 50;
    private const string Oven = "oven";

    private static readonly string[] Weekdays = ["mon", "tue", "wed", "thu", "fri"];
    private static readonly Shift Early = new(Weekdays, "06:00", "14:00");
    private static readonly Shift Late = new(Weekdays, "14:00", "22:00");
    private static readonly string[] Staffed =
        ["saw", "lathe", "mill", "drill", "grinder", "press", "bench"];

    private readonly Rng _rng;
    private readonly int _machinesPerCentre;

    private SyntheticShop(Recipe recipe, Rng rng)
    {
        _rng = rng;
        var machines = recipe.Resources ?? recipe.Size / OperationsPerMachine;
        _machinesPerCentre = Math.Max(1, machines / (Staffed.Length + 1));
    }

    public static object Make(Recipe recipe, Rng rng)
    {
        var shop = new SyntheticShop(recipe, rng);
        var workers = Math.Max(Staffed.Length, recipe.Size / OperationsPerWorker);
        var staffed = Staffed.SelectMany(shop.MachinesOf).ToList();
        return new ShopProblem([.. staffed, .. shop.MachinesOf(Oven)], shop.Jobs(recipe.Size))
        {
            Name = $"{recipe}",
            Calendar = new PlanCalendar("2027-03-15", TimeUnit.Minute, "Europe/Rome"),
            Objectives = ["weightedTardiness"],
            MachineDetails = staffed.ConvertAll(id => new ShopMachine(id)
            {
                Shifts = [Early, Late],
                Holidays = [EasterMonday + (Day / 2)],
            }),
            Workers = [.. Enumerable.Range(0, workers).Select(shop.Worker)],
            Setups = shop.Setups(),
        };
    }

    private static string Family(int index) => $"f{index + 1}";

    private IEnumerable<string> MachinesOf(string centre) =>
        Enumerable.Range(1, _machinesPerCentre).Select(number => $"{centre}-{number}");

    /// <summary>Each has two skills, and one in five has a day off.</summary>
    private ShopWorker Worker(int index) => new($"w{index + 1}")
    {
        Shifts = [index % 2 == 0 ? Early : Late],
        Skills = [.. new[] { Staffed[index % Staffed.Length], _rng.OneOf(Staffed) }.Distinct()],
        Holidays = _rng.Chance(0.2) ? [(_rng.Next(25) * Day) + (Day / 2)] : null,
    };

    private SetupTimes Setups()
    {
        var families = Enumerable.Range(0, Families).Select(Family).ToList();
        return new SetupTimes
        {
            ByFamily = families.ToDictionary(family => family, _ => 30.0),
            BySequence = families.ToDictionary(from => from, ChangeoversFrom),
        };

        IReadOnlyDictionary<string, double> ChangeoversFrom(string from) => families
            .Where(to => to != from)
            .ToDictionary(to => to, _ => 5.0 * _rng.Between(3, 12));
    }

    /// <summary>One job in ten is an assembly that waits for the job before it.</summary>
    private List<Job> Jobs(int operations)
    {
        List<Job> jobs = [];
        for (var left = operations; left > 0; left -= jobs[^1].Operations.Count)
        {
            var quantity = 10 * _rng.Between(1, 10);
            var family = Family(_rng.Next(Families));
            var route = _rng.Subset([.. Staffed, Oven], Math.Min(left, _rng.Between(3, 7)));
            var awaited = jobs.Count > 0 && _rng.Chance(0.1) ? jobs[^1] : null;
            var release = awaited?.Release ?? Math.Max(0, _rng.Between(-3, 20)) * Day;
            var steps = route.Select(centre => Operation(centre, family, quantity));
            jobs.Add(new Job($"order-{jobs.Count + 1}", [.. steps])
            {
                Quantity = quantity,
                Release = release,
                Due = (awaited?.Due ?? release) + (_rng.Between(3, 9) * Day),
                Weight = _rng.OneOf(1, 1, 2, 4),
                After = awaited is null ? null : [awaited.Id],
            });
        }

        return jobs;
    }

    private Operation Operation(string centre, string family, int quantity)
    {
        if (centre == Oven)
        {
            var baking = 30.0 * _rng.Between(4, 12);
            var ovens = MachinesOf(Oven).ToDictionary(oven => oven, _ => baking);
            return new Operation(centre, ovens) { PerPiece = false, Wait = 120 };
        }

        var length = _rng.Uniform(30, 270);
        var able = _rng.Subset([.. MachinesOf(centre)], _rng.Between(2, 4));
        var times = able.ToDictionary(
            machine => machine, _ => Math.Round(length * _rng.Uniform(1, 1.25) / quantity, 1));
        return new Operation(centre, times)
        {
            Setup = 10,
            Family = family,
            Skill = centre,
            Pausable = _rng.Chance(0.5) ? true : null,
            Wait = _rng.Chance(0.3) ? 20 : null,
        };
    }
}
