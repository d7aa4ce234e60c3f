using Replan.Lab;

namespace Replan.Cli;

/// <summary>The flags that say who races, for how long, and against what.</summary>
internal sealed class BenchFlags
{
    private readonly Option<string[]> _methods = new("--methods", "--method")
    {
        Description =
            "Methods or tuning files, each with any budget and parameters of its own; every method "
            + "by default",
        HelpName = "default@1s,ga@10s,population=50",
    };
    private readonly Option<int?> _seeds =
        Flag<int?>("--seeds", "N", $"Runs of each method; {Bench.DefaultSeeds} by default");
    private readonly Option<string[]> _known =
        Flag<string[]>("--known", "CSV", "Best known values; may be repeated");
    private readonly Option<double?> _target =
        Flag<double?>(
            "--target",
            "PERCENT",
            $"How near the best known is on target; {Bench.DefaultTarget} by default");
    private readonly RunFlags _run;

    public BenchFlags(Command command)
    {
        _run = new RunFlags(command);
        foreach (var option in (Option[])[_methods, _seeds, _known, _target]) command.Add(option);
    }

    /// <param name="reads">Hears of each file that the flags name.</param>
    public Bench Read(ParseResult given, IReadOnlyList<NamedProblem> problems, Action<string> reads)
    {
        string Text(string path)
        {
            reads(path);
            return InputFlags.Load(path).Text;
        }

        var lists = given.GetValue(_methods) ?? [];
        return new Bench(problems)
        {
            Entrants = lists.Length == 0
                ? []
                : Entrant.ReadList(string.Join(',', lists), path => Json.Parse(Text(path), path)),
            Known =
            [
                .. (given.GetValue(_known) ?? []).SelectMany(
                    path => KnownValue.ReadTable(Text(path), path)),
            ],
            Seeds = given.GetValue(_seeds) ?? Bench.DefaultSeeds,
            Target = given.GetValue(_target) ?? Bench.DefaultTarget,
            Options = _run.Read(given),
        };
    }

    private static Option<T> Flag<T>(string name, string value, string help) =>
        new(name) { Description = help, HelpName = value };
}
