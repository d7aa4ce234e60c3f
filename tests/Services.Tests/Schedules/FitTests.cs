namespace Replan.Services.Tests;

public sealed class FitTests(RunningSystem system)
{
    private Api Api => system.Admin;

    [Fact]
    public async Task A_schedules_breakdowns_give_an_interval_that_becomes_ordinary_reports()
    {
        var id = await Fleets.WithWornBrakesAsync(Api);

        var fit = (await Api.GetAsync($"schedules/{id}/fit?failureCost=2000")).Expect(200);

        Assert.Equal(["brakes", "oil"], fit["groups"].Each("service"));
        Assert.Equal(["recommended", "too-few-failures"], fit["groups"].Each("verdict"));
        Assert.Equal(8, fit["groups.0.failures"].GetInt32());
        Assert.Equal(8, fit["groups.0.lateEntries"].GetInt32());
        var interval = Math.Round(fit["groups.0.recommendation.interval"].GetDouble());
        var life = fit["groups.0.life"];
        var choice = new
        {
            Service = "brakes",
            Unit = "days",
            Shape = life.At("shape"),
            Scale = life.At("scale"),
            Interval = interval,
        };

        var written = (await Api.PostAsync($"schedules/{id}/fit/reports", choice)).Expect(200);
        await Api.ReportAsync(id, written["reports"].GetRawText());

        var after = await Api.GetAsync($"schedules/{id}/fit?failureCost=2000");
        Assert.Equal(interval, after["groups.0.currentInterval"].GetDouble());
        Assert.Equal(life.GetRawText(), after["groups.0.life"].GetRawText());
    }

    [Fact]
    public async Task A_duration_counts_only_where_its_start_was_reported()
    {
        var id = await Api.PlanAsync(Fleets.Of(2));
        var agenda = await Api.GetAsync($"schedules/{id}/agenda");
        var rows = agenda["items"].EnumerateArray().ToList();
        var start = rows[0].At("start").GetInt32();
        var planned = rows[0].At("end").GetInt32() - start;
        var task = rows[0].At("task").Text();
        var other = rows.First(row => row.At("asset").Text() != rows[0].At("asset").Text());
        var end = start + (2 * planned);
        await Api.ReportAsync(id, new { Id = "s", Type = "started", At = start, Task = task });
        await Api.ReportAsync(id, Fleets.Completion("c", task, end));
        await Api.ReportAsync(id, Fleets.Completion("o", other.At("task").Text(), end));
        await Api.SettleAsync(id);

        var all = (await Api.GetAsync($"schedules/{id}/fit")).Expect(200)["durations.0"];

        Assert.Equal(1, all.At("count").GetInt32());
        Assert.Equal(2, all.At("ratio").GetDouble(), 1e-9);
    }

    [Fact]
    public async Task An_upload_is_fitted_and_its_faults_are_placed()
    {
        const string Lives = "Age,Failed\n50,1\n70,1\n80,1\n90,0\n95,1\n110,1\n";

        var fit = (await Api.PostAsync("fit?cost=1&failureCost=4", Lives)).Expect(200);
        var refused = await Api.PostAsync("fit", "Age,Failed\n50,1\n-70,1\n");

        Assert.Equal(fit["groups.0.life.shape"].GetDouble(), fit["shape"].GetDouble());
        Assert.Equal(5, fit["groups.0.costs.failure"].GetDouble());
        Assert.Equal("body, row 3, column \"Age\"", refused.Expect(422)["errors.0.path"].Text());
        Assert.Equal("by", (await Api.PostAsync("fit?by=ages", Lives))["errors.0.path"].Text());
        Assert.Equal(404, (await Api.GetAsync($"schedules/{Guid.NewGuid()}/fit")).Status);
    }

    [Fact]
    public async Task The_command_fits_a_schedule_and_sends_what_is_accepted()
    {
        var id = await Fleets.WithWornBrakesAsync(Api);

        var run = await Child.ReplanAsync(
            "fit", id, "--failure-cost", "2000", "--accept", "brakes",
            "--url", $"{Api.Address}", "--key", $"{Api.Key}");

        Assert.True(run.Code == 0, run.Errors);
        Assert.Contains("brakes: Service it every", run.Output);
        Assert.Contains("Recorded 8 reports", run.Errors);
    }
}
