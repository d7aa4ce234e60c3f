namespace Replan.Lab;

/// <summary>A problem to race or tune on, under the name that reports give it.</summary>
public sealed record NamedProblem(string Name, Scenario Scenario)
{
    /// <summary>
    /// Where it was read from, by which a table of best known values may list it.
    /// </summary>
    public string? File { get; init; }

    /// <exception cref="BadInputException">
    /// The options do not fit this problem; each fault names it.
    /// </exception>
    internal SearchSettings Settings(SolveOptions options)
    {
        try
        {
            return new SearchSettings(Scenario, options);
        }
        catch (BadInputException bad)
        {
            throw new BadInputException(
                [.. bad.Faults.Select(fault => fault with { Path = $"{Name}, {fault.Path}" })]);
        }
    }
}
