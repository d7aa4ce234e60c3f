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
    private const string FlowTitle =
        "number of jobs, number of machines, initial seed, upper bound and lower bound :\n";
    private const string Flow = $"{FlowTitle} 2 2 873 12 9\nprocessing times :\n3 5\n4 0\n";
    private const string WithWorkers = "2 2 3 \n2 2 1 2 1 3 3 6 2 1 2 4 1 2 1 2 5\n1 1 1 1 3 0\n";
    private const string WithSetups =
        "2 2 2\r\n2 3 2 1 4 1 1\r\n2 5 1 2 0 2 2\r\n10 20\r\n0 7\r\n8 0\r\n1 2\t0\r\n1 4\t0\r\n";
    private const string Uneven = "m2:3 m1:4 m2:1 / m1:5";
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
        { "orlib-jsp", "2 2\n1 3 0 4 1 1\n0 5", Uneven },
        { "orlib-jsp", "2 2\n1 3 0 4 1 1 -1 -1\n0 5 -1 -1", Uneven },
        { "orlib-jsp", "2 2\n3 1 3 0 4 1 1\n1 0 5", Uneven },
        { "flow-shop", Flow + Flow, "m1:3 m2:4 / m1:5 m2:0" },
        { "flow-shop", "3 2 873 12 9\n3 5 7\n4 0 8\n", "m1:3 m2:4 / m1:5 m2:0 / m1:7 m2:8" },
        { "fjs-workers", WithWorkers, "m1:3|m2:4 m2:5 / m1:0" },
        { "brucker-thiele", WithSetups, Routed },
        { "osp-matrix", "2 2\n1 2\n2 1\n", "*m1:1 m2:2 / *m1:2 m2:1" },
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

    [Fact]
    public void Each_worker_has_their_own_time_on_a_machine()
    {
        var problem = (ShopProblem)Import(WithWorkers).Scenario.Problem;

        Assert.Equal(["w1", "w2", "w3"], problem.Workers!.Select(worker => worker.Id));
        Assert.Equal(
            """{"m1":{"w1":3,"w3":6},"m2":{"w2":4}}""",
            Json.ToElement(problem.Jobs[0].Operations[0].WorkerTimes!).GetRawText());
    }

    [Fact]
    public void Setups_go_from_the_family_of_the_row_to_that_of_the_column()
    {
        var problem = (ShopProblem)Import(WithSetups).Scenario.Problem;

        Assert.Equal("f2", problem.Jobs[1].Operations[0].Family);
        Assert.Equal(20, problem.Setups!.ByFamily!["f2"]);
        Assert.Equal(7, problem.Setups.BySequence!["f1"]["f2"]);
    }

    [Fact]
    public void A_bare_matrix_is_a_flow_shop_when_it_is_called_one()
    {
        var imported = Import("3 2\n3 4\n5 0\n7 8\n", new ImportOptions { Format = "flow-shop" });

        Assert.Equal("m1:3 m2:4 / m1:5 m2:0 / m1:7 m2:8", Describe(imported));
        Assert.Contains("a line for each job", Assert.Single(imported.Notes));
    }

    [Fact]
    public void A_short_route_is_named_since_a_line_may_have_been_cut() => Assert.Contains(
        Import("2 2\n2 3 1 4\n1 5").Notes, note => note.Contains("j2 has 1 operations"));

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
    [InlineData("2 2 3\n1 1 1 1 3 9\n1 1 1 1 4 9\n", 3, "a worker")]
    [InlineData("2 1 1\n2 3 2 1 4 1 1\n10\n0\n1 1\t0\n", 5, "other than the next operation")]
    [InlineData($"{FlowTitle}3 2\nprocessing times :\n3 5 7\n4 0\n", 5, "ends where a time")]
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
