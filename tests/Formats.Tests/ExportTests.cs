using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;
using System.Xml.Linq;
using ClosedXML.Excel;
using CsvHelper;
using Replan.Scheduling;

namespace Replan.Formats.Tests;

public class ExportTests
{
    private static readonly PlanCalendar Days = new("2027-01-04", TimeUnit.Day);
    private static readonly Assignment Brakes = new("van-7/brakes", "north/1", 4, 9)
    {
        Asset = "van-7",
        Arrive = 3,
    };

    public static TheoryData<string> AwkwardTexts =>
    [
        "=1+1", "+SUM(A1)", "-2", "@home", "<b>it</b> & \"so\"", "a;b,c", "two\nlines", "'quoted",
        "0300", "_x0041_", "Größe 👷",
    ];

    [Fact]
    public void Csv_shows_dates_with_the_last_day_and_the_work_left_out()
    {
        var plan = new Plan([Brakes])
        {
            Unassigned = [Unassigned.Impossible("van-7/glass", "nobody fits glass")],
        };

        Assert.Equal(
            "\uFEFFTask,Asset,Resource,Arrive,Start,Last day,Days,Start period,End period,Note\r\n"
            + "van-7/brakes,van-7,north/1,2027-01-07,2027-01-08,2027-01-12,5,4,9,\r\n"
            + "van-7/glass,,,,,,,,,Not planned: impossible: nobody fits glass\r\n",
            Text("csv", new PlanSheet("Fleet", "fleet", plan, Days)));
    }

    [Fact]
    public void A_pause_shows_in_the_table_the_calendar_and_the_chart()
    {
        var row = new Assignment("s1/0", null, 0, 7) { Asset = "s1", PauseStart = 2, PauseEnd = 4 };
        var sheet = new PlanSheet("Yard", "ships", new Plan([row]), Days);
        Assert.Contains("Pause start,Resumes", Text("csv", sheet));
        Assert.Contains(",2027-01-06,2027-01-08,", Text("csv", sheet));
        Assert.Contains("Pause: 2027-01-06", Text("ics", sheet));
        Assert.Contains("between two parts is a pause", Text("html", sheet));
    }

    [Fact]
    public void A_fleet_in_hours_shows_clock_times_labels_states_and_alerts()
    {
        var row = new Assignment("van-7/fault-1", "north/1", 3.375, 3.4375)
        {
            Label = "Windscreen",
            State = WorkState.Unconfirmed,
        };
        var sheet = new PlanSheet(
            "Fleet", "fleet", new Plan([row, new("van-8/oil", "north/1", 4.5, 4.75)]), Days)
        {
            Alerts = [new Alert(AlertType.Unconfirmed, row.Task, "Nobody has reported it.")],
        };

        Assert.StartsWith(
            "\uFEFFTask,Description,Resource,Start,End,Hours,Start period,End "
            + "period,State,Alerts\r\n"
            + "van-7/fault-1,Windscreen,north/1,2027-01-07 09:00,2027-01-07 10:30,1.5,3.375,3.4375,"
            + "Unconfirmed,Nobody has reported it.\r\n",
            Text("csv", sheet));
        string[] onPage = ["Needs attention", "bar unconfirmed", "Windscreen",
            "<h3>Friday 8 January 2027</h3>", ">13:00</text>"];
        Assert.All(onPage, text => Assert.Contains(text, Text("html", sheet)));
        Assert.Contains(
            @"State: unconfirmed\nAlert: Nobody has reported it.",
            Text("ics", sheet).Replace("\r\n ", ""));
        using var book = new XLWorkbook(new MemoryStream(Exporter.Write("xlsx", sheet).Bytes));
        Assert.Equal(
            new DateTime(2027, 1, 7, 10, 30, 0), book.Worksheet("Plan").Cell(2, 5).GetDateTime());
        Assert.Equal("Nobody has reported it.", book.Worksheet("Alerts").Cell(2, 3).GetText());
    }

