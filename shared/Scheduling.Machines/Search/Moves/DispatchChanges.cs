namespace Replan.Scheduling.Machines;

/// <summary>
/// Random changes to how a solution is timed. They leave the loads alone, so they have no price,
/// and only a timetable shows what they are worth.
/// </summary>
internal sealed class DispatchChanges(MoveContext context)
{
    private const double LeastWorkLeftWeight = 0.002;
    private const double MostSetupWeight = 0.6;

    /// <summary>Negative, yet too small to change who gets a crew.</summary>
    private const double HurryBias = -1e-9;

    private readonly MachinesSolution _solution = context.Solution;
    private readonly Rng _rng = context.Rng;

    /// <summary>Changes when one part gets its crew.</summary>
    public void ChangeBias()
    {
        var (machine, _, job) = context.DrawPart();
        var part = _solution.PartOf(machine, job);

        // From a twentieth to nearly three times the length of two setups.
        var scale = Math.Exp((4 * _rng.NextDouble()) - 3);
        var size = (context.Statistics.SetupTime + part.Setup) * scale;
        if (part.Bias != 0 && _rng.Next(2) == 0) _solution.SetBias(machine, job, 0);
        else _solution.SetBias(machine, job, _rng.Next(2) == 0 ? size : -size);
    }

    /// <summary>Makes some parts in a row wait for their published starts, or not wait.</summary>
    public void ChangeHurry()
    {
        var (machine, first, job) = context.DrawPart();
        var bias = _solution.PartOf(machine, job).Bias < 0 ? 0 : HurryBias;
        var length = _rng.Between(1, _solution.QueueLength[machine] - first);
        foreach (var each in _solution.Queue(machine).Slice(first, length))
        {
            _solution.SetBias(machine, each, bias);
        }
    }

    /// <summary>
    /// A part that has been put ahead of one that was published earlier must not wait for its own
    /// published start, or it would only hold that one up.
    /// </summary>
    public void HurryOvertakers(int machine, FixedTimes fixedTimes)
    {
        var queue = _solution.Queue(machine);
        var earliestBehind = double.PositiveInfinity;
        for (var place = queue.Length - 1; place >= 0; place--)
        {
            var index = context.Model.PartOf(machine, queue[place]);
            if (fixedTimes.PublishedAs[index] is not { } published) continue;
            if (published.Start > earliestBehind && _solution.Parts[index].Bias >= 0)
            {
                _solution.SetBias(machine, queue[place], HurryBias);
            }

            earliestBehind = Math.Min(earliestBehind, published.Start);
        }
    }

    /// <summary>Changes one setting of the policy; in a re-plan, mostly its deadline.</summary>
    public void ChangePolicy()
    {
        var policy = _solution.Policy;
        var draw = _rng.NextDouble();
        var makespan = _solution.Makespan(context.Ends);
        var step = draw * draw * draw * Math.Max(context.Statistics.JobTime, 0.3 * makespan);
        var scaled = policy.WorkLeftWeight * Math.Exp((2 * draw) - 1);
        _solution.Policy = _rng.Next(context.Model.HasChangeCost ? 16 : 2) switch
        {
            0 => policy with { WorkLeftWeight = Math.Clamp(scaled, LeastWorkLeftWeight, 1) },
            1 => policy with { SetupWeight = MostSetupWeight * draw },
            < 6 => policy with { Deadline = makespan + step },
            _ => policy with { Deadline = makespan - step },
        };
    }
}
