using System.Diagnostics;
using Replan.Cli;

namespace Replan.EndToEnd.Tests;

public sealed class ProgramsTests
{
    [Fact]
    public async Task A_program_is_over_when_it_ends_though_its_child_keeps_the_pipes()
    {
        var (code, output) = await Programs.RunAsync(["sh", "-c", "sleep 170 & echo $!"]);

        using var child = Process.GetProcessById(int.Parse(output));
        Assert.False(child.HasExited);
        child.Kill();
        Assert.Equal(0, code);
    }
}
