namespace Replan.Scheduling.Shop.Formats;

/// <summary>
/// A job shop as OR-Library and JSPLIB spell it: a line for each job, with a machine and a time for
/// each operation.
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
        draft.ReadJobs(lines, next, line =>
        {
            for (var i = 0; i < draft.Machines && line.Fault is null; i++)
            {
                draft.Add([(draft.ReadMachine(line), line.Time())]);
            }

            line.End($"its {draft.Machines} operations");
        });
        return draft;
    }
}
