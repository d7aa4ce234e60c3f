namespace Replan.Reliability.Tests;

public sealed class HistoryImportTests
{
    private const string Jobs = """
        Van,Date,Work done,Mileage (km),Cost
        Van 1,2026-01-01,Brakes,1000,100
        Van 1,2026-01-11,Brake failure,2000,300
        Van 1,2026-01-31,Brake replacement,5000,120
        Van 2,2026-01-06,Brakes,400,110
        Van 2,2026-02-10,Oil change,3900,50
        """;

    [Theory]
    [InlineData("Age,Failed,Entry\n10,1,2\n20.5,0,")]
    [InlineData("Entry age;Lifetime;Censored\n2;10;no\n0;20,5;yes")]
    [InlineData("Age,Status,Entry\n10,F,2\n20.5,suspended,0")]
    [InlineData("Age (weeks),Failed,Entry (days)\n10,TRUE,14\n20.5,FALSE,0")]
    public void A_table_of_lives_is_read_in_its_usual_forms(string table) =>
        Assert.Equal([new(10, true, 2), new(20.5, false)], Read(table).Groups.Single().Lives);

    [Fact]
    public void A_table_of_lives_is_split_by_class_and_service_unless_it_is_pooled()
    {
        const string Table =
            "Class,Part,Age (miles),Failed,Count\nVan,Belt,10,1,3\nBus,Belt,20,0,1";

        var pooled = Read(Table, new FitOptions { Pool = true, By = "km" }).Groups.Single();

        Assert.Equal(["Van", "Bus"], Read(Table).Groups.Select(group => group.Class));
        Assert.Equal("miles", Read(Table).Groups[0].Unit);
        Assert.Equal(16.09344, pooled.Lives[0].Age, 1e-9);
        Assert.Equal(3, pooled.Lives[0].Count);
    }

    [Theory]
    [InlineData("Age,Failed\n-1,0", "row 2, column \"Age\": must be from 0")]
    [InlineData("Age,Failed\n0,1", "row 2, column \"Age\": must be above 0")]
    [InlineData("Age,Failed\nold,1\n3,1", "row 2, column \"Age\": \"old\" is not a number")]
    [InlineData("Age,Failed\n5,maybe", "row 2, column \"Failed\": must be one of")]
    [InlineData("Age,Failed\n5,1\n6,", "row 3, column \"Failed\": is empty")]
    [InlineData("Age,Failed,Entry\n5,1,6", "row 2, column \"Entry\": must be from 0 to")]
    [InlineData("Age,Failed,Count\n5,1,1.5", "row 2, column \"Count\": must be a whole number")]
    [InlineData("Age,Failed", "has no lives and no jobs")]
    [InlineData("Colour,Size\nred,3", "is no table of lives or a service history")]
    [InlineData("Van,Service,Date\nA,Oil,soon\nA,Oil,2026-01-01", "row 2, column \"Date\"")]
    public void A_fault_names_its_cell(string table, string fault) =>
        Assert.Contains(fault, Assert.Throws<BadInputException>(() => Read(table)).Message);

    [Fact]
    public void Each_job_ends_a_life_and_the_last_lives_run_to_the_end_of_the_history()
    {
        var history = Read(Jobs);
        var brakes = history.Groups.Single(group => group.Service == "Brakes");

        Assert.Equal([new(10, true), new(20, false), new(10, false), new(35, false)], brakes.Lives);
        Assert.Equal(110, brakes.PlannedCost);
        Assert.Equal(300, brakes.RepairCost);
        Assert.Contains(history.Notes, note => note.Contains("from 2026-01-01 to 2026-02-10"));
    }

    [Fact]
    public void By_distance_the_last_life_goes_on_at_the_vehicles_mean_use() => Assert.Equal(
        [1000, 3000, 1333, 3500],
        Read(Jobs, new FitOptions { By = "km" }).Groups[0].Lives.Select(it => Math.Round(it.Age)));

    [Fact]
    public void A_job_before_the_records_are_complete_makes_a_late_entry()
    {
        var span = new FitOptions { From = "2026-01-21", Until = "2026-02-05" };

        Assert.Equal(
            [new(20, false, Entry: 10), new(5, false), new(30, false, Entry: 15)],
            Read(Jobs, span).Groups.Single().Lives);
    }

    [Fact]
    public void A_list_of_vehicles_gives_first_lives_and_ends_those_of_a_sold_one()
    {
        const string Vehicles =
            "Van,In service,Sold\nVan 2,2026-01-02,\nVan 3,2026-01-03,2026-01-10";
        InputFile[] files =
            [InputFile.FromText("a.csv", Jobs), InputFile.FromText("b.csv", Vehicles)];

        var brakes = HistoryImporter.Import(files).Groups.Single(it => it.Service == "Brakes");

        Assert.Equal([10, 20, 10, 4, 35, 7], brakes.Lives.Select(life => life.Age));
    }

    [Fact]
    public void A_mistyped_reading_is_left_out_and_mentioned()
    {
        const string Table =
            "Van,Day,Service,Km\nA,0,Oil,100\nA,10,Oil,9200\nA,20,Oil,300\nA,30,Oil,400";

        var history = Read(Table, new FitOptions { By = "km" });

        Assert.Equal([100, 100, 100], history.Groups[0].Lives.Select(life => life.Age));
        Assert.Contains(history.Notes, note => note.Contains("backwards: 1."));
    }

    [Fact]
    public void The_sample_gives_back_the_life_and_the_delay_that_it_was_drawn_from()
    {
        var options = new FitOptions { By = "miles", FailureCost = 400 };
        var files = Directory.GetFiles(Checkout.Sample("vans-history")).Select(InputFile.Load);

        var result = HistoryFit.Of(HistoryImporter.Import([.. files], options), options);

        Assert.Equal(
            [FitVerdict.Recommended, FitVerdict.DoesNotPay, FitVerdict.TooFewFailures],
            result.Groups.Select(group => group.Verdict));
        var brakes = result.Groups[0].Life!;
        Assert.InRange(3, brakes.ShapeRange.Low, brakes.ShapeRange.High!.Value);
        Assert.InRange(26_000, brakes.ScaleRange.Low, brakes.ScaleRange.High!.Value);
        Assert.Equal(1.25, result.Durations[1].Ratio, 0.05);
    }

    [Fact]
    public void A_part_that_wears_is_not_left_to_fail_on_the_strength_of_repair_costs_alone()
    {
        var files = Directory.GetFiles(Checkout.Sample("vans-history")).Select(InputFile.Load);
        var history = HistoryImporter.Import([.. files]);

        var unpriced = HistoryFit.Of(history).Groups[0];
        var free = HistoryFit.Of(history, new FitOptions { FailureCost = 0 }).Groups[0];

        Assert.Equal(FitVerdict.NeedsCosts, unpriced.Verdict);
        Assert.Equal(FitVerdict.DoesNotPay, free.Verdict);
    }

    private static MaintenanceHistory Read(string table, FitOptions? options = null) =>
        HistoryImporter.Import([InputFile.FromText("data.csv", table)], options);
}
