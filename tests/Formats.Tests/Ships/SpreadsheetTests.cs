using Replan.Scheduling;
using Replan.Scheduling.Ships;

namespace Replan.Formats.Tests.Ships;

public class SpreadsheetTests
{
    private static readonly Importer Importer = new(new KindRegistry(new ShipsKind()));

    [Fact]
    public void The_sample_imports_and_solves()
    {
        var scenario = Import();
        var problem = (ShipsProblem)scenario.Problem;
        Assert.Equal((104, true, 0.8), (problem.Horizon, problem.Repeat, problem.ReadinessTarget));
        Assert.Equal(
            new Ship("Petrel", "Inshore", "North", FirstStep: 1, Start: 8), problem.Ships[2]);
        Assert.Equal(
            new ShipDemand("Summer patrol", 26, 30, 5, null), Assert.Single(problem.Demands));
        Assert.Equal(24, problem.Maintenance[0].Modes[1].Uses["Fitters"]);
        Assert.True(scenario.Solve().KeepsEveryRule);
    }

    [Fact]
    public void The_template_imports_and_solves() =>
        Assert.True(
            Importer.Import([new InputFile("ships.xlsx",
                Templates.Workbook("ships"))]).Scenario.Solve().KeepsEveryRule);

    [Theory]
    [InlineData(
        "Petrel,Inshore,North,2", "Petrel,Inshore,North,3", "ships.csv, row 4", "from 1 to 2")]
    [InlineData(
        "Inshore,2,Docking", "Inshore,1,Docking", "cycles.csv, row 6", "already has this step")]
    [InlineData("Inshore,2,Docking", "Inshore,2,Dockng", "cycles.csv, row 6", "no maintenance")]
    [InlineData("Tern,Inshore,South", "Tern,Inshore,West", "ships.csv, row 6", "no squadron")]
    public void A_fault_is_traced_to_its_row(string text, string edited, string place, string cause)
    {
        var fault = Assert.Single(
            Scenarios.FaultsOf(() => Import(content => content.Replace(text, edited))));
        Assert.Contains(place, fault.Path);
        Assert.Contains(cause, fault.Message);
    }

    private static Scenario Import(Func<string, string>? edit = null) => Importer.Import(
    [
        .. Directory.GetFiles(Checkout.Sample("ships-spreadsheets")).Order()
            .Select(
                path =>
                    InputFile.FromText(
                        Path.GetFileName(path), (edit ?? (text => text))(File.ReadAllText(path)))),
    ]).Scenario;
}
