using System.Text;
using Replan.Scheduling;
using Replan.Scheduling.Routes;

namespace Replan.Formats.Tests.Routes;

/// <summary>
/// Spreadsheets of several days. The plan starts on Monday 4 January, at midnight.
/// </summary>
public sealed class WeekSheetsTests
{
    private const int Day = 24 * 60;
    private const string Sites = "sites\nSite,Lat,Lon\nDepot,38,13\nMill,38.01,13";
    private const string Weekly = "teams\nTeam,Base,Days,Start,End\nt1,Depot,Mon-Fri,8:00,16:00";
    private const string OneJob = "jobs\nJob,Site,Duration\nj1,Mill,30";

    [Fact]
    public void The_sample_week_has_a_plan_over_several_days()
    {
        var files =
            Directory.GetFiles(Checkout.Sample("routes-week-spreadsheets")).Select(InputFile.Load);

        var imported = EveryKindTests.Importer.Import([.. files]);
        var result = imported.Scenario.Solve();

        Assert.DoesNotContain(imported.Notes, note => note.Contains("ignored"));
        Assert.True(result.KeepsEveryRule);
        Assert.Equal(result.Row("WO-205").Start, result.Row("WO-206").Start);
        Assert.Equal(result.Row("WO-207").Resource, result.Row("WO-208").Resource);
        Assert.StartsWith("2027-01-06", result.Calendar?.Describe(result.Row("WO-203").Start));
    }

    [Fact]
    public void A_roster_in_a_file_of_its_own_gives_dated_shifts_and_nights()
    {
        var team = Read(
            Sites,
            OneJob,
            "crews\nCrew,Base,Break,Break from,Break until\nt1,Depot,30,12:00,13:00",
            "a\nCrew,Date,Start,End\nt1,2027-01-05,08:00,16:00\nt1,2027-01-07,22:00,06:00").Teams[0];

        TimeRange?[] expected = [new(Day + 480, Day + 960), new((3 * Day) + 1320, (4 * Day) + 360)];
        Assert.Equal(expected, team.Shifts?.Select(shift => shift.Once));
        Assert.Equal([720, 780], team.Break?.Window ?? []);
    }

    [Fact]
    public void Holidays_put_weekly_work_off()
    {
        var result = Import(Sites, Weekly, OneJob, "holidays\nDate,Team\n2027-01-04\n2027-01-05,t1")
            .Scenario.Solve();

        Assert.StartsWith("2027-01-06 08:0", result.Calendar?.Describe(result.Row("j1").Start));
    }

    [Fact]
    public void Windows_come_from_columns_a_date_and_a_table()
    {
        var jobs = Read(
            Sites,
            Weekly,
            "jobs\nJob,Site,Duration,Date,Earliest,Latest,Earliest 2,Latest 2\n"
                + "j1,Mill,30,2027-01-05,9:00,10:00,14:00,\nj2,Mill,30,2027-01-06",
            "b\nJob,Earliest,Latest\nj1,2027-01-04 11:00,2027-01-04 12:00").Jobs;

        double[][] expected = [[660, 720], [Day + 540, Day + 600], [Day + 840, (2 * Day) - 1]];
        Assert.Equal(expected, jobs[0].Windows?.Select(window => window.ToArray()));
        Assert.Equal([2 * Day, (3 * Day) - 1], jobs[1].Window ?? []);
    }

    [Fact]
    public void Only_a_dimension_with_a_capacity_counts()
    {
        var imported = Import(
            Sites,
            "teams\nTeam,Base,Start,End,Capacity (kg),Pallet capacity\nt1,Depot,8:00,16:00,900,4",
            "jobs\nJob,Site,Duration,Weight (t),Volume,Pallets,Pickup items\nj1,Mill,30,0.5,3,2,1");

        var problem = (RoutesProblem)imported.Scenario.Problem;
        Assert.Equal([900, 4], problem.Teams[0].Capacities ?? []);
        Assert.Equal([500, 2], problem.Jobs[0].Loads ?? []);
        Assert.Equal([0, 1], problem.Jobs[0].Pickup ?? []);
        Assert.Contains(imported.Notes, note => note.Contains("Volume limits nothing"));
    }

