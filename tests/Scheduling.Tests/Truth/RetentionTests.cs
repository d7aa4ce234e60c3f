using System.Text.Json.Nodes;
using static Replan.Scheduling.Tests.Small;

namespace Replan.Scheduling.Tests;

public sealed class RetentionTests
{
    [Theory, InlineData("shop"), InlineData("machines"), InlineData("routes"),
        InlineData("generators"), InlineData("fleet")]
    public void Completed_work_and_past_outages_leave_in_time_and_unreported_work_stays(string kind)
    {
        var opening = Story.Of(kind, seed: 1).Moments[0];
        var asset = opening.Rows.First(row => kind != "fleet" || !opening.MatesOf(row).Any());
        var finished = opening.Rows
            .Where(row => kind == "shop" ? row.Asset == asset.Asset : row.Task == asset.Task)
            .GroupBy(
                row => row.Task, (task, parts) => (Task: task, End: parts.Max(part => part.End)))
            .ToList();
        var done = finished.Aggregate(
            opening, (moment, work) => moment.Told("completed", work.End, work.Task));
        var resource = opening.Scenario.Outline.Resources[^1].Id;
        done = done.Then("resource-down", done.Now, new { resource, until = done.Now + 1 });
        var days = opening.Scenario.Problem.Calendar?.PeriodsPerDay ?? 0;

        var soon = done.Then("clock", Math.Ceiling(done.Now + (20 * days)));
        var late = soon.Then("clock", Math.Ceiling(done.Now + (400 * days)));

        var tasks = finished.Select(work => work.Task).ToList();
        Assert.Subset(soon.Rows.Select(row => row.Task).ToHashSet(), tasks.ToHashSet());
        Assert.Equal(tasks.Order(),
            soon.Rows.Select(row => row.Task)
                .Except(late.Plan.Assignments.Select(row => row.Task))
                .Order());
        Assert.StartsWith("done, and no longer part of the open problem",
            late.Plan.Changes.First(change => change.Task == tasks[0]).Cause);
        Assert.Empty(late.Scenario.Situation.Completions);
        Assert.Equal(
            (1, 0), (soon.Scenario.Situation.Outages.Count, late.Scenario.Situation.Outages.Count));
        var written = Json.ToElement(late.Scenario.Problem);
        Assert.Equal(
            written.GetRawText(), Json.ToElement(late.Scenario.Kind.Read(written)).GetRawText());
    }

    [Fact]
    public void Without_a_calendar_a_shop_keeps_its_latest_completions_and_outages()
    {
        var scenario = ThreeJobs().Scenario;
        for (var job = 0; job < 1100; job++)
        {
            var operations = JsonNode.Parse("""[{"id": "o", "times": {"m": 1}}]""");
            scenario = scenario
                .Apply(
                    Json.ToElement(
                        new
                        {
                            id = $"a{job}",
                            type = "task-added",
                            at = job,
                            task = new { id = $"j{job}", operations },
                        }))
                .Apply(
                    Json.ToElement(
                        new
                        {
                            id = $"d{job}",
                            type = "resource-down",
                            at = job,
                            resource = "m",
                            until = job + 0.5,
                        }))
                .Apply(
                    Json.ToElement(new
                    {
                        id = $"c{job}",
                        type = "completed",
                        at = job
                        + 1,
                        task = $"j{job}/o"
                    }));
        }

        Assert.Equal(
            (3 + 1000, 200), (scenario.Outline.Tasks.Count, scenario.Situation.Outages.Count));
    }
}
