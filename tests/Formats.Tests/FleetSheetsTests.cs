using System.Text.Json.Nodes;
using Replan.Scheduling;
using Replan.Scheduling.Fleet;
using static Replan.Formats.Tests.FleetFiles;

namespace Replan.Formats.Tests;

public class FleetSheetsTests
{
    private const string North =
        "Workshop,Teams,Service,Days,Cost\nNorth,1,Oil,1,95\nNorth,,Major,2,400";

    [Fact]
    public void The_simplest_form_is_this_document_and_a_demand_s_last_day_counts() => AssertSame(
        """
        "workshops": [
          {"id": "North Depot", "teams": 2, "setupTime": 1, "setupCost": 80,
           "repairs": {"Brakes": {"time": 2, "cost": 420.5}, "Oil change": {"time": 1, "cost": 95}}},
          {"id": "Harbour Garage", "teams": 1, "setupTime": 1, "setupCost": 120,
           "repairs": {"Brakes": {"time": 1, "cost": 510}, "Tyres": {"time": 1, "cost": 1240.75}}}],
        "vehicles": [
          {"id": "Van 007",
           "components": [{"id": "Brakes", "due": 25, "lastRepair": -82}, {"id": "Tyres", "due": 30, "lastRepair": -136}]},
          {"id": "Van 012",
           "components": [{"id": "Brakes", "due": 42, "lastRepair": -35}, {"id": "Oil change", "due": 14, "lastRepair": -77}]},
          {"id": "Tipper 3",
           "components": [{"id": "Tyres", "due": 57, "lastRepair": -101}, {"id": "Oil change", "due": -7, "lastRepair": -98}]}],
        "demands": [{"id": "2027-01-25", "from": 21, "to": 26, "vehicles": 3}]
        """,
        Import(Files()));

    [Fact]
    public void A_due_spread_and_the_cost_of_a_failure_reach_the_document()
    {
        var fleet = FleetReading.Of(
            "services.csv\nVehicle,Service,Due date,Last done,Due spread\n"
                + "V1,Oil,2027-03-01,2026-10-01,7.5\nV2,Oil,2027-03-01,2026-10-01,2 weeks",
            $"workshops.csv\n{North}",
            "settings.csv\nSetting,Value\nFailure cost,3000");
        Assert.Equal(7.5, fleet.Service("V1/Oil", "dueSpread"));
        Assert.Equal(14, fleet.Service("V2/Oil", "dueSpread"));
        Assert.Equal(3000, ((FleetProblem)fleet.Imported.Scenario.Problem).FailureCost);
    }

    [Fact]
    public void Every_addition_reaches_the_document() => AssertSame(
        """
        "name": "Winter", "currency": "EUR", "deadlineMargin": 3, "downtimeCost": 150, "horizon": 84, "holidays": [4],
        "workshops": [{"id": "North", "teams": 1, "workingDays": ["mon", "tue", "wed", "sat"], "holidays": [7],
                       "closures": [{"from": 14, "to": 19}],
                       "repairs": {"Oil": {"time": 1, "cost": 95}, "Major": {"time": 2, "cost": 400}}}],
        "classes": [{"id": "Van", "services": [{"id": "Oil", "everyMonths": 6, "everyKm": 15000},
                                               {"id": "Major", "everyDays": 365, "anchor": "fixed",
                                                "includes": ["Oil"], "graceDays": 14}]}],
        "vehicles": [
          {"id": "0300", "class": "Van", "site": "Quay", "until": 200, "odometer": {"reading": 61200, "at": -2, "perDay": 140},
           "components": [{"id": "Oil", "lastRepair": -77, "lastKm": 50400, "deadline": 40,
                           "partsReady": 9, "earlyDays": 5, "lateDays": 2}]},
          {"id": "Digger", "from": 10, "hourMeter": {"reading": 2210, "perDay": 5},
           "components": [{"id": "Oil", "everyHours": 500, "dueHours": 2400, "time": 2, "cost": 180}]}],
        "demands": [{"id": "Fair", "from": 21, "to": 22, "vehicles": 1, "class": "Van"},
                    {"id": "2027-01-25 Quay", "from": 21, "to": 23, "vehicles": 1, "site": "Quay"}]
        """,
        Import(Uploads(
            "Setting,Value\nName,Winter\nDowntime cost,€150\nHorizon,12 weeks",
            "Workshop,Teams,Working days,Service,Days,Cost\nNorth,1,\"Mon-Wed, "
            + "Sat\",Oil,1,95\nNorth,,,Major,2,400",
            "Date,Workshop\n2027-01-08,\n2027-01-11,North",
            "Workshop,From,To\nNorth,2027-01-18,2027-01-22",
            "Class,Service,Every days,Every months,Every km,Anchor,Includes,Grace days\n"
            + "Van,Oil,0,6,15 000 km\nVan,Major,365,,,Fixed,oil,14",
            "Asset,Class,Site,Odometer,Read on,Km per day,Engine hours,Hours per "
            + "day,Joins,Retires\n"
            + "0300,Van,Quay,61200,2027-01-02,140,,,,2027-07-23\nDigger,,,,,,2210,5,2027-01-14",
            "Asset,Service,Last done,Last km,Deadline,Parts ready,Early days,Late days,Every "
            + "hours,Due hours,Own days,Own cost\n"
            + "0300,Oil,2026-10-19,50400,2027-02-13,2027-01-13,5,2\nDigger,Oil,,,,,,,500,2400,2,180",
            "Demand,First day,Last "
            + "day,Vehicles,Class,Site\nFair,2027-01-25,2027-01-25,1,Van\n,2027-01-25,2027-01-26,1,,Quay")));

