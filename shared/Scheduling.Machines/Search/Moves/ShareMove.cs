using System.Runtime.CompilerServices;

namespace Replan.Scheduling.Machines;

/// <summary>A move that passes some or all of a part from one machine to another.</summary>
internal abstract class ShareMove(MoveContext context) : Move(context)
{
    /// <summary>Draws two machines that share a job, and its place on the first.</summary>
    protected (int Job, int From, int Place, int To)? DrawSplitJob()
    {
        var jobs = Solution.SplitJobs;
        if (jobs.IsEmpty) return null;
        var job = jobs[Rng.Next(jobs.Length)];
        Context.Job = job;
        if (Model.IsLocked[job]) return null;
        var machines = Solution.MachinesOf(job);
        var from = Rng.Next(machines.Length);
        var to = (from + Rng.Between(1, machines.Length - 1)) % machines.Length;
        return (job, machines[from], Solution.PlaceOf(machines[from], job), machines[to]);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    protected bool TryTransferAll(int job, int from, int place, int to, double allowance) =>
        TryTransfer(job, from, place, to, Solution.ShareOf(from, job), allowance);

    /// <summary>Mostly as much as makes the two machines end together; else any amount.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected bool TryTransferSome(int job, int from, int place, int to, double allowance)
    {
        var whole = Solution.ShareOf(from, job);
        var smallest = Model.MinShare[job];
        var isNewPart = !Solution.Has(to, job);
        var leastGiven = isNewPart ? smallest : 0;
        if (to == from || whole < smallest + leastGiven || smallest == 1) return false;
        var newSetup = isNewPart ? Context.Statistics.LeastSetups[to][job] : 0;
        var gap = Context.Ends[from] - Context.Ends[to] - newSetup;
        var wanted = gap > 0 && Rng.Next(4) > 0
            ? gap / (Model.Time(from, job) + Model.Time(to, job))
            : whole * Rng.NextDouble() * Rng.NextDouble();
        var fitting = Math.Min(wanted, Model.MaxShare(to, job) - Solution.ShareOf(to, job));
        var share = Math.Min(whole - smallest, Math.Max(fitting, leastGiven));
        return TryTransfer(job, from, place, to, share, allowance);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool TryTransfer(int job, int from, int place, int to, double share, double allowance)
    {
        var kept = Solution.ShareOf(from, job) - share;
        var held = Solution.ShareOf(to, job);
        if (held + share > Model.MaxShare(to, job) + Tolerances.Rounding) return false;
        var setupsOut = kept > 0 ? 0 : Solution.RemovalDelta(from, place);
        var priceOut = Prices.Of(from, -share * Model.Time(from, job), setupsOut);
        var workIn = share * Model.Time(to, job);
        if (priceOut + Prices.Of(to, workIn, 0) > allowance) return false;

        var (newPlace, setupsIn) = held > 0 ? default : Context.ChoosePlace(to, job, job);
        Context.Price = priceOut + Prices.Of(to, workIn, setupsIn);
        var isAffordable = Context.Price <= allowance;
        if (!isAffordable) return false;

        if (kept > 0) Solution.SetShare(from, job, kept);
        else Solution.Remove(from, place);
        if (held > 0) Solution.SetShare(to, job, held + share);
        else Solution.Insert(to, newPlace, job, share);
        return true;
    }
}
