using Replan.Scheduling;
using Replan.Scheduling.Shop;

namespace Replan.Formats.Tests.Shop;

public sealed class SpreadsheetTests
{
    private static readonly Importer Importer = new(new KindRegistry(new ShopKind()));

    [Fact]
    public void The_sample_spreadsheets_hold_the_demo()
    {
        var imported =
            Importer.Import(
                [.. Directory.GetFiles(Checkout.Sample("shop-spreadsheets")).Order()
                    .Select(InputFile.Load)]);
        Assert.Equal(
            Json.ToElement(new ShopKind().OpenSample("shop-demo.json").Problem).ToString(),
            Json.ToElement(imported.Scenario.Problem).ToString());
    }

    [Fact]
    public void The_template_imports_and_solves() =>
        Assert.Equal(0, Importer.Import(
            [new InputFile("shop.xlsx", Templates.Workbook("shop"))]).Scenario.Solve()
                .Plan().Objectives["weightedTardiness"]);

    [Fact]
    public void Numbered_operations_are_sorted_and_repeated_ones_are_alternatives()
    {
        var imported =
            Import(
                "Work order;Op;Work centre;Run time (h);Any order\nA;100;m1;1\nA;20;m1, "
                + "m2;0,5\nA;20;m3;2\nB;x;m2;1;yes");
        Assert.Equal("m1:30|m2:30|m3:120 m1:60 / *m2:60", TextFormatTests.Describe(imported));
    }

    [Theory]
    [InlineData(
        "A,cut,Saw,1\nA,cut,Saw,2", "Machine\nSaw", "row 3", "already has a time on \"Saw\"")]
    [InlineData("A,cut,Sav,1", "Machine\nSaw", "row 2", "did you mean \"Saw\"")]
    [InlineData("A,cut,Saw,-1", "Machine\nSaw", "row 2", "-1")]
    [InlineData("A,cut,Saw,1", "Job,Due,Weight\nB,5,1", "row 2", "has no row in Operations")]
    public void A_fault_names_its_row(string operations, string other, string row, string cause)
    {
        var fault = Assert.Single(
            Scenarios.FaultsOf(() => Import($"Job,Operation,Machine,Time\n{operations}", other)));
        Assert.Contains(row, fault.Path);
        Assert.Contains(cause, fault.Message);
    }

    [Theory, InlineData("soon"), InlineData("")]
    public void An_unreadable_time_is_one_fault(string time)
    {
        var faults = Scenarios.FaultsOf(
            () => Import($"Job,Operation,Machine,Time\nA,cut,saw,{time}\nA,turn,lathe,5"));
        Assert.EndsWith("row 2, column \"Time\"", Assert.Single(faults).Path);
    }

    private static Imported Import(params string[] files) =>
        Importer.Import(
            [.. files.Select((text, index) => InputFile.FromText($"upload{index}.csv", text))]);
}
