using System.Text;
using System.Text.RegularExpressions;
using ClosedXML.Excel;
using static Replan.Formats.Tests.FleetFiles;

namespace Replan.Formats.Tests;

/// <summary>A file as people save it gives the same problem as a clean one.</summary>
public class SavedFormsTests
{
    private static readonly Dictionary<string, Func<string, string>> Layouts = new()
    {
        ["semicolons"] = text => text.Replace(',', ';'),
        ["semicolons and decimal commas"] = text => text.Replace(',', ';').Replace('.', ','),
        ["tabs"] = text => text.Replace(',', '\t'),
        ["declared separator"] = text => "sep=;\n" + text.Replace(',', ';'),
        ["Windows line ends"] = text => text.ReplaceLineEndings("\r\n"),
        ["old Mac line ends"] = text => text.ReplaceLineEndings("\r"),
        ["no last line end"] = text => text.TrimEnd(),
        ["titles"] = text => "Fleet report, winter\nVehicle:,all\n\n" + text,
        ["empty rows"] = text => text.Replace("\n", "\n\n , ,\n"),
        ["all quoted, with spaces"] = text => Regex.Replace(text, "[^,\n]+", " \"$0\" "),
        ["trailing separators"] = text => text.Replace("\n", ",,\n"),
        ["an empty first column"] = text => "," + text.Replace("\n", "\n,"),
        ["columns reversed"] = text => string.Join(
            '\n', text.Split('\n').Select(line => string.Join(',', line.Split(',').Reverse()))),
        ["capital headers"] = text =>
            Regex.Replace(text, "^.*", header => header.Value.ToUpperInvariant().Replace(' ', '_')),
        ["headers repeated"] = text => text + text[..text.IndexOf('\n')],
        ["a row of dashes"] = text => Regex.Replace(text, "^.*\n", "$0-,-,-\n"),
        ["a total"] = text => text + "Total,,12\n",
        ["a code fence"] = text => $"```csv\n{text}```\n",
        ["invisible characters"] = text => text.Replace("Van 007", "Van\u00A0007\u200B\0"),
        ["one name in capitals"] = text => text.Replace("Van 012,Brakes", "Van 012,BRAKES"),
        ["synonyms"] = text =>
            text.Replace("Vehicle,Service,Due date", "Unit,Task,Next due").Replace("Teams", "Bays"),
        ["full-width brackets"] = text => text.Replace(",Cost\n", ",Cost（net）\n"),
        ["units in headers"] = text =>
            text.Replace(",Cost\n", ",Cost (net)\n").Replace("Setup days", "Setup time [days]"),
    };

    public static TheoryData<string> LayoutNames => [.. Layouts.Keys];

    [Theory]
    [MemberData(nameof(LayoutNames))]
    public void Any_layout(string name) =>
        Assert.Equal(CleanDocument, Import(Each(Layouts[name])).Document());

    [Fact]
    public void Any_file_names_in_any_order() =>
        Assert.Equal(
            CleanDocument,
            Import([.. Files().Reverse().Select(file => new InputFile("upload", file.Bytes))])
                .Document());

    [Theory]
    [InlineData("utf-8", true)]
    [InlineData("utf-16", true)]
    [InlineData("utf-16", false)]
    [InlineData("utf-16BE", true)]
    [InlineData("utf-16BE", false)]
    [InlineData("utf-32", true)]
    [InlineData("windows-1252", false)]
    public void Any_encoding_of_a_table_or_a_document(string name, bool isMarked)
    {
        var encoding = CodePagesEncodingProvider.Instance.GetEncoding(name)
            ?? Encoding.GetEncoding(name);
        var files = Each(text => text.Replace("North Depot", "Größe – Dépôt €"));
        var expected = Import(files).Document();

        Assert.Equal(expected, Import([.. files.Select(file => Saved(file.Text))]).Document());
        Assert.Equal(expected, FleetFiles.Importer.Import([Saved(expected)]).Document());

        InputFile Saved(string text) =>
            new("file", [.. isMarked ? encoding.GetPreamble() : [], .. encoding.GetBytes(text)]);
    }

