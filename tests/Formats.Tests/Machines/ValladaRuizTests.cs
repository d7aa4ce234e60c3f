using Replan.Scheduling;
using Replan.Scheduling.Machines;

namespace Replan.Formats.Tests.Machines;

public class ValladaRuizTests
{
    private const string Text =
        "3  2  1\n2\n\t0\t4\t1\t9\n\t1\t2\t0\t7\n\t0\t5\t1\t6\nSSD\n"
        + "M0\n0\t1\t8\n4\t0\t7\n7\t3\t0\nM1\n0\t5\t1\n6\t0\t2\n7\t6\t0\n";

    [Theory, InlineData("\n"), InlineData("\r\n\r\n")]
    public void A_file_is_detected_read_and_solved(string lineEnd)
    {
        var imported = Import(Text.Replace("\n", lineEnd));
        var problem = (MachinesProblem)imported.Scenario.Problem;

        Assert.Equal("vallada-ruiz", imported.Format);
        Assert.Equal([9, 2, 6], problem.Machines[1].Times);
        Assert.Equal([6, 0, 2], problem.Machines[1].Setups![1]);
        Assert.Equal(10, imported.Scenario.Solve().Plan().Objectives["makespan"]);
    }

    [Theory]
    [InlineData("\t0\t7\n\t0", "\t0\tx\n\t0", 4, "a time must be")]
    [InlineData("\t1\t2\t0", "\t1\t2\t1", 4, "given twice")]
    [InlineData("4\t0\t7", "4\t0", 9, "3 values")]
    [InlineData("M1", "M2", 11, "expected M1")]
    [InlineData("7\t6\t0\n", "", 13, "ends before")]
    [InlineData("7\t6\t0\n", "7\t6\t0\n5", 15, "end of the file")]
    [InlineData("3  2", "99999999  2", 1, "from 1 to 20000")]
    public void A_damaged_file_is_refused_with_its_line(
        string sound, string damaged, int line, string cause)
    {
        var fault = Assert.Single(Scenarios.FaultsOf(() => Import(Text.Replace(sound, damaged))));

        Assert.Equal($"mill.txt, line {line}", fault.Path);
        Assert.Contains(cause, fault.Message);
    }

    [Fact]
    public void Any_damage_is_either_harmless_or_refused_as_bad_input()
    {
        string[] junk =
        [
            "", " ", "\n", "0", "-1", "1.5", "1e9", "2147483648", "20000", "500", "SSD", "M0", "\0",
            "٣", "NaN", "{", ",",
        ];
        var rng = new Rng(1);
        var refused = 0;
        for (var i = 0; i < 3000; i++)
        {
            var text = Text;
            for (var edits = rng.Between(1, 3); edits > 0; edits--)
            {
                var at = rng.Next(text.Length);
                text = text[..at] + junk[rng.Next(junk.Length)]
                    + text[Math.Min(text.Length, at + rng.Next(rng.Chance(0.1) ? 60 : 3))..];
            }

            var error = Record.Exception(() => Import(text, i % 2 == 0 ? "vallada-ruiz" : null));
            Assert.True(error is null or BadInputException, $"{text}\n{error}");
            refused += error is null ? 0 : 1;
        }

        Assert.InRange(refused, 1000, 2999);
    }

    private static Imported Import(string text, string? format = null) =>
        new Importer(new KindRegistry(new MachinesKind()))
            .Import([InputFile.FromText("mill.txt", text)], new ImportOptions { Format = format });
}
