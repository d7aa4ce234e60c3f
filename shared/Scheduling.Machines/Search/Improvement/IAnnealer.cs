namespace Replan.Scheduling.Machines;

/// <summary>Anneals one thread's solution on timed plans.</summary>
internal interface IAnnealer
{
    SearchThread Thread { get; }

    /// <param name="hot">In periods, as is <paramref name="cold"/>.</param>
    void Run(Budget budget, double hot, double cold);
}
