namespace Replan.Scheduling;

/// <summary>
/// What an evolutionary search needs to know of a problem. One instance serves one thread.
/// </summary>
public interface IGenetics<TGenome>
{
    /// <summary>
    /// What it takes to breed and evaluate one genome, in units of <see cref="Budget.Spend"/>.
    /// </summary>
    double WorkPerEvaluation { get; }

    TGenome Create(Rng rng);

    /// <summary>Two children, crossed and mutated. The parents must stay as they are.</summary>
    (TGenome First, TGenome Second) Breed(TGenome mother, TGenome father, Rng rng);

    /// <summary>
    /// The objectives, all minimised. It is called once for each genome, which it may repair or
    /// improve.
    /// </summary>
    double[] Evaluate(TGenome genome, Rng rng);
}
