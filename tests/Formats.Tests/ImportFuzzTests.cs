using System.IO.Compression;
using System.Text;
using Replan.Scheduling;

namespace Replan.Formats.Tests;

/// <summary>
/// Whatever it is given, the importer answers with a problem or with faults. The seeds are fixed.
/// </summary>
public class ImportFuzzTests
{
    private static readonly string[] Awkward =
    [
        "", " ", "0", "-1", "0.5", "1e308", "1e-400", "99999999999999999999", "4000000001",
        "2147483648", "1,240", "1.240",
        "(5)", "12 km", "3 weeks", "15%", "1:30", "24:00", "999999:00", "0001-01-01", "9000-12-31",
        "1900-01-01", "2027-02-30",
        "03/04/27", "27-01-29", "46400", "79999.99", "2027-03-28 02:30", "2027-01-04T00:00+19:59",
        "Total", "n/a", "#REF!",
        "\"", "\"a\nb\"", "a/b", "a#2", "٣", "\ud800", "\0", "Vehicle", "Brakes", "yes", "Sun-Sun",
        ",", ";", "|", "a,a",
        new('x', 5000),
    ];

    public static TheoryData<string> Kinds => [.. Templates.Kinds];

    [Theory]
    [MemberData(nameof(Kinds))]
    public void Any_cell_of_any_kind_may_hold_anything(string kind)
    {
        var set = KindFormats.SheetsOf(kind)!;
        var random = new Random(1);
        var options = new ImportOptions { Start = set.ExampleStart, Kind = kind };

        AssertSomeOfEach(100, () =>
        {
            var tables = set.Tables.Select(table => (table.Name, Lines: LinesOf(table))).ToList();
            var settings = SharedSettings.Of(set)
                .Select(setting => new[] { setting.Name, setting.Example ?? "" });
            tables.Add(("Settings", [["Setting", "Value"], .. settings]));
            for (var changes = random.Next(3); changes > 0; changes--)
            {
                var lines = tables[random.Next(tables.Count)].Lines;
                var line = lines[random.Next(lines.Count)];
                var width = lines[0].Length;
                if (random.Next(8) == 0) lines.Add(line);
                else line[random.Next(width)] = Awkward[random.Next(Awkward.Length)];
            }

            var files = tables.Select(
                table =>
                    InputFile.FromText(
                        table.Name,
                        string.Join('\n', table.Lines.Select(line => string.Join('\t', line)))));
            return EveryKindTests.Importer.Import([.. files], options);
        });
    }

    [Fact]
    public void Any_bytes_of_a_table_or_document_may_be_damaged()
    {
        var random = new Random(2);
        var document = Encoding.UTF8.GetBytes(FleetFiles.CleanDocument);

        AssertSomeOfEach(600, () =>
        {
            var files = random.Next(4) == 0
                ? [new InputFile("fleet.json", document)]
                : FleetFiles.Files();
            var chosen = random.Next(files.Length);
            files[chosen] = new InputFile(files[chosen].Name, Damaged(files[chosen].Bytes, random));
            return EveryKindTests.Importer.Import(
                random.Next(5) == 0 ? [files[chosen]] : files, FleetFiles.FromMonday);
        });
    }

    [Fact]
    public void Any_bytes_of_a_workbook_or_its_parts_may_be_damaged()
    {
        var random = new Random(3);
        var book = FleetFiles.Workbook().Bytes;

        AssertSomeOfEach(200, () =>
        {
            var damaged = random.Next(3) == 0
                ? Damaged(book, random)
                : WithDamagedPart(book, random);
            return FleetFiles.Import([new InputFile("fleet.xlsx", damaged)]);
        });
    }

    private static List<string[]> LinesOf(Table table)
    {
        string[] headers = [.. table.Columns.Select(column => column.Name), .. table.ExampleOthers];
        var examples =
            table.Examples.Select(example => example.Split('|', StringSplitOptions.TrimEntries));
        return [headers, .. examples.Select(
            cells => headers.Select((_, at) => cells.ElementAtOrDefault(at) ?? "").ToArray())];
    }

    private static byte[] Damaged(byte[] bytes, Random random)
    {
        var at = random.Next(bytes.Length);
        return random.Next(4) switch
        {
            0 => bytes[..at],
            1 => [.. bytes[..at], (byte)random.Next(256), .. bytes[(at + 1)..]],
            2 => [.. bytes[..at], .. bytes[random.Next(bytes.Length)..]],
            _ => [.. bytes[..at], .. Encoding.UTF8.GetBytes(Awkward[random.Next(Awkward.Length)]),
                .. bytes[at..]],
        };
    }

    private static byte[] WithDamagedPart(byte[] book, Random random)
    {
        using var packed = new MemoryStream();
        packed.Write(book);
        using (var archive = new ZipArchive(packed, ZipArchiveMode.Update))
        {
            using var part = archive.Entries[random.Next(archive.Entries.Count)].Open();
            var content = new byte[part.Length];
            part.ReadExactly(content);
            part.SetLength(0);
            part.Write(Damaged(content, random));
        }

        return packed.ToArray();
    }

    /// <summary>
    /// Any other exception fails the test; and a run that only accepts, or only refuses, has tested
    /// little.
    /// </summary>
    private static void AssertSomeOfEach(int tries, Func<Imported> import)
    {
        var refusals = 0;
        for (var done = 0; done < tries; done++)
        {
            try
            {
                import();
            }
            catch (BadInputException refused)
            {
                Assert.NotEmpty(refused.Faults);
                refusals++;
            }
        }

        Assert.InRange(refusals, 1, tries - 1);
    }
}
