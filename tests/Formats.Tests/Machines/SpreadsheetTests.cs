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
    public void Shifts_holidays_and_due_dates_go_to_their_machines_crews_and_orders()
    {
        var problem = Import(
            InputFile.FromText(
                "a.csv", "Order,Loom,Run time,Due,Pausable\nA,L1,10,2027-01-05,yes\nA,L2,10,,"),
            InputFile.FromText(
                "b.csv",
                "Loom,Days,From,To,Crews\n,Mon-Fri,6:00,14:00,\nl2,,22:00,06:00,\nCrews,Sat,8:00,"
                + "12:00,2"),
            InputFile.FromText("c.csv", "Holiday,Loom\n2027-01-06,\n2027-01-07,L1"),
            InputFile.FromText("d.csv", "Setting,Value\nStart,2027-01-04"));

        Assert.Equal((2 * 1440, true), (problem.Jobs[0].Due, problem.Jobs[0].Pausable));
        Assert.Equal(["06:00", "22:00"], problem.Machines.Select(each => each.Shifts![0].From));
        Assert.Equal(("sat", 2), (problem.CrewShifts![0].Days[0], problem.CrewShifts[0].Crews));
        Assert.Equal([2 * 1440], problem.Holidays!);
        Assert.Equal([3 * 1440], problem.Machines[0].Holidays!);
    }

    [Fact]
    public void Shifts_need_a_start_date()
    {
        var fault = Assert.Single(Scenarios.FaultsOf(() => Import(
            InputFile.FromText("orders.csv", Orders),
            InputFile.FromText("shifts.csv", "Shift start,Shift end\n06:00,14:00"))));

        Assert.Equal("shifts.csv, row 2", fault.Path);
        Assert.Contains("--start", fault.Message);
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
