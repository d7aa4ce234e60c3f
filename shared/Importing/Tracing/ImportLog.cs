using System.Text.Json.Nodes;
using Replan.Scheduling;

namespace Replan.Importing;

/// <summary>
/// What one import has to tell its user, and where each value of its document came from.
/// </summary>
internal sealed class ImportLog(ICollection<string> notes)
{
    /// <summary>Opens each note about something that may matter and is not in the plan.</summary>
    public const string Warning = "Warning: ";

    private const int MostNotes = 100;

    // Assumptions and warnings have room of their own, so that lesser notes never crowd them out.
    private const int MostWithAssumptions = 300;

    private readonly Dictionary<string, List<string>> _places = [];

    public Faults Faults { get; } = new();

    /// <summary>The cells at which faults were recorded.</summary>
    public List<Cell> Faulty { get; } = [];

    public Dictionary<JsonNode, Cell> Origins { get; } = new(ReferenceEqualityComparer.Instance);

    public void Note(string note) => Add(note, MostNotes);

    /// <summary>States something that affects the plan and that the files do not say.</summary>
    public void Assume(string note) => Add(note, MostWithAssumptions);

    /// <summary>
    /// Says that something in the files, which may well matter, is not in the plan.
    /// </summary>
    public void Warn(string note) => Assume(Warning + note);

    /// <summary>
    /// A note on a file or sheet. Those of which the same is said share one note.
    /// </summary>
    public void Note(Grid grid, string note) => AddShared("", grid, note);

    public void Warn(Grid grid, string note) => AddShared(Warning, grid, note);

    private void AddShared(string opening, Grid grid, string note)
    {
        _places.TryAdd(note, []);
        var places = _places[note];
        if (places.Contains(grid.Place)) return;
        notes.Remove(Whole());
        places.Add(grid.Place);
        Assume(Whole());

        string Whole() => $"{opening}{CellText.ListSome(places, 3)}: {note}";
    }

    private void Add(string note, int most)
    {
        if (notes.Count < most && !notes.Contains(note)) notes.Add(note);
    }
}
