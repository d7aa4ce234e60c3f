namespace Replan.Scheduling;

/// <summary>
/// Who breeds and who survives. It sees only objectives, so it suits any genome. One instance
/// serves one run.
/// </summary>
public interface ISelection
{
    /// <summary>
    /// How many children the next step breeds: as many as the population for a generation, 1 for
    /// steady state.
    /// </summary>
    int BroodSize(IReadOnlyList<double[]> population);

    /// <summary>
    /// The index of a parent; any member is as likely as another, unless a selection says
    /// otherwise.
    /// </summary>
    int Parent(IReadOnlyList<double[]> population, Rng rng) => rng.Next(population.Count);

    /// <summary>The indices of the <paramref name="count"/> points that live on.</summary>
    /// <param name="points">The population, followed by its children.</param>
    IReadOnlyList<int> Survivors(IReadOnlyList<double[]> points, int count, Rng rng);
}
