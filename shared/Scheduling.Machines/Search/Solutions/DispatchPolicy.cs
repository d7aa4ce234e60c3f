namespace Replan.Scheduling.Machines;

/// <summary>How a solution is to be timed.</summary>
/// <param name="WorkLeftWeight">
/// How far each period of work left puts a machine ahead in the wait for a crew.
/// </param>
/// <param name="SetupWeight">How far each period of its next setup puts it back.</param>
/// <param name="Deadline">
/// In a re-plan, a part waits for its published start while its machine can still end by this.
/// </param>
internal readonly record struct DispatchPolicy(
    double WorkLeftWeight, double SetupWeight, double Deadline)
{
    public static DispatchPolicy Initial => new(0.05, 0.2, double.PositiveInfinity);
}
