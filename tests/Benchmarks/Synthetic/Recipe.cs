using System.Globalization;
using Replan.Scheduling;

namespace Replan.Benchmarks;

/// <summary>
/// What a synthetic problem is made from, such as "machines 50 --seed 3 --crews 1". The same words
/// always give the same problem.
/// </summary>
internal sealed class Recipe
{
    public const string Usage =
        "fleet|generators|routes|week|shop|machines SIZE [--seed N] [--resources N] "
        + "[--room FACTOR] [--crews N] [--setups LEAST..MOST]";

    private static readonly string[] Flags =
        ["--seed", "--resources", "--room", "--crews", "--setups"];

    private readonly string _name;
    private readonly string _kind;
    private readonly Dictionary<string, string> _flags;

    /// <exception cref="BadInputException">The words do not follow <see cref="Usage"/>.</exception>
    public Recipe(string[] words)
    {
        _name = string.Join(' ', words);
        if (words.Length < 2 || words.Length % 2 != 0) throw Misread();
        _kind = words[0];
        Size = (int)ToNumber(words[1]);
        _flags = words[2..].Chunk(2).ToDictionary(pair => pair[0], pair => pair[1]);
        if (_flags.Keys.Except(Flags).Any()) throw Misread();
    }

    /// <summary>Vehicles, units, jobs or, in a shop, operations.</summary>
    public int Size { get; }

    /// <summary>Workshops, teams or machines; null leaves the number to the kind.</summary>
    public int? Resources => (int?)Number("--resources");

    /// <summary>A fleet's team-days as a multiple of those that its work needs.</summary>
    public double Room => Number("--room") ?? 1.35;

    public int SetupCrews => (int?)Number("--crews") ?? 3;

    /// <summary>A machine's setup as a share of the time of the job that it prepares.</summary>
    public (double Least, double Most) SetupShare =>
        _flags.GetValueOrDefault("--setups", "0.1..0.2").Split("..") is [var least, var most]
            ? (ToNumber(least), ToNumber(most))
            : throw Misread();

    public string ToDocument()
    {
        var rng = new Rng((int?)Number("--seed") ?? 1);
        var problem = _kind switch
        {
            "fleet" => SyntheticFleet.Make(this, rng),
            "generators" => SyntheticGenerators.Make(this, rng),
            "routes" => SyntheticRoutes.Make(this, rng),
            "shop" => SyntheticShop.Make(this, rng),
            "week" => SyntheticWeek.Make(this, rng),
            "machines" => SyntheticMachines.Make(this, rng),
            _ => throw Misread(),
        };
        return Json.ToElement(problem).GetRawText();
    }

    public override string ToString() => $"synthetic {_name}";

    private double? Number(string flag) =>
        _flags.TryGetValue(flag, out var text) ? ToNumber(text) : null;

    private double ToNumber(string text) =>
        double.TryParse(text, CultureInfo.InvariantCulture, out var number)
            ? number
            : throw Misread();

    private BadInputException Misread() => new(_name, $"must read {Usage}");
}
