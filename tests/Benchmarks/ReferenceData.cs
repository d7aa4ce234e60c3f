using System.Diagnostics;
using Replan.Formats;
using Replan.Scheduling;

namespace Replan.Benchmarks;

/// <summary>
/// The folder of reference problems and public benchmark files, which is not part of the project.
/// </summary>
internal sealed class ReferenceData(string folder)
{
    public string PathOf(string file) => Path.Combine(folder, file);

    public Scenario Load(IKind kind, string file) => Import(kind, InputFile.Load(PathOf(file)));

    /// <summary>
    /// A synthetic problem from <c>tools/generate.py</c>, such as "fleet 5000 --seed 1".
    /// </summary>
    public Scenario Generate(IKind kind, string arguments)
    {
        var command = new ProcessStartInfo("python3", [PathOf("tools/generate.py"), .. arguments.Split(' ')])
        {
            RedirectStandardOutput = true,
        };
        using var process = Process.Start(command) ?? throw new InvalidOperationException("python3 did not start.");
        using var output = new MemoryStream();
        process.StandardOutput.BaseStream.CopyTo(output);
        return Import(kind, new InputFile(arguments, output.ToArray()));
    }

    private static Scenario Import(IKind kind, InputFile file) => new Importer(new KindRegistry(kind)).Import([file]).Scenario;
}
