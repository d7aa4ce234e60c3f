using System.Text.RegularExpressions;

namespace Replan.EndToEnd.Tests;

/// <summary>
/// Follows docs/tutorial.md as a reader would: saves each table, runs each command in a shell, and
/// looks for each quoted line in what the command before it printed.
/// </summary>
public sealed partial class TutorialTests : IAsyncDisposable
{
    private readonly Scratch _folder = new();
    private readonly Dictionary<string, string> _environment = [];
    private Up? _system;

    [Fact]
    public async Task Every_command_of_the_tutorial_prints_what_the_tutorial_says()
    {
        var page = await File.ReadAllTextAsync(Path.Combine(Checkout.Root, "docs", "tutorial.md"));
        var printed = "";
        foreach (Match block in FencedBlock().Matches(page))
        {
            var text = block.Groups["text"].Value;
            switch (block.Groups["language"].Value)
            {
                case "csv":
                    _folder.Write(
                        FileName().Matches(page[..block.Index])[^1].Groups[1].Value, text);
                    break;
                case "sh" when text.Trim() == "./replan up":
                    await StartSystemAsync();
                    break;
                case "sh":
                    printed = await RunAsync(text);
                    KeepScheduleId(printed);
                    break;
                default:
                    var quoted = text.Split('\n', StringSplitOptions.RemoveEmptyEntries);
                    Assert.All(quoted, line => Assert.Contains(Squeezed(line), Squeezed(printed)));
                    break;
            }
        }

        Assert.True(File.Exists(_folder.PathOf("plan.xlsx")));
        Assert.True(File.Exists(_folder.PathOf("history.jsonl")));
    }

    public async ValueTask DisposeAsync()
    {
        if (_system is not null) await _system.DisposeAsync();
        _folder.Dispose();
    }

    private static string Squeezed(string text) => Spaces().Replace(text, " ");

    private async Task StartSystemAsync()
    {
        _environment["REPLAN_DATA"] = _folder.PathOf("data");
        _system = await Up.StartAsync(_environment["REPLAN_DATA"]);
    }

    private void KeepScheduleId(string printed)
    {
        var id = ScheduleId().Match(printed);
        if (id.Success) _environment["SCHEDULE"] = id.Groups[1].Value;
    }

    /// <summary>The built command stands in for the script that would build it.</summary>
    private async Task<string> RunAsync(string commands)
    {
        _environment["FOLDER"] = _folder.Path;
        _environment["COMMAND"] = Child.AssemblyOf("Cli");
        var script = "cd \"$FOLDER\"\n" + commands.Replace("./replan", "dotnet \"$COMMAND\"");
        await using var shell = new Child(["bash", "-euc", script], _environment);
        var code = await shell.ExitAsync();
        Assert.True(code == 0, $"{commands} ended with {code}: {shell.Errors}");
        return shell.Errors + shell.Output;
    }

    [GeneratedRegex(@"```(?<language>\w+)\n(?<text>.*?)```", RegexOptions.Singleline)]
    private static partial Regex FencedBlock();

    [GeneratedRegex(@"Save this as `([^`]+)`")]
    private static partial Regex FileName();

    [GeneratedRegex("Schedule ([0-9a-f-]{36})")]
    private static partial Regex ScheduleId();

    [GeneratedRegex(" +")]
    private static partial Regex Spaces();
}
