namespace Replan.Scheduling.Shop.Formats;

/// <summary>
/// A flexible job shop with workers, as Hutter and others spell it: like a flexible job shop, but
/// each machine of an operation has a count of worker-time pairs in place of its time.
/// </summary>
internal sealed class FjsWorkersFormat : ShopFormat
{
    private const int MostWorkers = 2000;

    public override string Name => "fjs-workers";

    protected override ShopDraft ReadProblem(IReadOnlyList<ShopLine> lines)
    {
        var (draft, next) = ShopDraft.FromHeader(lines);
        var header = lines[next - 1];
        draft.Workers = header.Whole("the number of workers", 1, MostWorkers);
        header.End("the numbers of jobs, machines and workers");
        if (header.Fault is not null) return new ShopDraft(0, 0);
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
        var options = new Dictionary<(int Machine, int Worker), DraftOption>();
        var machines = line.Whole("an operation's number of machines", 1, Field.MostItems);
        for (var m = 0; m < machines && line.Fault is null; m++)
        {
            var machine = draft.ReadMachine(line);
            var workers = line.Whole("a machine's number of workers", 1, Field.MostItems);
            for (var w = 0; w < workers && line.Fault is null; w++)
            {
                var worker = line.Whole("a worker", 1, draft.Workers);
                var option = new DraftOption(machine, line.Time(), worker);
                options.TryAdd((machine, worker), option);
                if (options[(machine, worker)] == option) continue;
                var pair = $"worker {worker} on machine {machine}";
                line.Refuse($"gives operation {operation} two times for {pair}");
            }
        }

        return [.. options.Values];
    }
}
