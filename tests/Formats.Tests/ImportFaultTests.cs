using System.IO.Compression;
using System.Text;
using Replan.Scheduling;
using static Replan.Formats.Tests.FleetFiles;

namespace Replan.Formats.Tests;

public class ImportFaultTests
{
    private const string OneService = "Vehicle,Service,Due date,Last done\nVan 1,Brakes,";

    [Fact]
    public void Every_fault_is_named_in_one_go_by_file_row_column_and_value()
    {
        var services = "Title\n\n"
            + Services.Replace("2027-02-03", "31.02.2027").Replace("012,Brakes", "012,Braks")
            .Replace("Due date", "Next due");
        var workshops = Workshops.Replace(",95", ",-95")
            .Replace("Garage,1,1,120,Tyres", "Garage,3,1,120,Tyres");

        Assert.Equal(
            [
                "demands.csv, row 2, column \"Vehicles\": must be a whole number, not 2.5",
                "services.csv, row 5, column \"Next due\": \"31.02.2027\" is not a date such as "
                + "2027-01-29, a time such as 08:30 "
                + "or a number of periods",
                "services.csv, row 6, column \"Service\": no workshop repairs \"Braks\"; did you "
                + "mean \"Brakes\"?",
                "workshops.csv, row 3, column \"Cost\": must be at least 0, not -95",
                "workshops.csv, row 5, column \"Teams\": must agree with \"1\" in workshops.csv, "
                + "row 4 (the cell holds \"3\")",
            ],
            Refusals(Files(services, workshops, Demands.Replace(",3", ",2.5"))));
    }

    [Theory]
    [InlineData(
        "Van 007,Tyres",
        "Van 007,Brakes",
        "row 3, column \"Service\"",
        "twice: here and at services.csv, row 2")]
    [InlineData(
        "2026-10-14", "14.03.2027", "row 2, column \"Due date\"", "must be after the last repair")]
    [InlineData("Van 007,Tyres", ",Tyres", "row 3, column \"Vehicle\"", "is empty")]
    [InlineData("Van 007,Tyres", "Van 007, blue,Tyres", "row 3", "has 5 cells under 4 headers")]
    [InlineData("Van 007,Tyres", "\"Van 007,Tyres", "row 3", "quotation mark that is not closed")]
    [InlineData("Vehicle,", "Vehicel,", "row 1, column \"Vehicle\"", "--map \"Vehicel=Vehicle\"")]
    [InlineData(
        "Last done", "Last done,Last done", "row 1, column \"Last done\"", "is there twice")]
    public void One_slip_gives_one_fault(string right, string wrong, string place, string cause)
    {
        var fault = Assert.Single(Refusals(Files(Services.Replace(right, wrong))));

        Assert.StartsWith($"services.csv, {place}: ", fault);
        Assert.Contains(cause, fault);
    }

    [Theory]
    [InlineData("dmy", 30)]
    [InlineData("mdy", 57)]
    public void Day_and_month_that_cannot_be_told_apart_need_the_option(string order, int due)
    {
        var files = Files(OneService + "03/02/2027,10/11/2026");

        Assert.Equal(
            "services.csv, row 2, column \"Due date\": \"03/02/2027\" is 2027-02-03 with the day "
            + "first and 2027-03-02 with the "
            + "month first; say which with --date-order dmy or --date-order mdy",
            Assert.Single(Refusals(files)));
        Assert.Equal(
            due,
            Import(files, FromMonday with { DateOrder = order })
                .Fleet().Vehicles[0].Components[0].Due);
    }

    [Fact]
    public void An_order_taken_from_another_file_is_noted()
    {
        var imported = Import(
            Files(
                OneService + "03/02/2027,10/11/2026",
                demands: "From,To,Vehicles\n25/01/2027,29/01/2027,1"));

        Assert.Contains("\"03/02/2027\" was read as 2027-02-03", Assert.Single(imported.Notes));
    }

    [Theory]
    [InlineData("point", 1.24)]
    [InlineData("comma", 1240)]
    public void A_mark_that_could_be_decimal_or_thousands_needs_the_option(string mark, double cost)
    {
        var files = Files(
            OneService + "2027-02-03,2026-11-10",
            "Workshop;Teams;Service;Days;Cost\nNorth;1;Brakes;1;1.240");

        Assert.Contains("--decimal point or --decimal comma", Assert.Single(Refusals(files)));
        Assert.Equal(
            cost,
            Import(files, FromMonday with { Decimal = mark })
                .Fleet().Workshops[0].Repairs["Brakes"].Cost);
    }

    [Theory]
    [InlineData("about 95")]
    [InlineData("95k")]
    [InlineData("NaN")]
    [InlineData("9.5.1")]
    [InlineData("95%")]
    [InlineData("95-100")]
    public void What_is_not_plainly_a_number_is_refused(string written) =>
        Assert.Contains(
            $"row 3, column \"Cost\": \"{written}\"",
            Assert.Single(Refusals(Files(workshops: Workshops.Replace("95", written)))));

