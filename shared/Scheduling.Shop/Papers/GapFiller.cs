using Spans = System.Collections.Generic.List<(long From, long Until)>;

namespace Replan.Scheduling.Shop;

/// <summary>
/// Reorders operations so that they decode to an active schedule, of the class that Giffler and
/// Thompson's procedure builds: each in turn takes the first gap that its machine and its job both
/// have. Pins and outages are left to the decoder.
/// </summary>
internal sealed class GapFiller(ShopSearchModel model)
{
    private const double WorkPerLook = 1e-6;
    private const int LooksPerOperation = 60;

    private readonly Spans[] _machines = Array.ConvertAll(model.Machines, _ => new Spans());
    private readonly Spans[] _jobs = Array.ConvertAll(model.Jobs, _ => new Spans());
    private readonly (long Start, int Place)[] _keys = new (long, int)[model.Operations.Length];

    /// <summary>
    /// The work of one reordering, in which each operation passes others of its machine.
    /// </summary>
    public double Work { get; } = WorkPerLook * model.Operations.Length
        * (LooksPerOperation + (model.Operations.Length / Math.Max(1.0, model.Machines.Length)));

    /// <summary>Each operation also takes the machine that finishes it first.</summary>
    public void Reorder(ShopSolution solution)
    {
        foreach (var spans in _machines) spans.Clear();
        foreach (var spans in _jobs) spans.Clear();
        for (var place = 0; place < _keys.Length; place++)
        {
            var index = solution.Order[place];
            var operation = model.Operations[index];
            var (choice, start) = FirstToFinish(operation);
            var option = operation.Options[choice];
            solution.Choice[index] = choice;
            Occupy(_jobs[operation.Job], start, start + option.Time);
            Occupy(_machines[option.Machine], start, start + option.Time);
            _keys[place] = (start, place);
        }

        _keys.AsSpan().Sort(solution.Order.AsSpan());
    }

    private (int Choice, long Start) FirstToFinish(SearchOperation operation)
    {
        var job = model.Jobs[operation.Job];
        var ofJob = _jobs[operation.Job];
        var ready = job.IsOrdered && ofJob.Count > 0 ? ofJob[^1].Until : job.Ready;
        var best = (Choice: 0, Start: 0L);
        var earliestEnd = long.MaxValue;
        for (var choice = 0; choice < operation.Options.Length; choice++)
        {
            var option = operation.Options[choice];
            var from = Math.Max(ready, model.Machines[option.Machine].Ready);
            var start = FirstGap(_machines[option.Machine], ofJob, from, option.Time);
            if (start + option.Time >= earliestEnd) continue;
            best = (choice, start);
            earliestEnd = start + option.Time;
        }

        return best;
    }

    /// <summary>Both lists are in order, and free of overlaps.</summary>
    private static long FirstGap(Spans machine, Spans job, long start, long time)
    {
        var onMachine = 0;
        var inJob = 0;
        while (true)
        {
            if (onMachine < machine.Count && machine[onMachine].From < start + time)
            {
                start = Math.Max(start, machine[onMachine].Until);
                onMachine++;
            }
            else if (inJob < job.Count && job[inJob].From < start + time)
            {
                start = Math.Max(start, job[inJob].Until);
                inJob++;
            }
            else
            {
                return start;
            }
        }
    }

    private static void Occupy(Spans spans, long from, long until)
    {
        var at = spans.Count;
        while (at > 0 && spans[at - 1].From > from) at--;
        spans.Insert(at, (from, until));
    }
}
