using System.Text.Json.Nodes;
using Replan.Scheduling;

namespace Replan.Formats.Tests;

/// <summary>The reader's parts that the fleet does not use, on a made-up set of tables.</summary>
public class TableReaderTests
{
    private static readonly Column Team = new("Team", ColumnType.Id);

    private static readonly Column Base = new("Base", ColumnType.Id)
    {
        Names = "Place",
    };

    private static readonly Column From = new("From", ColumnType.Id)
    {
        Names = "Place",
    };

    private static readonly Column Distance = new("Distance", ColumnType.Number)
    {
        Names = "Place",
        Unit = "km",
    };

    private static readonly Column Begins = new("Begins", ColumnType.Time);

    private static readonly Column Ends = new("Ends", ColumnType.End);

    private static readonly Column Break = new("Break", ColumnType.Duration);

    private static readonly Column Skills = new("Skills", ColumnType.Ids);

    private static readonly Column Crew = new("Crew", ColumnType.Numbers);

    private static readonly Column Urgent = new("Urgent", ColumnType.Flag);

    private static readonly Column Margin = new("Margin", ColumnType.Share)
    {
        Example = "15%",
    };

    private static readonly Table Teams = new(
        "Teams", [Team, Base], [Begins, Ends, Break, Skills, Crew, Urgent])
    {
        Examples = ["t1 | 0300 | 22:00 | 06:00 | 30 | gas, water | 10 5 | yes"],
    };

    private static readonly Table Distances = new("Distances", [From])
    {
        IsOptional = true,
        Others = Distance,
        ExampleOthers = ["0300", "b"],
        Examples = ["0300 | 0 | 2.5", "b | | 0"],
    };

    [Theory]
    [InlineData("Break", "90", 90)]
    [InlineData("Break", "1:30", 90)]
    [InlineData("Break", "1h30", 90)]
    [InlineData("Break", "1.5 h", 90)]
    [InlineData("Break", "90 min", 90)]
    [InlineData("Break (h)", "1.5", 90)]
    [InlineData("Break hours", "1.5", 90)]
    [InlineData("Break (h)", "20 min", 20)]
    public void A_duration_is_converted_to_periods(string header, string written, double minutes) =>
        Assert.Equal(minutes, Read($"Team,Base,{header}\nt1,a,{written}")[Teams][0][Break].Number);

    [Theory]
    [InlineData("2026-03-28", 7)]
    [InlineData("2026-10-24", 9)]
    public void A_night_shift_ends_on_the_next_day_by_the_wall_clock(string start, int hours)
    {
        var options = new ImportOptions { Start = start, TimeZone = "Europe/Amsterdam" };

        var row = Read(options, "Team,Base,Begins,Ends\nt1,a,10 pm,6:00")[Teams][0];

        Assert.Equal(hours * 60, row[Ends].After(row[Begins]).Number - row[Begins].Number);
    }

    [Theory]
    [InlineData("10 10 5")]
    [InlineData("10;10;5")]
    [InlineData("10,10,5")]
    [InlineData("10, 10, 5")]
    public void A_cell_holds_a_list_of_numbers(string written) =>
        Assert.Equal(
            [10, 10, 5], Read($"Team,Base,Crew\nt1,a,\"{written}\"")[Teams][0][Crew].Numbers);

    [Theory]
    [InlineData("Margin,15%")]
    [InlineData("margin,0.15")]
    [InlineData("Margin (%),15")]
    public void A_setting_is_read_as_its_type(string line) =>
        Assert.Equal(
            0.15, Read("Team,Base\nt1,a", $"Setting,Value\n{line}").Setting(Margin).Number);

    [Fact]
    public void A_matrix_may_have_an_empty_corner_and_shares_its_ids()
    {
        var sheets = Read("Team,Base\nt1,Depot", ",DEPOT,h\nDepot,0,10 mi\nh,,0");

        var first = sheets[Distances][0];
        Assert.Equal(
            [("Depot", 0), ("h", 16.09344)],
            first.Others.Select(cell => (cell.Header, cell.Number)));
        Assert.True(sheets[Distances][1].Others[0].IsEmpty);
    }

    [Fact]
    public void A_template_reads_back_as_its_examples()
    {
        InputFile[] files = [new("template.xlsx", Templates.Workbook(new Set()))];

        var (sheets, _) = SpreadsheetImport.ReadSheets(files, new ImportOptions(), [new Set()], []);

        sheets.Log.Faults.ThrowIfAny();
        var team = sheets[Teams].Single();
        Assert.Equal(
            ("0300", 22 * 60, 30, true),
            (team[Base].Text, team[Begins].Number, team[Break].Number, team[Urgent].Flag));
        Assert.Equal(["gas", "water"], team[Skills].Ids);
        Assert.Equal([0, 2.5], sheets[Distances][0].Others.Select(cell => cell.Number));
        Assert.Equal(0.15, sheets.Setting(Margin).Number);
    }

    private static Sheets Read(params string[] files) => Read(new ImportOptions(), files);

    private static Sheets Read(ImportOptions options, params string[] files)
    {
        var (sheets, _) = SpreadsheetImport.ReadSheets(
            [.. files.Select(text => InputFile.FromText("upload", text))],
            options,
            [new Set()],
            []);
        sheets.Log.Faults.ThrowIfAny();
        return sheets;
    }

    private sealed class Set : ISheetSet
    {
        public string Kind => "visits";

        public TimeUnit Unit => TimeUnit.Minute;

        public IReadOnlyList<Table> Tables => [Teams, Distances];

        public IReadOnlyList<Column> Settings => [Margin];

        public JsonObject Read(Sheets sheets) => [];
    }
}
