namespace Replan.Scheduling;

/// <summary>One thing wrong with an input.</summary>
/// <param name="Path">
/// The place: <c>vehicles[2].id</c> in a document, or a file with its line or cell.
/// </param>
public sealed record Fault(string Path, string Message)
{
    /// <summary>One line, even where it quotes text that has several.</summary>
    public override string ToString() => $"{Path}: {Message}".ReplaceLineEndings(" ");
}

/// <summary>Input that cannot be used, with every fault found in it.</summary>
public sealed class BadInputException(IReadOnlyList<Fault> faults)
    : Exception(string.Join('\n', faults))
{
    public BadInputException(string path, string message)
        : this([new Fault(path, message)])
    {
    }

    public IReadOnlyList<Fault> Faults { get; } = faults;

    /// <summary>
    /// True when the input could not be parsed at all, as opposed to being well formed but wrong.
    /// </summary>
    public bool IsMalformed { get; init; }
}
