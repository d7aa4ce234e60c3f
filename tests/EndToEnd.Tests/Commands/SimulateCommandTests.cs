using System.Xml.Linq;
using Replan.Scheduling;

namespace Replan.EndToEnd.Tests;

public sealed class SimulateCommandTests : IDisposable
{
    private readonly Scratch _folder = new();

    [Fact]
    public async Task A_plan_is_made_for_a_chance_and_its_file_simulates_to_the_same_answer()
    {
        var problem = _folder.Write("van.json", Fleets.OnItsDeadline.Replace("van-1", "<van>"));
        var plan = _folder.PathOf("plan.json");
        var picture = _folder.PathOf("risk.svg");

        var made = await RunAsync(
            0, problem, "--chance", "0.9", "--work", "60", "-o", plan, "--json");
        var read = await RunAsync(0, problem, "--from", plan, "--picture", picture, "--json");

        var keepsAll = Json.Parse(read).At("keepsAll.value").GetDouble();
        Assert.InRange(keepsAll, 0.9, 1);
        Assert.Equal(keepsAll, Json.Parse(made).At("keepsAll.value").GetDouble());
        Assert.Contains("<van>/test", XDocument.Load(picture).Root?.Value);
    }

    [Fact]
    public async Task A_flag_that_would_have_no_effect_is_refused()
    {
        var problem = _folder.Write("van.json", Fleets.OnItsDeadline);

        Assert.Contains("--days: needs --year", await RunAsync(2, problem, "--days", "30"));
        Assert.Contains(
            "--spread: is for one", await RunAsync(2, problem, "--year", "--spread", "1"));
    }

    public void Dispose() => _folder.Dispose();

    private static async Task<string> RunAsync(int expected, params string[] arguments)
    {
        var (code, output, errors) = await Child.ReplanAsync(["simulate", .. arguments]);
        Assert.True(code == expected, $"Exit code {code}:\n{output}\n{errors}");
        return expected == 0 ? output : errors;
    }
}
