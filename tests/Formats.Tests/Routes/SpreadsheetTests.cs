using Replan.Scheduling;
using Replan.Scheduling.Routes;

namespace Replan.Formats.Tests.Routes;

public sealed class SpreadsheetTests
{
    private const string Teams = "Team,Base,Shift start,Shift end\nt1,Depot,0,480";
    private const string Jobs = "Job,Location,Duration\nj1,Mill,30";

    private static readonly Importer Importer = new(new KindRegistry(new RoutesKind()));

    [Fact]
    public void The_sample_sheets_give_a_plan()
    {
        var files = Directory.GetFiles(Checkout.Sample("routes-spreadsheets"))
            .Select(InputFile.Load).ToList();

        var result = Importer.Import(files).Scenario.Solve();

        Assert.Equal(SolveStatus.Optimal, result.Status);
        Assert.Equal("Hills", result.Row("WO-105").Resource);
    }

    [Fact]
    public void Matrices_stand_in_for_coordinates()
    {
        var result = Import(
            ("teams", Teams), ("jobs", Jobs), ("distances", "From,Mill,Depot\nDepot,7,\nMill,,8"),
            ("times", "From,Depot,Mill\nDepot,0,12\nMill,14,0")).Solve();

        Assert.Equal((15, 12), (result.Plan().Objectives["cost"], result.Row("j1").Start));
    }

    [Fact]
    public void A_job_may_carry_its_own_coordinates()
    {
        var scenario = Import(
            ("teams", Teams),
            ("jobs", "Job,Duration,Lat,Lon\nj1,30,38.1,13.1"),
            ("sites", "Site,Lat,Lon\nDepot,38,13"));

        Assert.Equal("j1", scenario.Solve().Row("j1").Asset);
    }

    [Fact]
    public void A_misspelt_location_is_traced_to_its_cell()
    {
        var fault = Assert.Single(Scenarios.FaultsOf(
            () =>
                Import(
                    ("teams", Teams),
                    ("jobs", Jobs),
                    ("sites", "Site,Lat,Lon\nDepot,38,13\nMills,38.1,13"))));

        Assert.Equal("jobs.csv, row 2, column \"Location\"", fault.Path);
        Assert.Contains("did you mean \"Mills\"", fault.Message);
    }

    private static Scenario Import(params (string Name, string Text)[] files) =>
        Importer.Import(
            [.. files.Select(file => InputFile.FromText($"{file.Name}.csv", file.Text))]).Scenario;
}
