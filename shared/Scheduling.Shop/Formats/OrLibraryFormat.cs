namespace Replan.Scheduling.Shop.Formats;

/// <summary>
/// A job shop as OR-Library and JSPLIB spell it: a line for each job, with a machine and a time for
/// each operation. Where routes differ in length, a line may begin with its number of operations,
/// or end with -1 -1.
/// </summary>
internal sealed class OrLibraryFormat : ShopFormat
{
    public override string Name => "orlib-jsp";

    protected override bool Opens(ShopLine line) => line.Words.Length == 2 && line.Says("instance");

    protected override ShopDraft ReadProblem(IReadOnlyList<ShopLine> lines)
    {
        // Under a title come a description and rules of plus signs.
        if (Opens(lines[0]) && lines.Any(line => line.IsNumeric))
        {
            var fromHeader = lines.SkipWhile(line => !line.IsNumeric);
            lines = [.. fromHeader.TakeWhile(line => line.IsNumeric || line.Words[0][0] != '+')];
        }

        var (draft, next) = ShopDraft.FromHeader(lines);
        lines[next - 1].End("the numbers of jobs and machines");
        var areCounted = lines.Skip(next).All(BeginsWithCount);
        draft.ReadJobs(lines, next, line => ReadJob(line, draft, areCounted));

        // A line that was cut short looks just like a shorter route.
        var counts = draft.OperationCounts.ToList();
        if (counts.Exists(count => count != draft.Machines))
        {
            var odd = counts.FindIndex(count => count != draft.Machines);
            draft.Remark = "was read as a job shop whose routes do not all visit each machine "
                + $"once: j{odd + 1} has {counts[odd]} operations on {draft.Machines} machines.";
        }

        return draft;
    }

    private static bool BeginsWithCount(ShopLine line) =>
        int.TryParse(line.Words[0], out var count) && line.Words.Length == 1 + (2L * count);

    private static void ReadJob(ShopLine line, ShopDraft draft, bool isCounted)
    {
        if (isCounted) line.Whole("the number of operations", 1, Field.MostItems);
        var endMark = line.Words is [_, _, .., "-1", "-1"] ? 2 : 0;
        var numbers = line.Words.Length - endMark - (isCounted ? 1 : 0);

        // One number too many is likelier a stray than the beginning of another operation.
        var count = numbers == (2 * draft.Machines) + 1 ? draft.Machines : (numbers + 1) / 2;
        for (var i = 0; i < count && line.Fault is null; i++)
        {
            draft.Add([new(draft.ReadMachine(line), line.Time())]);
        }

        if (numbers > 2 * count) line.End($"its {count} operations");
    }
}