    [Fact]
    public void A_team_has_its_limits_breaks_reload_and_speed()
    {
        var problem = Read(
            Sites,
            OneJob,
            "teams\nTeam,Base,Start,End,Longest day,Max driving (h),Range (miles),Max jobs,Reload,"
                + "Speed,Break,Break until,Break 2,Break 2 until\n"
                + "t1,Depot,8:00,18:00,9:00,4,100,7,20,15,15,10:00,30,13:00");

        var team = problem.Teams[0];
        Assert.Equal(
            (540, 240, 160.9344, 7),
            (team.MaxDuration, team.MaxDriving, team.MaxDistance, team.MaxJobs));
        Assert.Equal([15, 30], team.Breaks?.Select(rest => rest.Duration) ?? []);
        Assert.Equal(20, team.Reload?.Duration);
        Assert.Equal(15, problem.Travel.Profiles?[team.Profile ?? ""].Speed);
    }

    [Fact]
    public void A_vehicle_type_may_have_its_own_driving_times()
    {
        var result = Import(
            OneJob,
            "teams\nTeam,Base,Start,End,Vehicle type\nt1,Depot,0,480,Bike",
            "times\nFrom,Vehicle "
            + "type,Depot,Mill\nDepot,,0,5\nMill,,5,0\nDepot,Bike,0,20\nMill,Bike,20,0")
            .Scenario.Solve();

        Assert.Equal(20, result.Row("j1").Start);
    }

    [Theory]
    [InlineData("High", 100, "taken to cost 100")]
    [InlineData("7", 7, "a higher Priority is more important")]
    [InlineData("P1", 0, "\"P1\" was read as none")]
    public void What_is_assumed_of_priorities_and_due_dates_is_said(
        string cell, int priority, string said)
    {
        var imported = Import(
            Sites, Weekly, $"jobs\nJob,Site,Duration,Priority,Due\nj1,Mill,30,{cell},2027-01-05");

        Assert.Equal(priority, ((RoutesProblem)imported.Scenario.Problem).Jobs[0].Priority);
        Assert.Contains(imported.Notes, note => note.Contains(said));
    }

    [Theory]
    [InlineData("t1,Mill,Sat,8:00,12:00", "row 3, column \"Base\"", "must agree")]
    [InlineData("t1,,Fri,15:00,18:00", "row 3, column \"Start\"", "overlap")]
    [InlineData("t1,,Someday,8:00,12:00", "row 3, column \"Days\"", "days of the week")]
    [InlineData("t2,Depot,Sat,480,12:00", "row 3, column \"Start\"", "time of day")]
    [InlineData("t2,Depot,Sat,8:00,", "row 3, column \"End\"", "needs a shift")]
    public void A_wrong_shift_is_traced_to_its_cell(string row, string place, string message)
    {
        var fault =
            Assert.Single(Scenarios.FaultsOf(() => Import(Sites, OneJob, $"{Weekly}\n{row}")));

        Assert.Equal($"teams.csv, {place}", fault.Path);
        Assert.Contains(message, fault.Message);
    }

    [Fact]
    public void A_map_has_a_line_and_the_page_a_chart_for_each_day()
    {
        var scenario =
            Import(Sites, Weekly, "jobs\nJob,Site,Duration\nj1,Mill,300\nj2,Mill,300").Scenario;

        var plan = scenario.Solve().Plan();
        var map = Json.Parse(GeoJson.Write(Json.ToElement(scenario.Problem), plan));
        var page = Exporter.Write("html", new("Week", "routes", plan, scenario.Problem.Calendar));

        var days = map.GetProperty("features").EnumerateArray()
            .Select(feature => feature.GetProperty("properties"))
            .Where(facts => facts.GetProperty("role").ValueEquals("route"))
            .Select(facts => facts.GetProperty("day").GetString());
        Assert.Equal(["2027-01-04", "2027-01-05"], days);
        Assert.Contains("<h3>Tuesday 5 January 2027</h3>", Encoding.UTF8.GetString(page.Bytes));
    }

    private static RoutesProblem Read(params string[] files) =>
        (RoutesProblem)Import(files).Scenario.Problem;

    /// <param name="files">Each is a name, a line break and the content.</param>
    private static Imported Import(params string[] files)
    {
        var named = files.Select(file => file.Split('\n', 2))
            .Select(parts => InputFile.FromText($"{parts[0]}.csv", parts[1]));
        return EveryKindTests.Importer.Import([.. named], new ImportOptions
        {
            Start = "2027-01-04",
        });
    }
}
