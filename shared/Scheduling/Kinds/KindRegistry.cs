using System.Text.Json;

namespace Replan.Scheduling;

/// <summary>Finds the kind that a document names.</summary>
public sealed class KindRegistry(params IReadOnlyList<IKind> kinds)
{
    public IReadOnlyList<IKind> All => kinds;

    /// <exception cref="BadInputException">There is no such kind.</exception>
    public IKind Named(string name) =>
        kinds.FirstOrDefault(kind => kind.Name == name)
        ?? throw new BadInputException("kind", $"must be one of {Names}, not \"{name}\"");

    /// <exception cref="BadInputException">The document has faults.</exception>
    public Scenario Read(JsonElement document)
    {
        if (document.ValueKind != JsonValueKind.Object)
        {
            throw new BadInputException("$", "a problem document must be a JSON object");
        }

        if (!document.TryGetProperty("kind", out var given))
        {
            throw new BadInputException("kind", $"is missing; give one of {Names}");
        }

        var faults = new Faults();
        var name = new Field(given, faults, path: "kind").Text();
        faults.ThrowIfAny();
        return Scenario.Read(Named(name), document);
    }

    /// <summary>Reads a document that was accepted once, without judging it again.</summary>
    public Scenario ReadAccepted(JsonElement document)
    {
        var kind = Named(document.GetProperty("kind").GetString() ?? "");
        return Scenario.Of(kind, kind.ReadAccepted(document));
    }

    private string Names => string.Join(", ", kinds.Select(kind => kind.Name));
}
