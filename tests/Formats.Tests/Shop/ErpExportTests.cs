using System.Text;
using Replan.Scheduling;
using Replan.Scheduling.Kinds;
using Replan.Scheduling.Shop;

namespace Replan.Formats.Tests.Shop;

public sealed class ErpExportTests
{
    private const string Start = "Setting,Value\nStart,2027-01-04";
    private const string TwoJobs = "Job,Operation,Machine,Time,Family,Skill,Worker\n"
        + "A,cut,Saw,10,steel,sawing,\nA,cut,Saw,8,,,Bob\nB,cut,Lathe,5,brass,,";

    private const string Workers = "Worker,Skills\nAnn,\"sawing, turning\"\nBob,";

    [Fact]
    public void An_order_takes_its_setup_and_a_time_for_each_piece_that_is_left()
    {
        var imported = Import("""
            Order;Op;Work centre;Order qty;Setup (min);Cycle time (s);Move time;Qty done;After
            100;10;Saw;40;15;30;20;10;
            100;20;Lathe;40;0;90;0;0;
            200;10;Saw;2;5;60;0;0;100, 99
            """);

        var rows = imported.Scenario.Solve().Plan().Assignments;

        Assert.Equal([(0, 30), (50, 110), (110, 117)], rows.Select(row => (row.Start, row.End)));
        Assert.Contains(imported.Notes, note => note.Contains("no job \"99\""));
    }

    [Theory, InlineData(null, 3), InlineData("Time per piece", 120)]
    public void A_plain_time_is_for_the_whole_quantity_unless_it_is_mapped(string? meant, int end)
    {
        var map = meant is null ? null : new Dictionary<string, string> { ["Run time"] = meant };
        var file = InputFile.FromText("orders.csv", "Order,Op,Machine,Run time,Qty\nA,1,Saw,3,40");

        var imported = new Importer(AllKinds.Registry).Import([file], new() { Columns = map });

        Assert.Equal(end, imported.Scenario.Solve().Row("A/1").End);
        Assert.Equal(meant is null, imported.Notes.Any(note => note.Contains("whole quantity")));
    }

    [Theory]
    [InlineData("Time per piece (h)", 1200), InlineData("Run time (min/pc)", 20)]
    [InlineData("Hours per unit", 1200), InlineData("Run time (h)", 120)]
    public void A_header_says_whether_a_time_is_for_one_piece(string header, int end)
    {
        var scenario = Import($"Job,Op,Machine,Qty,{header}\nA,1,Saw,10,2").Scenario;

        Assert.Equal(end, scenario.Solve().Row("A/1").End);
    }

    [Fact]
    public void Workers_come_with_their_skills_and_their_own_times()
    {
        var problem = ProblemOf(TwoJobs, Workers);

        Assert.Equal(["sawing", "turning"], problem.Workers![0].Skills!);
        var cut = problem.Jobs[0].Operations[0];
        Assert.Equal(("sawing", 10), (cut.Skill, cut.Times["Saw"]));
        Assert.Equal(8, cut.WorkerTimes!["Saw"]["Bob"]);
    }

    [Fact]
    public void Families_and_skills_that_no_table_explains_are_named_and_left_out()
    {
        var imported = Import(TwoJobs);

        var cut = ((ShopProblem)imported.Scenario.Problem).Jobs[0].Operations[0];
        Assert.Equal((null, null), (cut.Family, cut.Skill));
        Assert.Contains(imported.Notes, note => note.Contains("Setups names steel, brass"));
        Assert.Contains(imported.Notes, note => note.Contains("need sawing"));
    }

    [Fact]
    public void A_machine_takes_the_shops_setups_where_it_has_no_row_of_its_own()
    {
        var problem = ProblemOf(
            TwoJobs, "From,To,Changeover,Machine\n,*,10,\nbrass,Steel,25,\n*,steel,4,Saw");

        Assert.Equal(
            """{"byFamily":{"steel":10,"brass":10},"bySequence":{"brass":{"steel":25}}}""",
            Json.ToElement(problem.Setups!).GetRawText());
        Assert.Equal(
            """{"byFamily":{"steel":4,"brass":10},"bySequence":{"brass":{"steel":25}}}""",
            Json.ToElement(Assert.Single(problem.MachineDetails!).Setups!).GetRawText());
    }

    [Fact]
    public void A_shift_that_names_nobody_is_worked_by_all_who_have_none()
    {
        var problem = ProblemOf(
            TwoJobs,
            Workers,
            Start,
            "Machine,Worker,Days,From,To\n,,Mon-Fri,08:00,16:00\nLathe,ann,,22:00,06:00",
            "Holiday,Worker\n2027-01-05,\n2027-01-06,Bob");

        Assert.Equal(["08:00", "22:00"], problem.MachineDetails!.Select(m => m.Shifts![0].From));
        Assert.Equal(["22:00", "08:00"], problem.Workers!.Select(each => each.Shifts![0].From));
        Assert.Equal([1440], problem.Holidays!);
        Assert.Equal([2880], problem.Workers![1].Holidays!);
    }

    [Theory]
    [InlineData("Worker,From,To\nAnne,08:00,16:00", "Worker", "did you mean \"Ann\"")]
    [InlineData("Worker,From,To\nAnn,early,16:00", "From", "time of day")]
    [InlineData("To,Setup time\nsteel,-5", "Setup time", "-5")]
    [InlineData("Job,Quantity,Weight\nA,0,1", "Quantity", "more than 0")]
    public void A_fault_names_its_cell(string table, string column, string cause)
    {
        var fault = Assert.Single(Scenarios.FaultsOf(() => Import(TwoJobs, Workers, Start, table)));

        Assert.Equal($"upload3.csv, row 2, column \"{column}\"", fault.Path);
        Assert.Contains(cause, fault.Message);
    }

    [Fact]
    public void A_time_for_each_piece_needs_a_quantity()
    {
        var faults = Scenarios.FaultsOf(() => Import("Job,Op,Machine,Time per piece\nA,1,Saw,3"));

        Assert.Contains(
            "under \"Time per piece\" are for one piece", Assert.Single(faults).Message);
    }

    [Theory]
    [InlineData("csv", "Saw,Bob"), InlineData("ics", "Worker: Bob")]
    [InlineData("html", "By worker"), InlineData("html", "Saw with Bob")]
    public void Exports_name_the_worker(string format, string text)
    {
        var scenario = Import(TwoJobs, Workers, Start).Scenario;
        var plan = scenario.Solve().Plan();
        var sheet = new PlanSheet("Shop", "shop", plan, scenario.Problem.Calendar);

        var written = Encoding.UTF8.GetString(Exporter.Write(format, sheet).Bytes);

        Assert.Contains(text, written.Replace("\r\n ", ""));
    }

    private static ShopProblem ProblemOf(params string[] files) =>
        (ShopProblem)Import(files).Scenario.Problem;

    private static Imported Import(params string[] files) => new Importer(AllKinds.Registry).Import(
        [.. files.Select((text, index) => InputFile.FromText($"upload{index}.csv", text))]);
}
