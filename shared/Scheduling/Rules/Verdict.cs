using System.Text.RegularExpressions;

namespace Replan.Scheduling;

/// <summary>
/// A broken rule: its stable kebab-case name, and the breach in a planner's words and numbers.
/// </summary>
public sealed record Violation(string Rule, string Message)
{
    /// <summary>
    /// The rule that required work is done. A plan that breaks only this one is incomplete, but
    /// safe to follow.
    /// </summary>
    public const string RequiredWork = "required-work";

    private readonly Remark<string?> _subject;

    /// <summary>
    /// The task or resource that breaks the rule. With the rule it is the breach's identity, which
    /// lasts while time passes and the numbers in the message change. Release 0.1.0 stored none.
    /// </summary>
    public string? Subject
    {
        get => _subject.Value;
        init => _subject = new(value);
    }

    public static Violation Of(string rule, string subject, string message) =>
        new(rule, message) { Subject = subject };

    /// <summary>
    /// Whether this is the same breach as an earlier one, however each is worded.
    /// </summary>
    public bool Continues(Violation earlier)
    {
        if (Rule != earlier.Rule) return false;
        if (Subject is null) return Message == earlier.Message;
        return earlier.Subject is null
            ? Message == earlier.Message || Names(earlier.Message, Subject)
            : Subject == earlier.Subject;
    }

    public override string ToString() => $"{Rule}: {Message}";

    private static bool Names(string message, string subject) =>
        Regex.IsMatch(message, $@"(^|\s){Regex.Escape(subject)}($|[\s,;:'])");
}

/// <summary>What the checker says of a plan.</summary>
/// <param name="Objectives">
/// Every objective of the kind, and any other key figure, whether selected or not.
/// </param>
public sealed record Verdict(
    IReadOnlyList<Violation> Violations,
    IReadOnlyDictionary<string, double> Objectives,
    CostBreakdown? Breakdown = null);
