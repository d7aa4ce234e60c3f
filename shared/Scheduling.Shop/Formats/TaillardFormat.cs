namespace Replan.Scheduling.Shop.Formats;

/// <summary>
/// Taillard's files: a block of times and a block of machines, each with a line for each job, and
/// often ten problems in one.
/// </summary>
internal sealed class TaillardFormat : ShopFormat
{
    public override string Name => "taillard";

    public static bool IsTitle(ShopLine line) =>
        (line.Says("nb") || line.Says("number")) && line.Words is [_, "of", "jobs,", _, "of", ..];

    protected override bool Opens(ShopLine line) => IsTitle(line);

    /// <summary>His flow shops have the same title, and nothing but processing times.</summary>
    protected override bool IsRuledOutBy(IReadOnlyList<ShopLine> lines) =>
        lines.Any(line => line.Says("processing")) && !lines.Any(line => line.Says("machines"));

    protected override ShopDraft ReadProblem(IReadOnlyList<ShopLine> lines)
    {
        // The rest of the header holds the generator's seeds and the bounds known at the time.
        var (draft, next) = ShopDraft.FromHeader(lines, Opens(lines[0]) && lines.Count > 1 ? 1 : 0);

        // The open shops differ from the job shops only in the words above the times.
        draft.IsOrdered = !lines.Any(line => line.Says("processing"));
        var rows = lines.Skip(next).Where(line => !IsHeading(line)).ToList();
        var heading = lines.Index().FirstOrDefault(entry => entry.Item.Says("machines"));
        var machineLines = lines.Skip(heading.Index).Count(line => !line.Says("machines"));
        if (heading.Item is not null && machineLines != draft.Jobs)
        {
            heading.Item.Refuse($"must have a line below it for each of the {draft.Jobs} jobs");
        }

        if (rows.Count != 2 * draft.Jobs)
        {
            lines[^1].Refuse(
                $"ends a problem of {rows.Count} lines of times and machines, where {draft.Jobs} "
                + $"jobs need {2 * draft.Jobs}");
            foreach (var row in rows.Where(_ => !Opens(lines[0])))
            {
                row.Refuse("is in no block of times or machines");
            }

            return draft;
        }

        var job = 0;
        draft.ReadJobs(rows, draft.Jobs, machines =>
        {
            var times = rows[job];
            job++;
            for (var i = 0; i < draft.Machines && (machines.Fault ?? times.Fault) is null; i++)
            {
                draft.Add([new(draft.ReadMachine(machines), times.Time())]);
            }

            if (machines.Fault is null) times.End($"its {draft.Machines} times");
            if (times.Fault is null) machines.End($"its {draft.Machines} machines");
        });
        return draft;
    }

    private static bool IsHeading(ShopLine line) =>
        line.Says("times") || line.Says("processing") || line.Says("machines");
}
