namespace Replan.Scheduling.Ships;

/// <summary>
/// A docking that every valid plan starts from <paramref name="Earliest"/> to
/// <paramref name="Latest"/>, in one of these modes.
/// </summary>
/// <param name="CanSplit">It may then be in a pause in any of its periods.</param>
internal sealed record StartWindow(
    Ship Ship, string Name, int Earliest, int Latest, IReadOnlyList<Mode> Modes, bool CanSplit)
{
    /// <summary>
    /// The span that it covers wherever it starts, with what it uses whatever its mode. It may be
    /// empty.
    /// </summary>
    public Stay CompulsoryPart { get; } = new(
        Ship,
        Name,
        Start: Latest,
        End: Math.Max(Latest, Earliest + Modes.Min(mode => mode.Duration)),
        CanSplit ? Stay.Nothing : LeastUses(Modes));

    public static string Describe(Brief brief, int earliest, int latest) => earliest == latest
        ? $"at {brief.Describe(latest)}"
        : $"from {brief.Describe(earliest)} to {brief.Describe(latest)}";

    public Stay At(int start, Mode mode) =>
        new(Ship, Name, start, start + mode.Duration, mode.Uses);

    private static Dictionary<string, int> LeastUses(IReadOnlyList<Mode> modes) =>
        modes[0].Uses.Keys.ToDictionary(
            resource => resource,
            resource => modes.Min(mode => mode.Uses.GetValueOrDefault(resource)));
}
