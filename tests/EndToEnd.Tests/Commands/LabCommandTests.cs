using Replan.Scheduling;

namespace Replan.EndToEnd.Tests;

/// <summary>
/// <c>bench</c> and <c>tune</c>, and the file that passes from them to <c>solve</c>.
/// </summary>
public sealed class LabCommandTests : IDisposable
{
    private static readonly string[] Briefly = ["--work", "5", "--threads", "1"];

    private readonly Scratch _folder = new();

    [Fact]
    public async Task A_tuning_file_is_raced_and_solved_with_and_is_refused_for_another_kind()
    {
        var routes = Checkout.Sample("routes-100.json");
        var tuned = _folder.PathOf("tuned.json");
        var page = _folder.PathOf("a.html");
        await RunAsync(
            "tune",
            routes,
            "--only",
            "hot",
            "--set",
            "removed=3",
            "--trials",
            "3",
            "--fresh-seeds",
            "2",
            "--out",
            tuned);
        var hot = Json.Parse(File.ReadAllText(tuned)).At("parameters.hot").Text();

        var plan = await PlanAsync("--tuning", tuned);
        Assert.Equal(await PlanAsync("--set", "removed=3", "--set", $"hot={hot}"), plan);
        Assert.NotEqual(await PlanAsync(), plan);

        Assert.Contains(
            "2/2",
            await RunAsync(
                "bench", routes, "--methods", $"sa,{tuned}", "--seeds", "2", "--out", page));
        Assert.Contains("<svg", File.ReadAllText(page));

        var (code, _, errors) = await Child.ReplanAsync(
            "solve", Checkout.Sample("shop-demo.json"), "--tuning", tuned);
        Assert.Equal(2, code);
        Assert.Contains("was made for the kind routes", errors);

        async Task<string> PlanAsync(params string[] flags) =>
            Json.Parse(await RunAsync(["solve", routes, "--json", .. flags]))
                .At("plans.0.assignments")
                .GetRawText();
    }

    public void Dispose() => _folder.Dispose();

    private static async Task<string> RunAsync(params string[] arguments)
    {
        var (code, output, errors) = await Child.ReplanAsync([.. arguments, .. Briefly]);
        Assert.True(code == 0, errors);
        return output;
    }
}
