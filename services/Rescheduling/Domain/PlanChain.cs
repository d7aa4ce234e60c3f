using System.Collections.Immutable;

namespace Replan.Rescheduling;

/// <summary>
/// A published plan, unpacked only when someone looks, so that folding many revisions costs only
/// their changes.
/// </summary>
internal sealed class PlanChain
{
    private readonly Plan? _start;
    private readonly ImmutableList<PackedPlan> _steps;
    private Plan? _plan;

    private PlanChain(Plan? start, ImmutableList<PackedPlan> steps)
    {
        _start = start;
        _steps = steps;
    }

    public static PlanChain Empty { get; } = new(null, []);

    /// <summary>Null before the first revision.</summary>
    public Plan? Plan => _steps.IsEmpty ? _start : _plan ??= PackedPlan.Unpack(_start, _steps);

    public static PlanChain From(Plan? plan) => new(plan, []);

    public PlanChain Then(PackedPlan step)
    {
        if (step.Assignments is not null) return new(null, [step]);
        if (step.IsSame == true && _steps is [.., { IsSame: true }]) return this;
        return _plan is { } known ? new(known, [step]) : new(_start, _steps.Add(step));
    }
}
