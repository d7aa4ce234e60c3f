namespace Replan.Cli;

/// <summary>The flags that describe one run of any method.</summary>
internal sealed class RunFlags
{
    private readonly Option<double?> _seconds = new("--seconds")
    {
        Description = "The time for a whole solve; 5 by default",
        HelpName = "S",
    };
    private readonly Option<double?> _work = new("--work")
    {
        Description = "Search effort in place of time, for a repeatable result",
        HelpName = "N",
    };
    private readonly Option<int?> _seed =
        new("--seed") { Description = "The (first) seed; 1 by default", HelpName = "N" };
    private readonly Option<int?> _threads =
        new("--threads") { Description = "Every core by default", HelpName = "N" };
    private readonly Option<string> _objectives = new("--objectives")
    {
        Description = "One gives a plan, several a Pareto front",
        HelpName = "a,b",
    };

    public RunFlags(Command command)
    {
        foreach (var option in (Option[])[_seconds, _work, _seed, _threads, _objectives])
        {
            command.Add(option);
        }
    }

    public SolveOptions Read(ParseResult given) => new()
    {
        Seconds = given.GetValue(_seconds),
        Work = given.GetValue(_work),
        Seed = given.GetValue(_seed),
        Threads = given.GetValue(_threads),
        Objectives = given.GetValue(_objectives)?.Split(',', StringSplitOptions.TrimEntries),
    };
}
