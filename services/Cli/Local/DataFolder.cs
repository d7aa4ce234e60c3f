namespace Replan.Cli;

/// <summary>Where a local system keeps its database and its secrets.</summary>
internal sealed class DataFolder(string? path)
{
    private const UnixFileMode OwnerOnly = UnixFileMode.UserRead | UnixFileMode.UserWrite;

    public string Path { get; } = System.IO.Path.GetFullPath(
        path is { Length: > 0 } ? path : new Settings().Optional("DATA") ?? Usual("data"));

    /// <summary>Of the gateway, while it runs.</summary>
    public string? Address => Read("address");

    /// <summary>The administrator's key, where <c>up</c> made it.</summary>
    public string? Key => Read("admin.key");

    /// <summary>
    /// PostgreSQL refuses to run as root, and its own user cannot enter root's home.
    /// </summary>
    public static string Usual(string name) => System.IO.Path.Combine(
        Environment.IsPrivilegedProcess && OperatingSystem.IsLinux()
            ? "/var/lib"
            : Environment.GetFolderPath(
                Environment.SpecialFolder.LocalApplicationData,
                Environment.SpecialFolderOption.Create),
        "replan",
        name);

    /// <summary>A new file that only its owner may read.</summary>
    public static FileStream CreatePrivate(string file, FileMode mode = FileMode.Create)
    {
        var options = new FileStreamOptions { Mode = mode, Access = FileAccess.Write };
        if (!OperatingSystem.IsWindows()) options.UnixCreateMode = OwnerOnly;
        return new FileStream(file, options);
    }

    public string PathOf(string name) => System.IO.Path.Combine(Path, name);

    /// <summary>
    /// Takes the folder for this process. The system ends the lock with the process, however that
    /// ends.
    /// </summary>
    /// <exception cref="CommandFailure">Another process has it.</exception>
    public IDisposable Lock()
    {
        if (File.Exists(Path))
        {
            throw new BadInputException("--data", $"{Path} is a file, not a folder");
        }

        Directory.CreateDirectory(Path);
        try
        {
            return new FileStream(
                PathOf("replan.lock"), FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.None);
        }
        catch (IOException) when (File.Exists(PathOf("replan.lock")))
        {
            var where = Address is { } address ? $", at {address}" : "";
            throw new CommandFailure(
                $"{Path} is in use by another replan{where}; stop it, or give another --data");
        }
    }

    /// <summary>The secret of that name, made at its first use.</summary>
    public string Secret(string name, string prefix = "") =>
        Read(name) ?? Write(name, Secrets.New(prefix));

    /// <summary>Whole or not at all, and for the owner's eyes only.</summary>
    public string Write(string name, string text)
    {
        using (var file = CreatePrivate(PathOf($"{name}.new")))
        {
            file.Write(System.Text.Encoding.UTF8.GetBytes(text));
            file.Flush(flushToDisk: true);
        }

        File.Move(PathOf($"{name}.new"), PathOf(name), overwrite: true);
        return text;
    }

    private string? Read(string name) =>
        File.Exists(PathOf(name)) ? File.ReadAllText(PathOf(name)).Trim() : null;
}
