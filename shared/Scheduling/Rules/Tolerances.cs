namespace Replan.Scheduling;

/// <summary>How far two numbers may differ and still count as the same.</summary>
public static class Tolerances
{
    /// <summary>
    /// What a checker lets pass. Plans are written with four decimals, and edited by hand.
    /// </summary>
    public const double Rule = 1e-4;

    /// <summary>
    /// What a search lets pass where a checker allows <see cref="Rule"/>. It is smaller, so that
    /// rounding cannot make the two disagree.
    /// </summary>
    public const double Search = 1e-6;

    /// <summary>The error of floating-point arithmetic on numbers of everyday size.</summary>
    public const double Rounding = 1e-9;
}
