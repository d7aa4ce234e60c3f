using System.Text.Json.Nodes;
using Replan.Scheduling;

namespace Replan.EndToEnd.Tests;

/// <summary>The commands that need no server.</summary>
public sealed class FileCommandTests : IDisposable
{
    private readonly Scratch _folder = new();

    [Fact]
    public async Task A_plan_is_solved_checked_and_replanned_twice_from_files()
    {
        var problem = _folder.Write("vans.json", Fleets.Of(8));
        var first = _folder.PathOf("first.json");
        var second = _folder.PathOf("second.json");
        var printed = await RunAsync(
            0,
            "solve",
            problem,
            "--work",
            "20",
            "--json",
            "--out",
            first,
            "--out",
            _folder.PathOf("plan.html"));
        Assert.Equal(File.ReadAllText(first), printed);
        Assert.Contains("<svg", File.ReadAllText(_folder.PathOf("plan.html")));
        Assert.Contains("keeps every rule", await RunAsync(0, "check", problem, first));

        var reports = WriteReports(Fleets.Breakdown("r1", van: 3));
        Assert.Contains("breakdown van-3/brakes (report r1)",
            await RunAsync(
                0,
                "solve",
                problem,
                "--from",
                first,
                "--reports",
                reports,
                "--work",
                "20",
                "--out",
                second));
        await RunAsync(0, "check", problem, second, "--reports", reports, "--from", first);
        await RunAsync(3, "check", problem, first, "--reports", reports);
        reports = WriteReports(Fleets.Breakdown("r1", van: 3), Fleets.Clock("r2", 2));
        Assert.Contains(
            "Nothing moved",
            await RunAsync(
                0, "solve", problem, "--from", second, "--reports", reports, "--work", "20"));
    }

    [Fact]
    public async Task Vroom_s_output_is_printed_and_an_unassigned_job_is_no_failure()
    {
        var problem = _folder.Write("in.json", """
            {"vehicles": [{"id": 1, "start_index": 0}], "matrix": [[0, 60], [60, 0]],
             "jobs": [{"id": 5, "location_index": 1}, {"id": 6, "location_index": 1, "skills": [2]}]}
            """);
        var file = _folder.PathOf("plan.vroom");

        var printed = await RunAsync(0, "solve", problem, "--work", "5", "--vroom", "--out", file);

        Assert.Equal(File.ReadAllText(file), printed);
        Assert.Equal(6, (int?)JsonNode.Parse(printed)?["unassigned"]?[0]?["id"]);
        await RunAsync(2, "solve", _folder.Write("vans.json", Fleets.Of(2)), "--vroom");
    }

    [Fact]
    public async Task Check_names_what_a_hand_has_broken()
    {
        var problem = _folder.Write("vans.json", Fleets.Of(2));
        var result = JsonNode.Parse(await RunAsync(0, "solve", problem, "--work", "5", "--json"));
        result?["plans"]?[0]?["assignments"]?.AsArray().RemoveAt(0);
        Assert.Contains(
            "is missing from the plan",
            await RunAsync(3, "check", problem, _folder.Write("edited.json", $"{result}")));
    }

    [Fact]
    public async Task An_impossible_problem_ends_with_3_and_its_reasons()
    {
        var result = Json.Parse(
            await RunAsync(
                3,
                "solve",
                Checkout.Sample("generators-21-impossible.json"),
                "--work",
                "20",
                "--json"));
        Assert.Equal("infeasible", result.At("status").Text());
        Assert.NotEmpty(result.At("reasons.0").Text());
    }

    [Fact]
    public async Task A_template_converts_to_a_problem_and_is_never_overwritten()
    {
        var workbook = _folder.PathOf("fleet.xlsx");
        await RunAsync(0, "template", "fleet", "--out", workbook);
        Assert.Equal("fleet", Json.Parse(await RunAsync(0, "convert", workbook)).At("kind").Text());
        await RunAsync(2, "template", "fleet", "--out", workbook);
    }

    [Theory]
    [InlineData("solve", "replan solve --help")]
    [InlineData("solve nowhere.json", "nowhere.json: there is no such file")]
    [InlineData("solve # --secnds 3", "--secnds: is not an option")]
    [InlineData("solve # --seconds -1", "seconds: must be above 0")]
    [InlineData("solve # --method magic", "has no method \"magic\"")]
    [InlineData("solve # --out #", "would overwrite the input")]
    [InlineData("solve # --out nowhere/plan.json", "there is no folder")]
    [InlineData("check # #", "holds no plan")]
    [InlineData("audit #", "is not the heading of an audit bundle")]
    public async Task Bad_usage_ends_with_2_and_says_why(string line, string cause)
    {
        var (code, output, errors) = await Child.ReplanAsync(
            [.. line.Split(' ')
                .Select(word => word == "#" ? _folder.Write("vans.json", Fleets.Of(1)) : word)]);
        Assert.Equal((2, ""), (code, output));
        Assert.Contains(cause, errors);
    }

    public void Dispose() => _folder.Dispose();

    private static async Task<string> RunAsync(int expected, params string[] arguments)
    {
        var (code, output, errors) = await Child.ReplanAsync(arguments);
        Assert.True(code == expected, $"{code}: {errors}{output}");
        return output;
    }

    private string WriteReports(params object[] reports) =>
        _folder.Write("reports.json", JsonSerializer.Serialize(reports, Json.Options));
}
