namespace Replan.Scheduling.Shop;

/// <summary>How far a shop's CP-SAT model must reach, and whether it can be built at all.</summary>
internal static class CpSatLimits
{
    /// <summary>
    /// Beyond about this many cases, building the model alone takes many seconds.
    /// </summary>
    private const double MostCases = 2e6;

    /// <summary>
    /// A time by which any order of the operations is over: the last time that is given, and then
    /// every operation in turn at its slowest.
    /// </summary>
    public static long Horizon(ShopSearchModel model)
    {
        var resources = model.Machines.Concat(model.Workers)
            .Select(resource => resource.Windows is [.., var last] ? last.Until : resource.Ready);
        var jobs = model.Jobs.Select(job => Math.Max(job.Ready, job.FixedEnd));
        var starts = model.Operations.Select(one => Math.Max(one.Pin, one.PublishedStart));
        var horizon = resources.Concat(jobs).Concat(starts).Max();
        if (!model.HasShifts) return horizon + model.Operations.Sum(one => Longest(model, one));

        // With shifts, which operation takes longest depends on when it is ready.
        for (var turn = 0; turn < model.Operations.Length; turn++)
        {
            var from = horizon;
            horizon = Enumerable.Range(0, model.Operations.Length).Max(i => Latest(model, i, from));
        }

        return horizon;
    }

    /// <summary>
    /// Each pair of operations on a machine with changeovers is a case, and with shifts so is about
    /// each option on each day, of which there are as many as operations.
    /// </summary>
    public static bool IsTooLarge(ShopSearchModel model)
    {
        if (model.IsClassic) return false;
        var pairs = model.Operations
            .SelectMany(operation => operation.Machines)
            .Where(machine => model.Machines[machine].Changeovers is not null)
            .CountBy(machine => machine)
            .Sum(operations => (double)operations.Value * operations.Value);
        var options = model.Operations.Sum(operation => (double)operation.Options.Length);
        return pairs + (model.HasShifts ? options * model.Operations.Length : 0) > MostCases;
    }

    private static long Longest(ShopSearchModel model, SearchOperation operation) =>
        operation.Wait + operation.Options.Max(option => LongestSetup(model, option) + option.Time);

    private static long Latest(ShopSearchModel model, int index, long from) =>
        model.Operations[index].Wait + model.Operations[index].Options.Max(
            option =>
                Timing.Earliest(model, index, option, from, LongestSetup(model, option), from).End);

    private static long LongestSetup(ShopSearchModel model, Option option) =>
        model.Machines[option.Machine].Changeovers?.Longest ?? 0;
}
