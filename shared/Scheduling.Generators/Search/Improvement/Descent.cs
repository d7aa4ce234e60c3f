namespace Replan.Scheduling.Generators;

/// <summary>Moves one outage at a time to its best start, until none gains.</summary>
internal static class Descent
{
    /// <param name="solution">Scratch: whatever it holds is replaced.</param>
    public static void Improve(Candidate best, GeneratorsSolution solution, Budget budget)
    {
        var price = solution.Model.HardPrice();
        var count = best.Starts.Length;
        var unmoved = 0;
        solution.Load(best.Starts);
        for (var index = 0; unmoved < count && solution.Spend(budget); index = (index + 1) % count)
        {
            solution.Remove(index);
            solution.Place(index, solution.BestStart(index, price));
            if (best.IsBeatenBy(solution.Cost, solution.Harm))
            {
                best.CopyFrom(solution);
                unmoved = 0;
            }
            else
            {
                solution.Move(index, best.Starts[index]);
                unmoved++;
            }
        }
    }
}
