using System.IO.Compression;
using System.Text.RegularExpressions;
using static Replan.Formats.Tests.FleetFiles;
using static Replan.Formats.Tests.FleetReading;

namespace Replan.Formats.Tests;

/// <summary>In every kind, nothing is misread in silence, and one cause is one fault.</summary>
public class MisreadTests
{
    private const string Places = "locations.csv\nLocation,Lat,Lon\nYard,52.0,5.0";
    private const string Load =
        "demand.csv\nWeek,Load\n1,100\n2,120\n3,110";
    private const string Crew = "settings.csv\nSetting,Value\nCrew,10";

    [Theory]
    [InlineData("Run time (hrs/kg)", "hrs/kg")]
    [InlineData("Run time (shifts)", "shifts")]
    [InlineData("Run time (km)", "km")]
    public void A_unit_that_cannot_be_converted_is_one_fault_of_its_column(
        string header, string unit) =>
        Assert.StartsWith(
        $"ops.csv, column \"{header}\": is in {unit}, ",
        Assert.Single(
            FaultsOf(
                FromMonday, $"ops.csv\nOrder,Op,Work center,{header}\nA,10,Lathe,2\nA,20,Saw,3")));

    [Theory]
    [InlineData("Std", "Hours")]
    [InlineData("Std", "Time (h)")]
    [InlineData("Std (h)", "Time")]
    [InlineData("Run time (hrs/pc)", "Hours")]
    public void A_unit_in_a_mapping_is_converted(string header, string mapped) => Assert.Equal(
        "120",
        Of(Mapped(header, mapped), $"ops.csv\nOrder,Op,Work center,{header}\nA,10,Lathe,2")
            .Field("jobs/0/operations/0/times/Lathe"));

    [Fact]
    public void A_column_mapped_to_miles_holds_miles() => Assert.Equal(
        Miles(5000),
        Of(
            Mapped("Cadence", "Every miles"),
            "s.csv\nVehicle,Service,Odometer (km),Cadence\nVan,Oil,40000,5000")
            .Service("Van/Oil", "everyKm"));

    [Theory]
    [InlineData("Odometer,Due miles", null, 1609.3, "as miles, like \"Due miles\"")]
    [InlineData("Odometer,Due miles", "km", 1000, "")]
    [InlineData("Odometer,Due odometer", null, 1000, "as km; --distance-unit miles")]
    [InlineData("Odometer,Due odometer", "miles", 1609.3, "")]
    public void A_bare_distance_takes_the_option_s_unit_or_its_neighbours(
        string headers, string? unit, double km, string note)
    {
        var fleet = Of(
            FromMonday with { DistanceUnit = unit },
            $"s.csv\nVehicle,Service,{headers}\nVan,Oil,1000,2000");

        Assert.Equal(km, fleet.Meter("Van", "reading"));
        Assert.Contains(note, fleet.Notes);
    }

    [Fact]
    public void An_odometer_counts_in_thousands_whatever_mark_other_files_use()
    {
        var fleet = Of(
            "v.csv\nVan;Odometer;Due km\nA;51.772;60.000",
            "w.csv\nWorkshop,Bays,Setup hours\nW,1,0.25");

        Assert.Equal(51772, fleet.Meter("A", "reading"));
    }

    [Fact]
    public void A_bare_distance_beside_both_units_is_refused() => Assert.Contains(
        "names no unit",
        Assert.Single(FaultsOf(
            FromMonday,
            "s.csv\nVehicle,Service,Odometer,Every miles,Km per day\nVan,Oil,1000,5000,90")));

    [Fact]
    public void Usage_by_the_day_is_never_taken_for_usage_by_the_hour() =>
        Assert.StartsWith("--unit: ", Assert.Single(FaultsOf(
        FromMonday with { Unit = "hour" },
        "s.csv\nVehicle,Service,Last done,Odometer,Km per day,Due "
        + "km\nVan,Oil,2026-10-12,47000,100,50000",
        "w.csv\nWorkshop,Teams,Service,Duration (h),Cost\nYard,1,Oil,2,90")));

    [Fact]
    public void A_fleet_of_dates_alone_may_still_count_in_hours() => Assert.Equal("2", Of(
        FromMonday with { Unit = "hour" },
        "s.csv\nVehicle,Service,Last done,Due date\nVan,Oil,2026-10-12,2027-01-20",
        "w.csv\nWorkshop,Teams,Service,Duration (h),Cost\nYard,1,Oil,2,90")
            .Field("workshops/0/repairs/Oil/time"));

