using Replan.Scheduling.Kinds;

namespace Replan.Formats.Tests;

/// <summary>What must hold with all the kinds' tables side by side.</summary>
public class EveryKindTests
{
    public static Importer Importer { get; } = new(AllKinds.Registry);

    public static TheoryData<string> Kinds => [.. Templates.Kinds];

    public static TheoryData<string> SampleFolders =>
        [.. Directory.GetDirectories(Checkout.Sample(""), "*-spreadsheets")
            .Select(folder => Path.GetFileName(folder))];

    [Theory]
    [MemberData(nameof(Kinds))]
    public void A_template_is_recognised_as_its_own_kind_with_nothing_ignored(string kind)
    {
        var imported = Importer.Import([new InputFile("upload", Templates.Workbook(kind))]);

        Assert.Equal(kind, imported.Scenario.Kind.Name);
        Assert.DoesNotContain(imported.Notes, note => note.Contains("ignored"));
    }

    [Theory]
    [MemberData(nameof(SampleFolders))]
    public void A_sample_is_recognised_as_its_own_kind(string folder)
    {
        var files =
            Directory.GetFiles(Checkout.Sample(folder), "*.csv").Select(InputFile.Load).ToList();
        var setsStart = files.Exists(file => file.Text.Contains("\nStart,"));

        var imported = Importer.Import(files, new ImportOptions
        {
            Start = setsStart ? null : "2027-01-04",
        });

        Assert.Equal(folder.Split('-')[0], imported.Scenario.Kind.Name);
    }
}
