namespace Replan.Scheduling.Shop.Formats;

/// <summary>
/// Brucker and Thiele's job shops with setups: a line of time, machine and family triples for each
/// job, the first setups, a matrix of setups, and lists of successors.
/// </summary>
internal sealed class BruckerThieleFormat : ShopFormat
{
    private const int MostFamilies = 1000;

    public override string Name => "brucker-thiele";

    protected override ShopDraft ReadProblem(IReadOnlyList<ShopLine> lines)
    {
        var header = lines[0];
        var machines = header.Whole("the number of machines", 1, ShopDraft.MostMachines);
        var jobs = header.Whole("the number of jobs", 1, ShopDraft.MostJobs);
        var families = header.Whole("the number of families", 1, MostFamilies);
        header.End("the numbers of machines, jobs and families");
        if (header.Fault is not null) return new ShopDraft(0, 0);

        var draft = new ShopDraft(jobs, machines);
        draft.ReadJobs([.. lines.Take(1 + jobs)], 1, line => ReadJob(line, draft, families));
        var setups = lines.Skip(1 + jobs).Take(1 + families).ToList();
        draft.Setups = setups.ConvertAll(line => line.Times(families));
        if (setups.Count <= families)
        {
            lines[^1].Refuse(
                $"is the last line, but {families + 1} lines of setups must follow the jobs");
        }

        CheckSuccessors([.. lines.Skip(2 + jobs + families)], draft);
        return draft;
    }

    private static void ReadJob(ShopLine line, ShopDraft draft, int families)
    {
        var count = line.Whole("the number of operations", 1, Field.MostItems);
        for (var i = 0; i < count && line.Fault is null; i++)
        {
            var time = line.Time();
            var machine = draft.ReadMachine(line);
            draft.Add([new(machine, time)], line.Whole("a family", 1, families));
        }

        line.End($"its {count} operations");
    }

    /// <summary>
    /// Each operation, numbered through the file, has a count and a list of its successors. The
    /// lists may be missing, but they must not say anything other than the jobs' own order.
    /// </summary>
    private static void CheckSuccessors(List<ShopLine> lines, ShopDraft draft)
    {
        var expected = new Queue<int>();
        var operation = 0;
        foreach (var count in draft.OperationCounts)
        {
            for (var place = 1; place <= count; place++)
            {
                operation++;
                expected.Enqueue(place < count ? 1 : 0);
                if (place < count) expected.Enqueue(operation + 1);
            }
        }

        foreach (var line in lines)
        {
            while (line.HasMore && expected.TryDequeue(out var wanted))
            {
                if (line.Whole("part of a list of successors", 0, int.MaxValue) == wanted) continue;
                line.Refuse("lists successors other than the next operation of the same job");
                return;
            }

            line.End("the lists of successors");
        }
    }
}