    [Fact]
    public void Money_is_shown_in_its_currency_and_apart_from_penalties()
    {
        var parts = new Dictionary<string, double>
        {
            ["repairs"] = 13_000,
            ["late"] = 228_243,
            ["setups"] = 670
        };
        var plan = new Plan([Brakes])
        {
            Objectives = new Dictionary<string, double>
            {
                ["totalCost"] = 241_913,
                ["money"] = 13_670,
                ["penalties"] = 228_243
            },
            Breakdown = new("totalCost", parts, parts)
            {
                MoneyRules = ["setups", "repairs"],
                Currency = "GBP",
            },
        };
        var sheet = new PlanSheet("Fleet", "fleet", plan, Days);

        using var book = new XLWorkbook(new MemoryStream(Exporter.Write("xlsx", sheet).Bytes));

        Assert.Equal(
            ["Part|Money (GBP)|Penalties (not money)", "Repairs|13000|", "Setups|670|",
                "Late||228243",
                "Total|13670|228243"],
            book.Worksheet("Costs").RowsUsed()
                .Select(row => string.Join('|', row.Cells(1, 3).Select(cell => cell.GetString()))));
        Assert.Contains("<dt>Money (GBP)</dt><dd>13,670</dd>", Text("html", sheet));
        Assert.DoesNotContain("241,913", Text("html", sheet));
    }

    [Fact]
    public void Csv_without_a_calendar_keeps_numbers_as_numbers() => Assert.Equal(
        "\uFEFFTask,Resource,Start,End,Length\r\nj1,m1,-2,1.5,3.5\r\n",
        Text(
            "csv",
            new PlanSheet("Shop", "shop", new Plan([new Assignment("j1", "m1", -2, 1.5)]), null)));

    [Theory]
    [MemberData(nameof(AwkwardTexts))]
    public void Csv_keeps_text_in_one_cell_and_never_as_a_formula(string text)
    {
        using var parser = new CsvParser(
            new StringReader(Text("csv", SheetOf(text))), CultureInfo.InvariantCulture);

        Assert.True(parser.Read() && parser.Read());
        Assert.Equal("=+-@".Contains(text[0]) ? $"'{text}" : text, parser[0]);
        Assert.False(parser.Read());
    }

    [Theory]
    [MemberData(nameof(AwkwardTexts))]
    [InlineData("bell\a")]
    public void A_workbook_keeps_text_as_text_and_dates_as_dates(string text)
    {
        using var book =
            new XLWorkbook(new MemoryStream(Exporter.Write("xlsx", SheetOf(text)).Bytes));

        var row = book.Worksheet("Plan").Row(2);
        Assert.Equal((text, false), (row.Cell(1).GetText(), row.Cell(1).HasFormula));
        Assert.Equal(new DateTime(2027, 1, 8), row.Cell(5).GetDateTime());
        Assert.Equal(text, book.Worksheet("Summary").Cell(2, 2).GetText());
    }

    [Theory]
    [MemberData(nameof(AwkwardTexts))]
    [InlineData("</title></style><script>alert(1)</script>")]
    public void A_page_shows_text_as_text_and_fetches_nothing(string text)
    {
        var page = Text("html", SheetOf(text));

        var body = XElement.Parse(
            page[page.IndexOf("<body>", StringComparison.Ordinal)..page.IndexOf(
                "</html>", StringComparison.Ordinal)]);
        Assert.Equal(text, body.Descendants("h1").Single().Value);
        Assert.Contains(text, body.Descendants("td").Select(cell => cell.Value));
        Assert.DoesNotMatch(@"<script|<b>|src=|href=|url\(|@import", page);
    }

