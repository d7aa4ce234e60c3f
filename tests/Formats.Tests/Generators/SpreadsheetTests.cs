using Replan.Scheduling;
using Replan.Scheduling.Generators;

namespace Replan.Formats.Tests.Generators;

public sealed class SpreadsheetTests
{
    private const string TwoUnits = "Unit,Capacity,Duration,Crew\na,100,2,5\nb,80,,\n";
    private const string ThreeWeeks = "Week,Demand\n0,50\n1,60\n2,70\n";

    private static readonly Importer Importer = new(new KindRegistry(new GeneratorsKind()));

    [Fact]
    public void The_sample_spreadsheets_are_the_demo()
    {
        var files = Directory.GetFiles(Checkout.Sample("generators-spreadsheets"))
            .Select(InputFile.Load).ToList();
        var demo = new GeneratorsKind().OpenSample("generators-demo.json");
        Assert.Equal(Json.ToElement(demo.Problem).GetRawText(), Importer.Import(files).Document());
    }

    [Fact]
    public void The_template_imports_and_has_a_plan()
    {
        var scenario = Importer.Import(
            [new InputFile("template.xlsx", Templates.Workbook("generators"))]).Scenario;
        var problem = (GeneratorsProblem)scenario.Problem;
        Assert.Equal(
            [350, 350, 350, 350, 350, 320, 320, 350], problem.Units[^1].Capacity.ToArray(8));
        Assert.Equal([20, 20, 20, 12, 20], problem.Crew.ToArray(5));
        Assert.Equal([10, 10, 10], problem.Units[1].Crew!);
        Assert.Equal(SolveStatus.Optimal, scenario.Solve().Status);
    }

    [Fact]
    public void Daily_demand_gives_each_week_its_peak()
    {
        var imported = Import(
            TwoUnits, "Date,Load\n2027-01-12,70\n2027-01-04,50\n2027-01-06,65\n2027-01-01,99\n");
        Assert.Equal([65, 70], ((GeneratorsProblem)imported.Scenario.Problem).Demand);
        Assert.Contains(imported.Notes, note => note.Contains("peak"));
    }

    [Theory]
    [InlineData(TwoUnits, "Week,Demand\n2,50\n3,60\n", "demand.csv, row 2", "periods count from 0")]
    [InlineData(
        TwoUnits,
        "Week,Demand\n0,50\n2,60\n",
        "demand.csv, row 3",
        "period 1 (2027-01-11) without a demand")]
    [InlineData(TwoUnits, "Week,Demand\n0,50\n1,60\n1,60\n", "demand.csv, row 4", "given twice")]
    [InlineData(TwoUnits, "Week,Demand\n0,50\n1,-6\n", "demand.csv, row 3", "at least 0")]
    [InlineData(
        "Unit,Capacity,Duration,Crew\na,100,3,5 5\n",
        ThreeWeeks,
        "units.csv, row 2",
        "crew lists 2")]
    [InlineData(TwoUnits + "a,20,1,1\n", ThreeWeeks, "units.csv, row 4", "used twice")]
    public void A_fault_names_its_file_and_row(
        string units, string demand, string place, string message)
    {
        var fault = Assert.Single(Scenarios.FaultsOf(() => Import(units, demand)));
        Assert.StartsWith(place, fault.Path);
        Assert.Contains(message, fault.Message);
    }

    private static Imported Import(string units, string demand) => Importer.Import(
    [
        InputFile.FromText("units.csv", units),
        InputFile.FromText("demand.csv", demand),
        InputFile.FromText("settings.csv", "Setting,Value\nStart,2027-01-04\nCrew,10\n"),
    ]);
}
