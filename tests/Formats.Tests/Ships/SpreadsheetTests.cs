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

    [Fact]
    public void Parts_budgets_and_splits_are_read_from_their_tables()
    {
        var problem = (ShipsProblem)Import(WithSeals, SupplyFiles()).Problem;
        var part = Assert.Single(problem.Parts ?? []);
        Assert.Equal(("Seals", 6, 250), (part.Id, part.Stock, part.Cost));
        Assert.Equal(new Delivery("d1", 8, 12), Assert.Single(part.Deliveries));
        Assert.Equal(new MaintenanceBudget("FY27", 0, 52, 9e6, "North"), problem.Budgets?.Single());

        var refit = problem.Maintenance[0];
        Assert.Equal(new SplitTerms(5000, MinPart: 1, MaxPause: 2), refit.Split);
        Assert.Equal(2, refit.Modes[0].Consumes?["Seals"]);
        Assert.Equal(["Dock", "Fitters"], refit.Modes[0].Uses.Keys);

        static string WithSeals(string text) =>
            text.Replace("Dock,Fitters", "Dock,Fitters,Seals").Replace("14,1,14", "14,1,14,2");
    }

    [Theory]
    [InlineData("Seals,2027", "Seels,2027", "deliveries.csv, row 2", "no part")]
    [InlineData("Refit,5000", "Refti,5000", "splits.csv, row 2", "no maintenance")]
    [InlineData("5000,2", "5000,999", "splits.csv, row 2", "ways to split")]
    public void A_fault_in_those_tables_is_traced_to_its_row(
        string text, string edited, string place, string cause)
    {
        var files = SupplyFiles(content => content.Replace(text, edited));
        var fault = Assert.Single(Scenarios.FaultsOf(() => Import(more: files)));
        Assert.Contains(place, fault.Path);
        Assert.Contains(cause, fault.Message);
    }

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

    private static InputFile[] SupplyFiles(Func<string, string>? edit = null)
    {
        (string Name, string Text)[] files =
        [
            ("parts.csv", "Part,In stock,Price\nSeals,6,250"),
            ("deliveries.csv", "Part,Arrives,Quantity\nSeals,2027-03-01,12"),
            ("budgets.csv", "Budget,From,To,Amount,Squadron\n"
                + "FY27,2027-01-04,2028-01-02,9000000,North"),
            ("splits.csv", "Maintenance,Split cost,Longest pause\nRefit,5000,2"),
        ];
        return [.. files.Select(file => Edited(file.Name, file.Text, edit))];
    }

    private static InputFile Edited(string name, string text, Func<string, string>? edit) =>
        InputFile.FromText(name, edit?.Invoke(text) ?? text);

    private static Scenario Import(Func<string, string>? edit = null, InputFile[]? more = null)
    {
        var sample = Directory.GetFiles(Checkout.Sample("ships-spreadsheets")).Order()
            .Select(path => Edited(Path.GetFileName(path), File.ReadAllText(path), edit));
        return Importer.Import([.. sample, .. more ?? []]).Scenario;
    }
}
