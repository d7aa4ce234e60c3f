namespace Replan.Scheduling.Generators;

/// <summary>The phrases that the proofs of a clash share.</summary>
internal static class ClashWording
{
    public const int MostNamed = 12;

    /// <summary>"starts from 3 to 9".</summary>
    public static string Starts(GeneratorsSearchModel model, SearchOutage outage)
    {
        var first = model.Brief.Describe(outage.First);
        var last = model.Brief.Describe(outage.Last);
        return outage.Choices == 1 ? $"starts at {first}" : $"starts from {first} to {last}";
    }

    /// <summary>What a period is called.</summary>
    public static string Period(GeneratorsSearchModel model) =>
        model.Brief.Problem.Calendar?.Unit.ToString().ToLowerInvariant() ?? "period";

    /// <summary>"3 weeks".</summary>
    public static string Length(GeneratorsSearchModel model, Unit unit) =>
        $"{unit.Length} {Period(model)}{(unit.Length == 1 ? "" : "s")}";
}
