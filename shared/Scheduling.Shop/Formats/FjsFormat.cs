namespace Replan.Scheduling.Shop.Formats;

/// <summary>
/// A flexible job shop: a line for each job, with its number of operations and, for each, a count
/// of machine-time pairs.
/// </summary>
internal sealed class FjsFormat : ShopFormat
{
    public override string Name => "fjs";

    protected override ShopDraft ReadProblem(IReadOnlyList<ShopLine> lines)
    {
        // A third number in the header is the mean flexibility, which follows from the rest.
        var (draft, next) = ShopDraft.FromHeader(lines);
        draft.ReadJobs(lines, next, line =>
        {
            var count = line.Whole("the number of operations", 1, Field.MostItems);
            for (var operation = 1; operation <= count && line.Fault is null; operation++)
            {
                draft.Add(ReadOptions(line, draft, operation));
            }

            line.End($"its {count} operations");
        });
        return draft;
    }

    private static List<DraftOption> ReadOptions(ShopLine line, ShopDraft draft, int operation)
    {
        var options = new Dictionary<int, double>();
        var count = line.Whole("an operation's number of machines", 1, Field.MostItems);
        for (var i = 0; i < count && line.Fault is null; i++)
        {
            // Some published files repeat a pair, which does no harm.
            var machine = draft.ReadMachine(line);
            var time = line.Time();
            if (!options.TryAdd(machine, time) && options[machine] != time)
            {
                line.Refuse($"gives operation {operation} two times on machine {machine}");
            }
        }

        return [.. options.Select(option => new DraftOption(option.Key, option.Value))];
    }
}
