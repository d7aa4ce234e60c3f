namespace Replan.Scheduling.Shop.Formats;

/// <summary>
/// A flow shop, in which every job visits the machines in the same order. Taillard's files have a
/// line of times for each machine; a line for each job is read too.
/// </summary>
internal sealed class FlowShopFormat : ShopFormat
{
    public override string Name => "flow-shop";

    /// <summary>Taillard's header goes on with a seed and two bounds.</summary>
    protected override int LongestHeader => 5;

    protected override bool Opens(ShopLine line) => TaillardFormat.IsTitle(line);

    /// <summary>His job and open shops have the same title, and a block of machines.</summary>
    protected override bool IsRuledOutBy(IReadOnlyList<ShopLine> lines) =>
        lines.Any(line => line.Says("machines") || line.Says("times"));

    protected override ShopDraft ReadProblem(IReadOnlyList<ShopLine> lines)
    {
        var (draft, next) = ShopDraft.FromHeader(lines, Opens(lines[0]) && lines.Count > 1 ? 1 : 0);
        var rows = lines.Skip(next).Where(line => !line.Says("processing")).ToList();
        var isByJob = rows.Count == draft.Jobs && draft.Jobs != draft.Machines;
        var (count, each) = isByJob ? (draft.Jobs, "job") : (draft.Machines, "machine");
        var width = isByJob ? draft.Machines : draft.Jobs;
        var times = rows.ConvertAll(line => line.Times(width));
        if (rows.Count != count)
        {
            lines[^1].Refuse(
                $"ends a flow shop of {rows.Count} lines of times, where each of its {count} "
                + "machines needs one");
        }

        if (lines.Any(line => line.Fault is not null)) return draft;
        for (var job = 0; job < draft.Jobs; job++)
        {
            draft.BeginJob();
            for (var machine = 0; machine < draft.Machines; machine++)
            {
                draft.Add([new(machine + 1, isByJob ? times[job][machine] : times[machine][job])]);
            }
        }

        draft.Remark =
            $"was read as a flow shop, with a line for each {each}. Jobs may pass each other "
            + "between machines, so a plan may beat the best that is known for one fixed order.";
        return draft;
    }
}
