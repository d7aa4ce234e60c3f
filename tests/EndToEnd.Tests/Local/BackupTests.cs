namespace Replan.EndToEnd.Tests;

public sealed class BackupTests : IDisposable
{
    private readonly Scratch _folder = new();

    [Fact]
    public async Task A_backup_of_a_running_system_restores_to_one_that_goes_on_where_it_was()
    {
        var file = _folder.PathOf("backup.zip");
        var first = _folder.PathOf("first");
        var second = _folder.PathOf("second");
        string id;
        string plan;
        Api planner;
        await using (var up = await Up.StartAsync(first))
        {
            id = await up.Api.PlanAsync(Fleets.Of(5, "tab\there, \\N and ünïcode"));
            planner = await up.Api.WithRoleAsync("planner");
            plan =
                (await up.Api.PlanCoveringAsync(
                    id, await planner.ReportAsync(id, Fleets.Breakdown("r1", van: 1)))).Text;
            Assert.Equal(
                $"Saved 1 schedules to {file}.\n",
                (await Child.ReplanAsync("backup", file, "--data", first)).Output);
        }

        var overwriting = await Child.ReplanAsync("restore", file, "--data", first);
        Assert.Equal(
            (1, true), (overwriting.Code, overwriting.Errors.Contains("already holds work")));
        var damaged = _folder.PathOf("damaged.zip");
        await File.WriteAllBytesAsync(damaged, (await File.ReadAllBytesAsync(file))[..^100]);
        Assert.Equal(2, (await Child.ReplanAsync("restore", damaged, "--data", second)).Code);
        Assert.Equal(
            "Restored 1 schedules.\n",
            (await Child.ReplanAsync("restore", file, "--data", second)).Output);

        await using var restored = await Up.StartAsync(second);
        var api = restored.Api.As(planner.Key);
        Assert.Equal(plan, (await api.GetAsync($"plans/{id}")).Text);
        Assert.Equal(3,
            (await api.PlanCoveringAsync(
                id,
                await api.ReportAsync(id, Fleets.Breakdown("r2", van: 2))))["revision"].GetInt32());
        Assert.True((await api.GetAsync($"schedules/{id}/audit"))["valid"].GetBoolean());
    }

    public void Dispose() => _folder.Dispose();
}
