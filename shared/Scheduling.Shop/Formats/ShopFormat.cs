using System.Text.Json.Nodes;

namespace Replan.Scheduling.Shop.Formats;

using Replan.Formats;
using Replan.Importing;

/// <summary>
/// What the shop's benchmark formats share. They differ only in their shape, so each is detected by
/// trying it.
/// </summary>
internal abstract class ShopFormat : ITextFormat
{
    /// <summary>A header comes within this many lines, even after OR-Library's preface.</summary>
    private const int LongestPreface = 200;

    /// <summary>
    /// With more faults than this, on over a quarter of its lines, a file is of another format.
    /// </summary>
    private const int MostSlips = 3;

    /// <summary>A bare matrix may fit several formats, and an unusual reading gives way.</summary>
    private const double LikenessOfUnusual = 0.99;

    // The most that a damaged file scores, with its format's title and without.
    private const double LikenessOfTitled = 0.9;
    private const double LikenessOfUntitled = 0.7;

    public abstract string Name { get; }

    /// <summary>
    /// What to say when the format was detected, if files of other meanings look the same.
    /// </summary>
    protected virtual string? Doubt => null;

    /// <summary>How many numbers the first line of a file without a title may hold.</summary>
    protected virtual int LongestHeader => 3;

    public double Likeness(InputFile file)
    {
        var opening = ShopLine.Of(file).Take(LongestPreface).ToList();
        var isTitled = opening.Any(Opens);
        var hasHeader = opening is [{ IsNumeric: true } first, _, ..]
            && first.Words.Length <= LongestHeader;
        if (!isTitled && !hasHeader) return 0;
        var lines = Problems(file)[0];
        if (IsRuledOutBy(lines)) return 0;
        var draft = Parse(lines);
        var sound = lines.Count(line => line.Fault is null);
        if (sound == lines.Count) return isTitled || draft.Remark is null ? 1 : LikenessOfUnusual;
        if (isTitled) return LikenessOfTitled;
        return draft.Machines == 0 ? 0 : LikenessOfUntitled * sound / lines.Count;
    }

    public JsonObject Read(InputFile file, ImportOptions options, ICollection<string> notes)
    {
        var problems = Problems(file);
        var wanted = options.Instance ?? 1;
        if (problems.Count == 0)
        {
            throw new BadInputException(file.Name, "holds nothing but comments")
            {
                IsMalformed = true,
            };
        }

        if (wanted < 1 || wanted > problems.Count)
        {
            throw new BadInputException(
                "--instance",
                $"must be from 1 to {problems.Count}, the number of problems in {file.Name}, not "
                + $"{wanted}");
        }

        var draft = Parse(problems[wanted - 1]);
        ThrowFaults(file, problems[wanted - 1], hasHeader: draft.Machines > 0);
        if (Doubt is not null && options.Format is null) notes.Add($"{file.Name} {Doubt}");
        if (draft.Remark is { } remark) notes.Add($"{file.Name} {remark}");
        var name = Path.GetFileNameWithoutExtension(file.Name);
        if (problems.Count == 1) return draft.ToDocument(name, notes);
        notes.Add(
            $"{file.Name} holds {problems.Count} problems; this is number {wanted}. Choose "
            + "another with --instance.");
        return draft.ToDocument($"{name}, number {wanted}", notes);
    }

    /// <summary>
    /// Whether the line is the title that opens a problem, in a format whose files may hold
    /// several.
    /// </summary>
    protected virtual bool Opens(ShopLine line) => false;

    /// <summary>Whether a problem's headings show that it is in a sister format.</summary>
    protected virtual bool IsRuledOutBy(IReadOnlyList<ShopLine> lines) => false;

    /// <summary>Reads one problem of at least one line, leaving faults on the lines.</summary>
    protected abstract ShopDraft ReadProblem(IReadOnlyList<ShopLine> lines);

    private void ThrowFaults(InputFile file, List<ShopLine> lines, bool hasHeader)
    {
        // Without a header, every later fault would only follow from the first.
        var found = lines.Select(line => line.Fault).OfType<Fault>()
            .Take(hasHeader ? lines.Count : 1).ToList();
        if (found.Count > MostSlips && 4 * found.Count > lines.Count)
        {
            var cause = $"is in no format that Replan knows: read as {Name}, {found.Count:N0} of "
                + $"its lines do not fit. The first is {found[0]}";
            throw new BadInputException(file.Name, cause) { IsMalformed = true };
        }

        var faults = new Faults();
        found.ForEach(fault => faults.Add(fault.Path, fault.Message));
        faults.ThrowIfAny();
    }

    private ShopDraft Parse(List<ShopLine> lines)
    {
        var draft = ReadProblem(lines);
        draft.RefuseMixedNumbering();
        return draft;
    }

    private List<List<ShopLine>> Problems(InputFile file)
    {
        var lines = ShopLine.Of(file).ToList();
        var problems = new List<List<ShopLine>>();
        foreach (var line in lines.Skip(lines.FindIndex(Opens)))
        {
            if (problems.Count == 0 || Opens(line)) problems.Add([]);
            problems[^1].Add(line);
        }

        return problems;
    }
}
