namespace Replan.Scheduling.Machines;

/// <summary>What one machine makes of one job. A share of 0 means that it makes none.</summary>
internal struct Part
{
    public double Share;

    /// <summary>The running time of that share.</summary>
    public double Work;

    /// <summary>The setup after the part before it.</summary>
    public double Setup;

    /// <summary>
    /// Added to its priority in the wait for a crew: less is sooner. Where tardiness counts, a part
    /// with a negative bias does not wait for its published start either.
    /// </summary>
    public double Bias;
}

/// <summary>When a part is set up and run, counted from now.</summary>
internal readonly record struct PartTimes(double SetupStart, double Start, double End);