    [Fact]
    public void The_chart_draws_a_visit_once_and_overlapping_work_on_separate_lines()
    {
        Assignment[] rows =
        [
            Brakes, Brakes with { Task = "van-7/oil" }, new("bus/oil", "north/1", 8, 10),
            new("car/oil", "south/1", 3, 4),
        ];

        var bars = Bars(new PlanSheet("Fleet", "fleet", new Plan(rows), Days));

        Assert.Equal(3, bars.Select(bar => bar.Y).Distinct().Count());
        Assert.Equal([5, 2, 1], bars.Select(bar => Math.Round(bar.Width / bars[2].Width)));
        Assert.Equal(bars[0].X, bars[2].X + bars[2].Width, tolerance: 1.5);
    }

    [Theory]
    [InlineData(null, 0, 0)]
    [InlineData(null, -5, 4e9)]
    [InlineData(TimeUnit.Minute, 0, 0.5)]
    [InlineData(TimeUnit.Minute, 0, 4e9)]
    [InlineData(TimeUnit.Hour, 3, 100)]
    [InlineData(TimeUnit.Day, 0.25, 0.5)]
    [InlineData(TimeUnit.Week, -300, 700)]
    [InlineData(TimeUnit.Week, -4e9, 4e9)]
    public void Any_span_of_time_can_be_written(TimeUnit? unit, double start, double end)
    {
        var calendar = unit is { } known
            ? new PlanCalendar("2027-03-27T22:00", known, "Europe/Rome")
            : null;
        var sheet = new PlanSheet(
            "Any", "shop", new Plan([new Assignment("j1", "m1", start, end)]), calendar);

        Assert.InRange(Bars(sheet).Single().X, 0, 1100);
        Assert.All(
            Exporter.Formats.Where(format => format != "ics" || calendar is not null),
            format => Assert.NotEmpty(Text(format, sheet)));
    }

    [Fact]
    public void An_empty_plan_is_written_in_every_format() =>
        Assert.All(
            Exporter.Formats,
            format =>
                Assert.NotEmpty(Text(format, new PlanSheet("None", "fleet", new Plan([]), Days))));

    [Fact]
    public void A_page_names_its_revision_its_changes_and_the_rules_it_breaks()
    {
        var plan = new Plan([Brakes])
        {
            Objectives = new Dictionary<string, double> { ["totalCost"] = 64094.9 },
            Changes =
                [new Change(
                    Brakes.Task, Brakes with { Start = 1, End = 2 }, Brakes, "north was down")],
            Violations = [new Violation("deadline", "2 days late")],
        };

        var page = Text("html", new PlanSheet("Fleet", "fleet", plan, Days)
        {
            Revision = 3,
            HeadHash = "abc123",
        });

        string[] expected =
        [
            "Revision 3", "abc123", "Total cost", "64,095", "2027-01-05, north/1", "north was down",
            "2 days late", "bar changed",
        ];
        Assert.All(expected, text => Assert.Contains(text, page));
    }

    [Theory]
    [InlineData("pdf", "must be one of csv, xlsx, ics, html")]
    [InlineData("ics", "needs dates")]
    public void What_cannot_be_written_is_refused(string format, string cause) => Assert.Contains(
        cause,
        Scenarios.FaultsOf(
            () => Exporter.Write(format, new PlanSheet("Shop", "shop", new Plan([]), null)))
                .Single()
            .Message);

    private static PlanSheet SheetOf(string text) =>
        new(text, "fleet", new Plan([Brakes with { Task = text, Resource = text }]), Days);

    private static string Text(string format, PlanSheet sheet) =>
        Encoding.UTF8.GetString(Exporter.Write(format, sheet).Bytes);

    private static List<(double X, double Y, double Width)> Bars(PlanSheet sheet) =>
    [
        .. Regex.Matches(Text("html", sheet), "<rect class=\"bar.*/>")
            .Select(match => XElement.Parse(match.Value))
            .Select(
                bar =>
                    ((double)bar.Attribute("x")!, (double)bar.Attribute("y")!,
                        (double)bar.Attribute("width")!)),
    ];
}