    [Fact]
    public void Miles_become_km()
    {
        var files = Uploads(
            North,
            "Vehicle,Service,Odometer (mi),Miles per day,Every miles\nVan,Oil,1000,100,5000");

        var van = Import(files).Fleet().Vehicles.Single();

        Assert.Equal(
            (1609.344, 160.9344, 8046.72),
            (van.Odometer?.Reading, van.Odometer?.PerDay, van.Components[0].EveryKm));
    }

    [Theory]
    [InlineData("Mon-Fri", "mon tue wed thu fri")]
    [InlineData("weekdays", "mon tue wed thu fri")]
    [InlineData("Sunday to Thursday", "mon tue wed thu sun")]
    [InlineData("Tues., Thurs. and Sat.", "tue thu sat")]
    [InlineData("Mo – We; Fr", "mon tue wed fri")]
    public void Working_days_are_read_as_people_list_them(string written, string days)
    {
        var workshops =
            $"Workshop,Teams,Service,Days,Cost,Working days\nNorth,1,Oil,1,95,\"{written}\"";

        var fleet = Import(Uploads(workshops, "Vehicle,Service,Every days\nVan,Oil,90")).Fleet();

        Assert.Equal(days.Split(' '), fleet.Workshops[0].WorkingDays);
    }

    [Theory]
    [InlineData(
        "Workshop,From,To\nNort,2027-01-18,2027-01-22",
        "there is no workshop \"Nort\"; did you mean \"North\"?")]
    [InlineData(
        "From,To,Vehicles\n2027-01-18,2027-01-17,1", "column \"To\": is before the first day")]
    [InlineData(
        "From,To,Vehicles,Class\n2027-01-18,2027-01-19,1,Bus",
        "column \"Class\": there is no class \"Bus\"")]
    [InlineData("Setting,Value\nHorizn,90", "did you mean \"Horizon\"?")]
    [InlineData(
        "Vehicle,Service,Every days,Every months\nCar,Oil,90,3",
        "give \"Every days\" or \"Every months\", not both")]
    [InlineData(
        "Vehicle,Service,Every km\nCar,Oil,9000",
        "upload 2, row 2: Oil is due by km, so Car needs an odometer")]
    public void A_slip_in_a_further_table_is_named(string table, string cause) =>
        Assert.Contains(
            cause,
            Assert.Single(
                Refusals(Uploads(North, "Vehicle,Service,Every days\nVan,Oil,90", table))));

    [Fact]
    public void Unnamed_demands_keep_their_ids_when_a_newer_export_adds_a_row()
    {
        var newer = Demands.Replace("Vehicles\n", "Vehicles\n2027-01-11,2027-01-12,1\n")
            + "2027-01-25,2027-01-26,1\n";

        Assert.Equal(
            ["2027-01-11", "2027-01-25", "2027-01-25 (2)"],
            Import(Files(demands: newer)).Fleet().Demands.Select(demand => demand.Id));
    }

    [Fact]
    public void The_template_imports_as_it_is_and_has_a_plan()
    {
        var imported =
            FleetFiles.Importer.Import([new InputFile("fleet.xlsx", Templates.Workbook("fleet"))]);

        Assert.DoesNotContain(
            imported.Notes, note => note.StartsWith(Imported.Warning, StringComparison.Ordinal));
        Assert.Equal(10, imported.Scenario.Problem.ConfirmWithin);
        Assert.True(imported.Scenario.Solve().KeepsEveryRule);
    }

    [Fact]
    public void The_demo_fleet_has_a_plan_that_meets_every_demand()
    {
        var imported = Import(
            [.. Directory.GetFiles(Checkout.Sample("fleet-demo-spreadsheets"), "*.csv")
                .Select(InputFile.Load)]);

        var result = imported.Scenario.Solve(work: 100);

        Assert.Equal(
            (30, true, 0),
            (imported.Fleet().Vehicles.Count, result.KeepsEveryRule,
                result.Plan().Objectives["shortfall"]));
    }

    [Fact]
    public void A_start_gives_dates_to_a_document_without_a_calendar()
    {
        var undated = JsonNode.Parse(CleanDocument)!.AsObject();
        undated.Remove("calendar");

        Assert.Equal(
            CleanDocument,
            Import([InputFile.FromText("fleet.json", undated.ToJsonString())]).Document());
    }

    private static InputFile[] Uploads(params string[] tables) =>
        [.. tables.Select((table, index) => InputFile.FromText($"upload {index}", table))];

    private static void AssertSame(string fields, Imported imported)
    {
        var expected = new FleetKind().Open(
            $$"""
            {"kind": "fleet", "calendar": {"start": "2027-01-04", "unit": "day"},
             "waiting": "on-road", "missedDeadlines": "urgent", {{fields}}}
            """);

        Assert.Equal(Json.ToElement(expected.Problem).GetRawText(), imported.Document());
        Assert.DoesNotContain(imported.Notes, note => note.Contains("ignored"));
    }
}
