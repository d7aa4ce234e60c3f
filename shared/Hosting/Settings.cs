using Replan.Scheduling;

namespace Replan.Hosting;

/// <summary>
/// A service's settings: the <c>REPLAN_</c> environment variables, or what <c>replan up</c> puts in their place.
/// </summary>
public sealed class Settings(IReadOnlyDictionary<string, string>? overrides = null)
{
    /// <summary>The in-memory bus of a process that hosts all the services. Without it, the service runs on its own.</summary>
    public LocalBus? LocalBus { get; init; }

    /// <summary>Whether this process hosts all the services, and so owns the signals and the terminal.</summary>
    public bool IsHosted { get; init; }

    /// <summary>The clock that the service reads.</summary>
    public TimeProvider Clock { get; init; } = TimeProvider.System;

    public string? Optional(string name) =>
        (overrides?.GetValueOrDefault(name) ?? Environment.GetEnvironmentVariable($"REPLAN_{name}")) is { Length: > 0 } value
            ? value
            : null;

    /// <exception cref="BadInputException">It is not set.</exception>
    public string Required(string name) => Optional(name) ?? throw new BadInputException($"REPLAN_{name}", "is not set");

    /// <exception cref="BadInputException">It is set to something else than a positive whole number.</exception>
    public int Count(string name, int otherwise) => Optional(name) is not { } text ? otherwise
        : int.TryParse(text, out var count) && count > 0 ? count
        : throw new BadInputException($"REPLAN_{name}", $"must be a whole number above 0, not \"{text}\"");

    /// <summary>The addresses of a service's copies.</summary>
    public IReadOnlyList<Uri> AddressesOf(Service service)
    {
        var name = $"{service.ToString().ToUpperInvariant()}_URL";
        var given = (Optional(name) ?? DefaultAddress(service)).Split(',', StringSplitOptions.TrimEntries);
        return [.. given.Select(text => WebAddress($"REPLAN_{name}", text))];
    }

    public Uri? OptionalAddress(string name) => Optional(name) is { } text ? WebAddress($"REPLAN_{name}", text) : null;

    public static string DefaultAddress(Service service) => $"http://127.0.0.1:{(int)service}";

    /// <param name="place">The setting or flag that gave the text.</param>
    /// <exception cref="BadInputException">It is not an http or https address.</exception>
    public static Uri WebAddress(string place, string text) =>
        Uri.TryCreate(text, UriKind.Absolute, out var address) && address.Scheme is "http" or "https"
            ? address
            : throw new BadInputException(place, $"must be an http or https address, not \"{text}\"");
}

/// <summary>The five services, each numbered by its default port.</summary>
public enum Service
{
    Gateway = 5080,
    Catalog = 5081,
    Rescheduling = 5082,
    Solver = 5083,
    Publishing = 5084,
}
