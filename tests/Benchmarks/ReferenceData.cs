using System.Text;
using Replan.Formats;
using Replan.Scheduling;
using Replan.Support;

namespace Replan.Benchmarks;

/// <summary>
/// The benchmarks' problems: the project's samples, synthetic ones, and public files from a folder
/// that is not part of the project.
/// </summary>
internal sealed class ReferenceData(string folder)
{
    public static Scenario Sample(IKind kind, string file) =>
        Import(kind, InputFile.Load(Checkout.Sample(file)));

    /// <summary>A synthetic problem, such as "fleet 5000 --seed 1".</summary>
    public static Scenario Generate(IKind kind, string recipe)
    {
        var document = new Recipe(recipe.Split(' ')).ToDocument();
        return Import(kind, new InputFile(recipe, Encoding.UTF8.GetBytes(document)));
    }

    public string PathOf(string file) => Path.Combine(folder, file);

    public Scenario Load(IKind kind, string file) => Import(kind, InputFile.Load(PathOf(file)));

    private static Scenario Import(IKind kind, InputFile file) =>
        new Importer(new KindRegistry(kind)).Import([file]).Scenario;
}