    [Fact]
    public void Accents_stored_apart_name_the_same_thing() => Assert.Equal(
        Import(Each(text => text.Replace("Brakes", "Révision"))).Document(),
        Import(
            Files(
                Services.Replace("Brakes", "Re\u0301vision"),
                Workshops.Replace("Brakes", "Révision"))).Document());

    [Theory]
    [InlineData("dd.MM.yyyy")]
    [InlineData("d.M.yy")]
    [InlineData("dd/MM/yyyy")]
    [InlineData("M/d/yy")]
    [InlineData("M/d/yyyy h:mm:ss tt")]
    [InlineData("yyyy MMM dd hh:mm:ss tt")]
    [InlineData("yyyyMMdd")]
    [InlineData("yyyy/MM/dd")]
    [InlineData("yyyy-MM-ddTHH:mm:ss.fff")]
    [InlineData("d-MMM-yy")]
    [InlineData("dddd, MMMM d, yyyy")]
    [InlineData("serial")]
    public void Any_form_of_date(string form)
    {
        var files = Each(
            text =>
                Regex.Replace(text, @"\d{4}-\d\d-\d\d", iso => Written(DateTime.Parse(iso.Value))));

        Assert.Equal(CleanDocument, Import(files).Document());

        string Written(DateTime date) =>
            form == "serial" ? $"{date.ToOADate()}" : $"\"{date.ToString(form)}\"";
    }

    [Theory]
    [InlineData("1.240,75 €", "EUR")]
    [InlineData("$1,240.75", "$")]
    [InlineData("1\u202F240,75", null)]
    [InlineData("CHF 1'240.75", "CHF")]
    [InlineData("1240.75 EUR", "EUR")]
    [InlineData("1.24075E+03", null)]
    [InlineData("１２４０.７５", null)]
    public void Any_form_of_number(string written, string? currency)
    {
        var fleet =
            Import(Files(workshops: Workshops.Replace("1240.75", $"\"{written}\""))).Fleet();

        Assert.Equal(
            (1240.75, currency), (fleet.Workshops[1].Repairs["Tyres"].Cost, fleet.Currency));
    }

    [Theory]
    [InlineData("0300", "0300")]
    [InlineData("=\"0300\"", "0300")]
    [InlineData("1E5", "1E5")]
    [InlineData("17\" wheel", "17\" wheel")]
    [InlineData("\"two\nlines, \"\"quoted\"\"\"", "two\nlines, \"quoted\"")]
    [InlineData("Total", "Total")]
    public void An_id_stays_text(string written, string id) =>
        Assert.Equal(
            id, Import(Files(Services.Replace("Tipper 3", written))).Fleet().Vehicles[2].Id);

    [Fact]
    public void A_workbook_with_titles_merged_cells_and_other_sheets()
    {
        var imported = Import([Workbook(book =>
        {
            var services = book.Worksheet("Services");
            services.Range("A2:A3").Merge();
            services.Row(1).InsertRowsAbove(2);
            services.Cell("A1").Value = "Winter services";
            book.AddWorksheet("Notes").Cell("A1").Value = "Ask about the tipper";
            book.Worksheet("Demands").CopyTo("Last year").Hide();
        })]);

        Assert.Equal(("xlsx", CleanDocument), (imported.Format, imported.Document()));
        Assert.Equal(2, imported.Notes.Count);
    }

    [Fact]
    public void A_workbook_s_id_is_read_as_it_is_shown_and_its_numbers_ignore_the_decimal_option()
    {
        var book = Workbook(
            book =>
                book.Worksheet("Services").Cell("A2").SetValue(300).Style.NumberFormat.Format =
                    "0000");

        var fleet = Import([book], FromMonday with { Decimal = "comma" }).Fleet();

        Assert.Equal(
            ("0300", 420.5), (fleet.Vehicles[0].Id, fleet.Workshops[0].Repairs["Brakes"].Cost));
    }

    [Fact]
    public void A_workbook_s_error_value_is_a_fault_and_not_an_empty_cell() => Assert.StartsWith(
        "fleet.xlsx, sheet \"Workshops\", row 2, column \"Setup cost\": \"#N/A\" is a "
        + "formula's error",
        Refusals(
            [Workbook(
                book => book.Worksheet("Workshops").Cell("D2").Value = XLError.NoValueAvailable)])
                    .Single());
}
