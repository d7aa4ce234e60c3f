namespace Replan.Scheduling.Machines;

/// <summary>Sends some parts in a row to another machine, to keep a family together.</summary>
internal sealed class RelocateSegment(MoveContext context) : Move(context)
{
    private const int LongestSegment = 8;

    public override bool TryMake(double allowance)
    {
        var (from, place, head) = Context.DrawPart();
        var to = Context.DrawOtherMachine(head, from);
        var length = Math.Min(Solution.QueueLength[from] - place, Rng.Between(2, LongestSegment));
        var workOut = 0.0;
        var workIn = 0.0;
        var setupsWithin = 0.0;
        var tail = MachinesSearchModel.None;
        foreach (var job in Solution.Queue(from).Slice(place, length))
        {
            if (!Context.CanReceive(to, job)) return false;
            workOut += Solution.PartOf(from, job).Work;
            workIn += Solution.ShareOf(from, job) * Model.Time(to, job);
            if (tail >= 0) setupsWithin += Model.Setup(to, tail, job);
            tail = job;
        }

        var priceOut = Prices.Of(from, -workOut, Solution.RemovalDelta(from, place, length));
        if (priceOut + Prices.Of(to, workIn, setupsWithin) > allowance) return false;
        var (newPlace, setupsAround) = Context.ChoosePlace(to, head, tail);
        Context.Price = priceOut + Prices.Of(to, workIn, setupsWithin + setupsAround);
        if (Context.Price > allowance) return false;

        for (var i = 0; i < length; i++)
        {
            var job = Solution.JobAt(from, place);
            Solution.Insert(to, newPlace + i, job, Solution.ShareOf(from, job));
            Solution.Remove(from, place);
        }

        return true;
    }
}