    [Fact]
    public void Loads_capacities_and_rates_are_brought_to_one_unit()
    {
        var routes = Of(
            Mapped("Rate per mile", "Cost per km"),
            Places,
            "jobs.csv\nJob,Lat,Lon,Duration,Weight (kg)\nJ1,52.1,5.0,30,500",
            "teams.csv\nTeam,Base,Shift start,Shift end,Capacity (t),Rate per "
                + "mile\nT1,Yard,08:00,16:00,1.2,1.609344",
            "settings.csv\nSetting,Value\nSpeed (mph),10");

        Assert.Equal("500", routes.Field("jobs/0/load"));
        Assert.Equal("1200", routes.Field("teams/0/capacity"));
        Assert.Equal("1", routes.Field("teams/0/costPerKm"));
        Assert.Equal("16.09344", routes.Field("travel/speed"));
    }

    [Fact]
    public void A_load_and_a_capacity_that_measure_different_things_are_refused() =>
        Assert.Contains(
        "is in pallets, but \"Weight (kg)\"",
        Assert.Single(FaultsOf(
            FromMonday,
            Places,
            "jobs.csv\nJob,Lat,Lon,Duration,Weight (kg)\nJ1,52.1,5.0,30,500",
            "teams.csv\nTeam,Base,Shift start,Shift end,Capacity "
            + "(pallets)\nT1,Yard,08:00,16:00,6")));

    [Fact]
    public void A_machine_s_speed_by_the_hour_is_converted_to_its_periods() => Assert.Equal(
        "120", Of("orders.csv\nOrder,Loom,Quantity (m),Speed (m/h)\nW1,Loom 1,600,300")
            .Field("machines/0/times/0"));

    [Fact]
    public void Two_currencies_in_one_problem_are_refused() => Assert.Contains(
        "but \"Setup cost ($)\"",
        Assert.Single(Refusals(Files(
            workshops: Workshops.Replace("Setup cost", "Setup cost ($)")
                .Replace(",Cost", ",Cost (€)")))));

    [Theory]
    [InlineData("Due date", "2027-02-01", "50000", "is hardly a date")]
    [InlineData("Due date", "120000", "46400", "is hardly a date")]
    [InlineData("Due date (miles)", "46400", "46500", "is in miles")]
    public void A_number_is_no_date_against_its_header_or_its_neighbours(
        string header, string first, string second, string cause) =>
        Assert.Contains(
            FaultsOf(FromMonday, $"s.csv\nVehicle,Service,{header}\nA,Oil,{first}\nB,Oil,{second}"),
            fault =>
                fault.Contains(cause));

    [Fact]
    public void In_other_kinds_too_a_distance_is_no_date() => Assert.Contains(
        "cannot be turned into a date",
        Assert.Single(
            FaultsOf(FromMonday, "ops.csv\nOrder,Op,Machine,Time,Due (km)\nA,10,Lathe,2,46400")));

    [Theory]
    [InlineData("Shipped", "2027-01-08", true)]
    [InlineData("UOM", "hours", true)]
    [InlineData("Counter reading", "120400", true)]
    [InlineData("Colour", "blue", false)]
    public void An_ignored_column_that_may_matter_is_a_warning(
        string header, string cell, bool isWarning)
    {
        var notes =
            Of($"ops.csv\nOrder,Op,Machine,Time,{header}\nA,10,Lathe,2,{cell}").Imported.Notes;

        Assert.StartsWith(
            $"{(isWarning ? Imported.Warning : "")}ops.csv: ignored \"{header}\"",
            Assert.Single(notes));
    }

    [Fact]
    public void Outages_may_count_from_one_be_absent_and_be_rounded_with_a_note()
    {
        var plant = Of(
            Load,
            Crew,
            "units.csv\nUnit,Capacity,Duration,Earliest start\nCoal,300,1.07,2\nWind,200,0,1");

        var row = Assert.Single(plant.Imported.Scenario.Solve().Plan().Assignments);

        Assert.Equal((1, 3), (row.Start, row.End));
        Assert.Contains("rounded up to whole weeks: Coal from 1.07 to 2", plant.Notes);
    }

    [Fact]
    public void A_guessed_format_is_named() =>
        Assert.Contains("read as an open shop", Of("times.txt\n2\n2\n10 10\n10 10").Notes);

