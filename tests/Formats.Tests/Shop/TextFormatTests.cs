using Replan.Scheduling;
using Replan.Scheduling.Shop;

namespace Replan.Formats.Tests.Shop;

public sealed class TextFormatTests
{
    private const string Title =
        "Nb of jobs, Nb of Machines, Time seed, Machine seed, Upper bound, Lower bound\r\n";
    private const string Taillard =
        $"{Title} 2 2 11 12 9 7\r\nTimes\r\n 3 4\r\n 5 0\r\nMachines\r\n 2 1\r\n 1 2\r\n";
    private const string Library =
        "Two made-up problems.\n +++\n instance a1\n +++\n A 2x2 shop\n 2 2\n 1 3 0 4\n 0 5 1 0\n "
            + "+++\n\n"
        + " instance a2\n +++\n 1 1\n 0 9\n ++ EOF ++";
    private const string Routed = "m2:3 m1:4 / m1:5 m2:0";
    private const string Open = "*m1:3 m2:4 / *m1:5 m2:0";

    public static TheoryData<string, string, string> Spellings => new()
    {
        { "fjs", "2 2\n2 2 0 3 1 4 1 1 5\n1 1 0 0\n", "m1:3|m2:4 m2:5 / m1:0" },
        { "fjs", "2\t2\t1.5\r\n 2  2 1 3 2 4.5 1 2 5 \r\n 1 1 1 0\r\n\r\n",
            "m1:3|m2:4.5 m2:5 / m1:0" },
        { "orlib-jsp", "#+++\n# instance a1\n2 2\n1 3 0 4\n0 5 1 0", Routed },
        { "orlib-jsp", "2 2\n2 3 1 4\n1 5 2 0", Routed },
        { "orlib-jsp", Library, Routed },
        { "taillard", Taillard + Taillard, Routed },
        { "taillard", "2 2\n3 4\n5 0\n2 1\n1 2\n", Routed },
        { "taillard", "number of jobs, number of machines :\n2 2\nprocessing times :\n3 4\n5 "
            + "0\nmachines :\n1 2\n1 2\n", Open },
        { "osp-matrix", "2 2\n3 4\n5 0\n", Open },
        { "osp-matrix", "2\n2\n3\t4\t\n5\t0\t\n", Open },
    };

    [Theory]
    [MemberData(nameof(Spellings))]
    public void Every_spelling_is_detected_and_read(string format, string text, string jobs)
    {
        var imported = Import(text);
        Assert.Equal((format, jobs), (imported.Format, Describe(imported)));
    }

    [Theory]
    [InlineData(Library, "m1:9")]
    [InlineData($"{Taillard}{Title}1 1\nTimes\n8\nMachines\n1", "m1:8")]
    public void A_file_of_several_problems_says_so_and_gives_the_one_asked_for(
        string text, string second)
    {
        Assert.Contains(Import(text).Notes, note => note.Contains("holds 2 problems"));
        Assert.Equal(second, Describe(Import(text, new ImportOptions { Instance = 2 })));
        Assert.Equal(
            "--instance",
            Scenarios.FaultsOf(() => Import(text, new ImportOptions { Instance = 3 }))[0].Path);
    }

    [Theory]
    [InlineData("2 2 1\n1 1 1 3\n1 1 2 4 1\n", 3, "has a stray \"1\" after its 1 operations")]
    [InlineData("2 2 1\n1 1 1 3\n\n2 1 2 4 1 1\n", 4, "ends where a time should be")]
    [InlineData("3 2 1\n1 1 1 3\n1 1 2 4\n", 3, "promises 3 jobs")]
    [InlineData("3 2\n0 3 1 4\n1 x 0 2\n0 1 1 1\n", 3, "not \"x\"")]
    [InlineData("3 2\n0 3 1 4\n1 1 0 2\n2 1 1 1\n", 4, "names machine 2")]
    [InlineData("3 3\n7 8 9\n7 -8 9\n7 8 9\n", 3, "not \"-8\"")]
    [InlineData(
        $"{Title}2 2\nTimes\n3 4\n5\nMachines\n2 1\n1 2\n", 5, "ends where a time should be")]
    public void A_damaged_file_is_refused_with_its_line(string text, int line, string cause)
    {
        var fault = Assert.Single(Scenarios.FaultsOf(() => Import(text)));
        Assert.Equal($"shop.txt, line {line}", fault.Path);
        Assert.Contains(cause, fault.Message);
    }

    [Theory]
    [MemberData(nameof(Spellings))]
    public void Mangled_text_is_read_or_refused_and_nothing_else(
        string format, string text, string jobs)
    {
        string[] scraps =
        [
            "", " ", "\n", "0", "1", "7 ", "-", ".", "#", "1e99", "NaN", "99999999999", "4999 ",
            "Times\n", "\nMachines\n", "\ninstance x\n", Title, "+", "\0", "é",
        ];
        var rng = new Rng(text.Length + jobs.Length);
        var refused = 0;
        for (var round = 0; round < 300; round++)
        {
            var mangled = text;
            for (var cuts = rng.Between(1, 3); cuts > 0; cuts--)
            {
                var at = rng.Next(mangled.Length + 1);
                var end = Math.Min(mangled.Length, at + rng.Next(rng.Chance(0.1) ? 200 : 4));
                mangled = mangled[..at] + scraps[rng.Next(scraps.Length)] + mangled[end..];
            }

            var failure = Record.Exception(
                () =>
                    Import(mangled, new ImportOptions { Format = round % 2 == 0 ? format : null }));
            Assert.True(failure is null or BadInputException, $"{mangled}\n{failure}");
            if (failure is not null) refused++;
        }

        Assert.InRange(refused, 50, 299);
    }

    internal static string Describe(Imported imported) =>
        string.Join(" / ", ((ShopProblem)imported.Scenario.Problem).Jobs.Select(
        job => (job.Ordered ? "" : "*") + string.Join(
            ' ',
            job.Operations.Select(
                one => string.Join('|', one.Times.Select(time => $"{time.Key}:{time.Value}"))))));

    private static Imported Import(string text, ImportOptions? options = null) =>
        new Importer(new KindRegistry(new ShopKind()))
            .Import([InputFile.FromText("shop.txt", text)], options);
}
