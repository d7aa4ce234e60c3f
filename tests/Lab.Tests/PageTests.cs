using System.Xml.Linq;

namespace Replan.Lab.Tests;

public sealed class PageTests
{
    private static XElement PageOf(Bench bench)
    {
        var report = bench.Run();
        Assert.Equal(
            bench.Problems.Count, Json.ToElement(report).GetProperty("problems").GetArrayLength());
        var html = BenchPage.Write(report);
        Assert.DoesNotMatch("NaN|Infinity|∞|http|src=|href=", html);
        return XElement.Parse(html["<!doctype html>".Length..]);
    }

    [Fact]
    public void Names_and_reasons_stay_text()
    {
        var page =
            PageOf(
                BenchTests.Of("default,picky") with
                {
                    Problems = [ToyKind.Problem(name: "<script>\"&\u0001🚢")],
                });
        Assert.Empty(page.Descendants("script"));
        Assert.Equal("<script>\"& 🚢", page.Descendants("h2").Single().Value);
        Assert.Contains("is too <high>", page.Value);
        Assert.DoesNotMatch("[<>&]", page.Descendants("style").Single().Value);
    }

    [Theory]
    [InlineData("default,seeded,flaky", "cost", 100, 1, 2)]
    [InlineData("default,seeded", "cost", 0, 1, 2)]
    [InlineData("front,ends,picky", "cost,lateness,profit", 100, 4, 8)]
    [InlineData("default", "cost,lateness", 100, 2, 2)]
    [InlineData("cheat,picky", "cost,lateness", 100, 0, 0)]
    public void There_is_a_line_for_each_method_that_half_of_the_time_has_a_plan(
        string methods, string objectives, double floor, int plots, int lines)
    {
        var page =
            PageOf(
                BenchTests.Of(methods, objectives.Split(',')) with
                {
                    Problems = [ToyKind.Problem(floor)],
                });
        Assert.Equal(plots, page.Descendants("svg").Count());
        Assert.Equal(lines, page.Descendants("path")
            .Count(path => path.Attribute("class")!.Value.Contains("median")));
    }
}
