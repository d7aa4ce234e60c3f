using Replan.Scheduling;
using Replan.Scheduling.Machines;

namespace Replan.Formats.Tests.Machines;

public class SpreadsheetTests
{
    private const string Orders = "Order,Loom,Run time\nA,L1,10\nB,L1,20\nB,L2,30\n";

    [Fact]
    public void The_sample_is_the_demo_mill()
    {
        var sheets = Import(
            [.. Directory.GetFiles(Checkout.Sample("machines-spreadsheets"))
                .Select(InputFile.Load)]);
        var demo = new MachinesKind().OpenSample("machines-demo.json");
        var read = Scenario.Read(demo.Kind, Json.ToElement(sheets));

        Assert.Equal(demo.Solve().Plan().Assignments, read.Solve().Plan().Assignments);
        Assert.Equal(demo.Problem.Calendar, sheets.Calendar);
    }

    [Fact]
    public void The_template_imports_with_speeds_and_the_most_particular_setups()
    {
        var problem = Import(new InputFile("mill.xlsx", Templates.Workbook("machines")));

        Assert.Equal([600, 320, null], problem.Machines[0].Times);
        Assert.Equal([45, 45], problem.Machines[0].FirstSetups!);
        Assert.Equal([[15, 90], [90, 15]], problem.Machines[0].Setups!);
        Assert.Equal([[15, 120], [90, 15]], problem.Machines[1].Setups!);
    }

    [Fact]
    public void Without_families_setups_go_from_order_to_order()
    {
        var problem = Import(Orders, "From,To,Setup time\nA,B,4\nb,a,6\n");

        Assert.Equal([[0, 4], [6, 0]], problem.Machines[0].Setups!);
    }

    [Theory]
    [InlineData(Orders, "A,B,4", "setups.csv", "no setup from order B to A on L1")]
    [InlineData(Orders, "*,*,-4", "setups.csv, row 2", "0")]
    [InlineData(Orders + "C,L2,\n", "*,*,4", "orders.csv, row 5", "give a run time")]
    [InlineData(Orders + "B,L2,31\n", "*,*,4", "orders.csv, row 5", "must agree")]
    public void A_fault_names_its_place(string orders, string setup, string place, string cause)
    {
        var fault = Assert.Single(
            Scenarios.FaultsOf(() => Import(orders, $"From,To,Setup time\n{setup}\n")));

        Assert.StartsWith(place, fault.Path);
        Assert.Contains(cause, fault.Message);
    }

    private static MachinesProblem Import(string orders, string setups) =>
        Import(InputFile.FromText("orders.csv", orders), InputFile.FromText("setups.csv", setups));

    private static MachinesProblem Import(params InputFile[] files) =>
        (MachinesProblem)new Importer(new KindRegistry(new MachinesKind()))
            .Import(files).Scenario.Problem;
}
