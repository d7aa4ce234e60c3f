namespace Replan.Scheduling;

/// <summary>A setting of a method, with the range in which it may be set or tuned.</summary>
public sealed record Parameter(string Name, string Summary, string Default)
{
    public double? Min { get; private init; }

    public double? Max { get; private init; }

    public bool IsWhole { get; private init; }

    public IReadOnlyList<string>? Choices { get; private init; }

    public static Parameter Number(
        string name, string summary, double value, double min, double max) =>
        new(name, summary, value.ToString("R")) { Min = min, Max = max };

    public static Parameter Whole(string name, string summary, int value, int min, int max) =>
        Number(name, summary, value, min, max) with { IsWhole = true };

    /// <summary>The first choice is the default.</summary>
    public static Parameter Choice(
        string name, string summary, params IReadOnlyList<string> choices) =>
        new(name, summary, choices[0]) { Choices = choices };

    /// <summary>A free-form setting, which its method reads and checks itself.</summary>
    public static Parameter Text(string name, string summary) => new(name, summary, "");

    /// <summary>Why the value cannot be used, or null when it can.</summary>
    internal string? Refuse(string value)
    {
        if (Choices is not null)
        {
            return Choices.Contains(value)
                ? null
                : $"must be one of {string.Join(", ", Choices)}, not \"{value}\"";
        }

        if (Min is null) return null;
        var fits = double.TryParse(value, out var number) && number >= Min && number <= Max
            && (!IsWhole || double.IsInteger(number));
        var noun = IsWhole ? "whole number" : "number";
        return fits ? null : $"must be a {noun} from {Min} to {Max}, not \"{value}\"";
    }
}
