namespace Replan.Cli;

/// <summary>conda-forge's build of PostgreSQL, installed into a folder of its own.</summary>
internal sealed class CondaPostgres(string folder)
{
    /// <summary>These programs take the same arguments; the quickest comes first.</summary>
    public static IReadOnlyList<string> Installers { get; } = ["micromamba", "mamba", "conda"];

    /// <summary>Null until an installation has run to its end.</summary>
    public string? Binaries => File.Exists(Finished) ? Bin : null;

    private string Bin => OperatingSystem.IsWindows()
        ? Path.Combine(folder, "Library", "bin")
        : Path.Combine(folder, "bin");

    // An environment holds its own path, so it cannot be made elsewhere and moved in; this file
    // marks it whole.
    private string Finished => Path.Combine(folder, "replan.finished");

    /// <exception cref="CommandFailure">The installer failed.</exception>
    public async Task<string> InstallAsync(string installer, int major)
    {
        using var turn = await TakeTurnAsync();
        if (Binaries is { } installedMeanwhile) return installedMeanwhile;
        Terminal.Note(
            $"PostgreSQL {major} is not installed; fetching conda-forge's build once, "
            + $"into {folder}");
        if (Directory.Exists(folder)) Directory.Delete(folder, recursive: true);
        await Programs.MustRunAsync(
            $"fetch PostgreSQL {major} with {Path.GetFileName(installer)}; install that version, "
            + "or give --postgres",
            [
                installer, "create", "--yes", "--quiet", "--prefix", folder,
                "--override-channels", "--channel", "conda-forge", $"postgresql={major}",
            ]);
        await File.WriteAllTextAsync(Finished, "");
        return Bin;
    }

    /// <summary>
    /// Systems started together share one installation. The lock ends with its process, however
    /// that ends.
    /// </summary>
    private async Task<IDisposable> TakeTurnAsync()
    {
        var file = $"{folder}.lock";
        Directory.CreateDirectory(Path.GetDirectoryName(file) ?? folder);
        while (true)
        {
            try
            {
                return new FileStream(file, FileMode.OpenOrCreate, FileAccess.Read, FileShare.None);
            }
            catch (IOException) when (File.Exists(file))
            {
                await Task.Delay(200);
            }
        }
    }
}