    public static TheoryData<string, string> ForeignFiles => new()
    {
        { "// ours\n{\"kind\": \"shop\", \"machines\": [\"a\", \"b\"]}", "not valid JSON" },
        { "<?xml version=\"1.0\"?>\n<fleet><van id=\"1\">a, b</van></fleet>",
            "is XML or a web page" },
        { "40 5\n" + string.Concat(Enumerable.Repeat("1 2 3 4 5 6 7 8 9 1 2 3 4\n", 40)),
            "no format that Replan knows" },
        { string.Concat(Enumerable.Repeat("1\t2\t3\t4\t5\n", 40)), "no format that Replan knows" },
    };

    [Theory]
    [MemberData(nameof(ForeignFiles))]
    public void A_file_of_another_format_gets_one_line(string content, string cause) =>
        Assert.Contains(cause, Assert.Single(FaultsOf(FromMonday, $"file\n{content}")));

    [Theory]
    [InlineData("Vehicle,Service,Due km", "Van {0},Oil,9000", "column \"Odometer\": is missing")]
    [InlineData("Vehicle,Service", "Van {0},Oil", "does not say when any service is due")]
    [InlineData("Vehicle,Date,Service", "Van {0},2026-05-04,", "column \"Service\": is empty")]
    [InlineData("Service,Due date", "Oil,2027-01-20", "column \"Vehicle\": is missing")]
    [InlineData("Vehicle,Service,Due date", "Van {0},Oil,week {0}", "the column's other 29 cells")]
    [InlineData("Order,Op,Time", "A,{0},5", "column \"Machine\": is missing")]
    [InlineData("Order,Loom,Speed", "W{0},Loom 1,2", "30 rows need it")]
    public void One_missing_or_wrong_column_is_one_fault(string headers, string row, string cause)
    {
        var rows = Enumerable.Range(1, 30).Select(number => row.Replace("{0}", $"{number}"));

        Assert.Contains(
            cause,
            Assert.Single(FaultsOf(FromMonday, $"data.csv\n{headers}\n{string.Join('\n', rows)}")));
    }

    [Theory]
    [InlineData("<x:f>40*2</x:f>", false)]
    [InlineData("<x:f>40*2</x:f><x:v></x:v>", false)]
    [InlineData("<x:f>40*2</x:f><x:v>0</x:v>", true)]
    public void A_formula_without_a_saved_value_is_a_fault(string cell, bool asksToCalculate)
    {
        var book = WithFormula(cell, asksToCalculate);

        Assert.StartsWith(
            "fleet.xlsx, sheet \"Workshops\", row 2, column \"Setup cost\": holds a formula with "
            + "no saved "
                + "value",
            Assert.Single(Refusals([book])));
    }

    [Fact]
    public void A_formula_gives_its_saved_value() =>
        Assert.Equal(CleanDocument,
            Import([WithFormula("<x:f>40*2</x:f><x:v>80</x:v>", asksToCalculate: true)])
                .Document());

    [Fact]
    public void Hidden_rows_are_read_and_named()
    {
        var imported = Import([Workbook(book => book.Worksheet("Services").Row(3).Hide())]);

        Assert.Equal(CleanDocument, imported.Document());
        Assert.Contains("hidden or filtered out were read too: 3.", Assert.Single(imported.Notes));
    }

    private static ImportOptions Mapped(string header, string column) =>
        FromMonday with { Columns = new Dictionary<string, string> { [header] = column } };

    /// <summary>
    /// The sample workbook with this in place of the first setup cost, as a script would save it.
    /// </summary>
    private static InputFile WithFormula(string cell, bool asksToCalculate)
    {
        using var bytes = new MemoryStream();
        bytes.Write(Workbook(book => book.FullCalculationOnLoad = asksToCalculate).Bytes);
        using (var archive = new ZipArchive(bytes, ZipArchiveMode.Update))
        {
            using var sheet = archive.GetEntry("xl/worksheets/sheet2.xml")!.Open();
            var xml = new StreamReader(sheet).ReadToEnd();
            sheet.SetLength(0);
            using var writer = new StreamWriter(sheet);
            writer.Write(Regex.Replace(xml, "(<x:c r=\"D2\"[^>]*>).*?(</x:c>)", $"$1{cell}$2"));
        }

        return new InputFile("fleet.xlsx", bytes.ToArray());
    }
}
