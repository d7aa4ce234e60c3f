namespace Replan.Scheduling.Shop.Formats;

/// <summary>An open shop: a line for each job, with its time on each machine.</summary>
internal sealed class OpenShopFormat : ShopFormat
{
    public override string Name => "osp-matrix";

    protected override string Doubt =>
        "was read as an open shop, with a line for each job, whose operations come in any order. A "
        + "flow shop's times look the same: for that, give --format flow-shop.";

    protected override ShopDraft ReadProblem(IReadOnlyList<ShopLine> lines)
    {
        var (draft, next) = ShopDraft.FromHeader(lines);
        lines[next - 1].End("the numbers of jobs and machines");
        draft.IsOrdered = false;
        draft.ReadJobs(lines, next, line =>
        {
            for (var machine = 1; machine <= draft.Machines && line.Fault is null; machine++)
            {
                draft.Add([new(machine, line.Time())]);
            }

            line.End($"its {draft.Machines} times");
        });
        return draft;
    }
}