    [Fact]
    public void Two_currencies_in_a_column_are_refused() => Assert.Contains(
        "in another unit",
        Assert.Single(
            Refusals(Files(workshops: Workshops.Replace("95", "$95").Replace("510", "510 €")))));

    [Fact]
    public void Dates_without_a_start_name_the_option() =>
        Assert.Contains("--start", Assert.Single(Refusals(Files(), new ImportOptions())));

    [Fact]
    public void A_missing_table_is_named_with_its_columns() => Assert.Equal(
        "Teams table: is missing: beside jobs.csv, a routes problem needs a file or sheet "
        + "with the columns Team, Shift start, Shift end",
        Assert.Single(
            FleetReading.FaultsOf(
                FromMonday, "jobs.csv\nJob,Duration,Lat,Lon,Skills\nJ1,30,52,5,gas")));

    [Fact]
    public void Unknown_headers_are_mapped_and_the_rest_named()
    {
        var services = Services.Replace("Vehicle,", "Fahrzeug,")
            .Replace("Last done", "Last done,Driver,Class");
        var columns = new Dictionary<string,
        string>
        { ["fahrzeug"] = "vehicle", ["Class"] = "ignore" };

        var imported = Import(Files(services), FromMonday with { Columns = columns });

        Assert.Equal(CleanDocument, imported.Document());
        Assert.Equal(["services.csv: ignored \"Driver\", \"Class\"."], imported.Notes);
    }

    [Fact]
    public void Wrong_options_are_all_named()
    {
        var options = new ImportOptions
        {
            Format = "pdf",
            Unit = "year",
            DateOrder = "ymd",
            Decimal = ".",
            Kind = "planes",
            Start = "03/04/2027",
            TimeZone = "Europe/Rom",
        };

        Assert.Equal(
            ["--format", "--unit", "--date-order", "--decimal", "--kind", "--start", "--time-zone"],
            Refusals(Files(), options).Select(fault => fault.Split(':')[0]));
    }

    [Theory]
    [InlineData("", "is empty")]
    [InlineData("hello", "is in no format that Replan knows")]
    [InlineData("{\"kind\": ", "not valid JSON")]
    [InlineData("%PDF-1.7", "neither text nor an Excel workbook")]
    [InlineData("PK\u0003\u0004 cut short", "is damaged")]
    public void A_file_that_cannot_be_parsed_is_malformed(string content, string cause)
    {
        var refused =
            Assert.Throws<BadInputException>(() => Import([InputFile.FromText("upload", content)]));

        Assert.Contains(cause, refused.Message);
        Assert.True(refused.IsMalformed);
    }

    [Fact]
    public void A_word_for_nothing_in_an_optional_column_is_noted() => Assert.Equal(
        ["workshops.csv: \"n/a\" was read as an empty cell."],
        Import(Files(workshops: Workshops.Replace("120", "n/a"))).Notes);

    [Theory]
    [InlineData(1251, "Самосвал")]
    [InlineData(932, "ケクコセ")]
    public void Another_code_page_is_refused_and_not_garbled(int codePage, string word)
    {
        var bytes = CodePagesEncodingProvider.Instance.GetEncoding(codePage)!.GetBytes(
            Services.Replace("Tipper", word));

        Assert.StartsWith(
            "s.csv, line 6: has text in an encoding",
            Assert.Single(Refusals([new InputFile("s.csv", bytes)])));
    }

    [Theory]
    [InlineData("x\n", CellAllowance.MostRows + 1, "limit of 200,000 rows")]
    [InlineData("x,", CellAllowance.MostColumns + 1, "the limit is 2,000")]
    public void A_table_past_a_limit_is_refused(string piece, int times, string cause) =>
        Assert.Contains(
            cause,
            Assert.Single(
                Refusals(Files(Services + string.Concat(Enumerable.Repeat(piece, times))))));

    [Fact]
    public void A_workbook_that_unpacks_past_the_limit_is_refused()
    {
        using var packed = new MemoryStream();
        using (var archive = new ZipArchive(packed, ZipArchiveMode.Create))
        {
            using var entry =
                archive.CreateEntry("xl/sharedStrings.xml", CompressionLevel.Fastest).Open();
            var megabyte = new byte[1_000_000];
            for (var written = 0; written <= WorkbookFile.MostUnpackedMegabytes; written++)
            {
                entry.Write(megabyte);
            }
        }

        Assert.Equal(
            ["big.xlsx: unpacks to 129 MB; the limit is 128 MB"],
            Refusals([new InputFile("big.xlsx", packed.ToArray())]));
    }

    [Fact]
    public void A_sheet_stretched_to_its_last_cell_is_refused() => Assert.Contains(
        "stretches over",
        Assert.Single(
            Refusals([Workbook(book => book.Worksheet(1).Cell("XFD1048576").Value = "x")])));
}
