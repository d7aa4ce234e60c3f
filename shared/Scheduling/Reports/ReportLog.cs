using System.Collections.Immutable;
using System.Numerics;

namespace Replan.Scheduling;

/// <summary>
/// The reports that a scenario holds, and states between them from which to fold again.
/// </summary>
internal sealed record ReportLog
{
    private const int MarksApart = 32;

    /// <summary>Older marks are thinned to so many for each doubling of their age.</summary>
    private const int MarksPerDoubling = 4;

    /// <param name="forgotten">How many reports came before those given.</param>
    /// <param name="mistakes">The reports that those given retract.</param>
    /// <param name="marks">At least one, oldest first.</param>
    public ReportLog(
        int forgotten, ImmutableList<Report> reports, IEnumerable<Report> mistakes,
        ImmutableList<FoldState> marks)
    {
        Forgotten = forgotten;
        Reports = reports;
        Marks = marks;
        Places = reports.Index()
            .ToImmutableDictionary(it => it.Item.Id, it => forgotten + it.Index);
        Mistakes = mistakes.ToImmutableDictionary(mistake => mistake.Id);
    }

    public int Forgotten { get; private init; }

    public ImmutableList<Report> Reports { get; private init; }

    /// <summary>The earliest state from which the reports can be folded again.</summary>
    public FoldState Earliest => Marks[0];

    /// <summary>Each leaves out every retracted report, wherever its retraction stands.</summary>
    private ImmutableList<FoldState> Marks { get; init; }

    /// <summary>By id: how many reports came before.</summary>
    private ImmutableDictionary<string, int> Places { get; init; }

    /// <summary>By id. One is held for as long as its retraction is.</summary>
    private ImmutableDictionary<string, Report> Mistakes { get; init; }

    public Report? Find(string id) =>
        Places.TryGetValue(id, out var place)
            ? Reports[place - Forgotten]
            : Mistakes.GetValueOrDefault(id);

    public bool IsRetracted(string id) => Mistakes.ContainsKey(id);

    public Report MistakeOf(Report retraction) => Mistakes[retraction.TextOf("report") ?? ""];

    /// <summary>The last mark that does not hold this report; null when there is none.</summary>
    public FoldState? StateBefore(string id) =>
        Places.TryGetValue(id, out var place)
            ? Marks.FindLast(mark => mark.Reports <= place)
            : null;

    public IEnumerable<Report> After(FoldState state) => Reports.Skip(state.Reports - Forgotten);

    public ReportLog Add(Report report) => this with
    {
        Reports = Reports.Add(report),
        Places = Places.SetItem(report.Id, Forgotten + Reports.Count),
    };

    /// <summary>Keeps the newest state, if a mark is due.</summary>
    public ReportLog Mark(FoldState state)
    {
        if (state.Reports % MarksApart != 0) return this;
        var kept = Marks.RemoveAll(mark =>
            !ReferenceEquals(mark, Earliest) && IsThinnedOut(mark, state.Reports));
        return this with { Marks = kept.Add(state) };
    }

    /// <summary>Notes a mistake, and drops the marks that it has spoilt.</summary>
    public ReportLog Withdraw(Report mistake) => this with
    {
        Mistakes = Mistakes.Add(mistake.Id, mistake),
        Marks = Marks.RemoveAll(mark => mark.Reports > Places[mistake.Id]),
    };

    public ReportLog Forget(int count)
    {
        var earliest = Marks.FindLast(mark => mark.Reports <= count) ?? Earliest;
        var dropped = Math.Min(count, earliest.Reports) - Forgotten;
        if (dropped <= 0) return this;
        var gone = Reports.GetRange(0, dropped);
        var retractions = gone.Where(report => report.Type == ReportType.Retracted);
        return this with
        {
            Forgotten = Forgotten + dropped,
            Reports = Reports.RemoveRange(0, dropped),
            Marks = Marks.RemoveAll(mark => mark.Reports < earliest.Reports),
            Places = Places.RemoveRange(gone.Select(report => report.Id)),
            Mistakes = Mistakes.RemoveRange(retractions.Select(report => MistakeOf(report).Id)),
        };
    }

    private static bool IsThinnedOut(FoldState mark, int newest)
    {
        var doublings = BitOperations.Log2(
            (uint)((newest - mark.Reports) / (MarksApart * MarksPerDoubling)));
        return mark.Reports % (MarksApart << doublings) != 0;
    }
}
