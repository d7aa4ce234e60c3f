using System.Text.RegularExpressions;
using Replan.Gateway;
using Replan.Hosting;

namespace Replan.EndToEnd.Tests;

/// <summary>What can be held of the deployment files without an engine to run them.</summary>
public sealed class DeploymentTests
{
    private static readonly string Compose =
        File.ReadAllText(Path.Combine(Checkout.Root, "docker-compose.yml"));

    public static TheoryData<string> Platforms => ["docker-compose.yml", "deploy/kubernetes"];

    [Theory, MemberData(nameof(Platforms))]
    public void Every_service_is_started_and_every_setting_is_one_that_a_service_reads(
        string platform)
    {
        var text = TextUnder(platform, "*.yaml");
        Assert.Equal(Enum.GetNames<Service>().Order(), Found(text, @"Replan\.(\w+)\.dll").Order());
        Assert.Empty(Found(text, "REPLAN_([A-Z_]+)").Except([.. SettingsRead(), "PUBLISH"]));
    }

    [Fact]
    public void Compose_has_no_default_secret_and_exposes_one_port()
    {
        Assert.Equal(["?"], Found(Compose, @"\$\{\w+(?:PASSWORD|SECRET|KEY)(?!:-}):?(.)"));
        Assert.Matches(@"(?s)\n  gateway:\n(?:(?!\n  \w).)*\n    ports:", Compose);
        Assert.Single(Regex.Matches(Compose, "ports:"));
    }

    [Fact]
    public void Compose_passes_and_the_manual_explains_every_setting_of_a_service()
    {
        // The image sets the address, the broker is compose's own, and the rest belong to the
        // command.
        string[] elsewhere = ["LISTEN", "RABBITMQ_CA", "DATA", "POSTGRES_BIN", "URL"];
        Assert.Empty(
            SettingsRead().Except(Found(Compose, @"(?m)^ +REPLAN_([A-Z_]+):")).Except(elsewhere));
        Assert.Empty(
            SettingsRead().Except(Found(TextUnder("docs", "*.md"), "`(?:REPLAN_)?([A-Z_]+)`")));
    }

    [Fact]
    public void The_image_is_built_once_and_for_the_platform_that_is_asked_for()
    {
        Assert.Single(Regex.Matches(Compose, @"(?m)^ +build:"));
        Assert.Matches(@"(?s)\n  gateway:\n(?:(?!\n  \w).)*\n    build:", Compose);
        Assert.Contains("\nARG TARGETARCH\n", TextUnder("deploy/Dockerfile", ""));
        Assert.Contains(
            $"newTag: {Scheduling.Planner.EngineVersion}\n",
            TextUnder("deploy/kubernetes", "*.yaml"));
    }

    [Fact]
    public void The_notices_name_every_package_that_ships_and_the_solvers_inside_OR_Tools()
    {
        var folder = Path.Combine(
            Checkout.Root,
            "artifacts",
            "bin",
            "Cli",
            new DirectoryInfo(AppContext.BaseDirectory).Name);
        var notices = File.ReadAllText(Path.Combine(folder, "THIRD-PARTY-NOTICES.txt"));
        var shipped = Scheduling.Json
            .Parse(File.ReadAllText(Path.Combine(folder, "Replan.Cli.deps.json")))
            .At("libraries").EnumerateObject()
            .Where(library => library.Value.At("type").Text() == "package")
            .Select(library => library.Name.Replace('/', ' '))
            .ToList();

        Assert.All(shipped, package => Assert.Contains($"\n{package}: ", notices));

        // That part is written by hand, and must be checked again for each release of OR-Tools.
        var orTools = shipped.Single(
            package => package.StartsWith("Google.OrTools ", StringComparison.Ordinal));
        Assert.Contains(
            $"Inside the native libraries of {orTools[..orTools.LastIndexOf('.')]}\n", notices);
    }

    private static IEnumerable<string> SettingsRead() => Found(
            TextUnder("services", "*.cs") + TextUnder("shared/Hosting", "*.cs"),
            @"(?:Optional|Required|Count|OptionalAddress|KeyName)\(""([A-Z_]+)""")
        .Concat(Forwarding.Services.Select(service => $"{service}_URL".ToUpperInvariant()));

    private static IEnumerable<string> Found(string text, string pattern) =>
        Regex.Matches(text, pattern).Select(match => match.Groups[1].Value).Distinct();

    private static string TextUnder(string name, string pattern) =>
        Path.Combine(Checkout.Root, name) is var path && File.Exists(path)
        ? File.ReadAllText(path)
        : string.Concat(Directory.EnumerateFiles(path, pattern, SearchOption.AllDirectories)
            .Select(File.ReadAllText));
}
