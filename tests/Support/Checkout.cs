namespace Replan.Support;

/// <summary>Finds the project's own files from a test or a benchmark.</summary>
public static class Checkout
{
    public static string Root { get; } = FindRoot();

    public static string Sample(string name) => Path.Combine(Root, "samples", name);

    private static string FindRoot()
    {
        var folder = new DirectoryInfo(AppContext.BaseDirectory);
        while (!File.Exists(Path.Combine(folder.FullName, "Microservices.sln")))
        {
            folder = folder.Parent
                ?? throw new InvalidOperationException("Tests must run from inside the checkout.");
        }

        return folder.FullName;
    }
}
