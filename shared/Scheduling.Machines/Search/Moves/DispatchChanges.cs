namespace Replan.Scheduling.Machines;

/// <summary>
/// Random changes to how a solution is timed. They leave the loads alone, so they have no price,
/// and only a timetable shows what they are worth.
/// </summary>
internal sealed class DispatchChanges(MoveContext context)
{
    private const double LeastWorkLeftWeight = 0.002;
    private const double MostSetupWeight = 0.6;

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
