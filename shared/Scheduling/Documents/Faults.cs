namespace Replan.Scheduling;

/// <summary>
/// Collects faults so that one answer lists them all. A place keeps its first fault: later ones
/// follow from it.
/// </summary>
public sealed class Faults
{
    private const int MostListed = 1000;

    private readonly List<Fault> _listed = [];
    private readonly HashSet<string> _places = [];

    /// <summary>The number of faults found so far.</summary>
    public int Count { get; private set; }

    /// <summary>
    /// Nothing is recorded, because the document was accepted once and is not judged again.
    /// </summary>
    internal bool IsWaived { get; init; }

    public void Add(string path, string message)
    {
        if (IsWaived) return;
        if (_listed.Count == MostListed)
        {
            Count++;
        }
        else if (_places.Add(path))
        {
            Count++;
            _listed.Add(new Fault(path, message));
        }
    }

    public bool Has(string path) => _places.Contains(path);

    public void ThrowIfAny()
    {
        if (Count == 0) return;
        var unlisted = Count - _listed.Count;
        var more = new Fault("$", $"and {unlisted} more faults");
        throw new BadInputException(unlisted == 0 ? _listed : [.. _listed, more]);
    }
}
