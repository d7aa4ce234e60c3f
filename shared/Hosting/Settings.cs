using System.Reflection;
using Microsoft.Extensions.Configuration;
using Replan.Scheduling;

namespace Replan.Hosting;

/// <summary>
/// A service's configuration: the <c>REPLAN_</c> environment variables, or what <c>replan up</c>
/// puts in their place. Its errors name the variable that is wrong.
/// </summary>
public sealed class Settings(IReadOnlyDictionary<string, string>? overrides = null)
{
    private const string Prefix = "REPLAN_";

    /// <summary>
    /// The in-memory bus of a process that hosts all the services. Without it, the service runs on
    /// its own.
    /// </summary>
    public LocalBus? LocalBus { get; init; }

    /// <summary>
    /// Whether this process hosts all the services, and so owns the signals and the terminal.
    /// </summary>
    public bool IsHosted { get; init; }

    /// <summary>The clock that the service reads.</summary>
    public TimeProvider Clock { get; init; } = TimeProvider.System;

    /// <summary>By name, without the prefix. An empty value counts as not set.</summary>
    internal IConfiguration Configuration
    {
        get
        {
            var given = overrides?.ToDictionary(it => it.Key, string? (it) => it.Value);
            var all = new ConfigurationBuilder()
                .AddEnvironmentVariables(Prefix)
                .AddInMemoryCollection(given)
                .Build();
            var set = all.AsEnumerable().Where(it => !string.IsNullOrEmpty(it.Value));
            return new ConfigurationBuilder().AddInMemoryCollection(set).Build();
        }
    }

    public static string DefaultAddress(Service service) => $"http://127.0.0.1:{(int)service}";

    /// <param name="place">The setting or flag that gave the text.</param>
    /// <exception cref="BadInputException">It is not an http or https address.</exception>
    public static Uri WebAddress(string place, string text)
    {
        var isAddress = Uri.TryCreate(text, UriKind.Absolute, out var address);
        if (isAddress && address?.Scheme is "http" or "https") return address;
        throw new BadInputException(place, $"must be an http or https address, not \"{text}\"");
    }

    public string? Optional(string name) => Configuration[name];

    /// <exception cref="BadInputException">It is not set.</exception>
    public string Required(string name) =>
        Optional(name) ?? throw new BadInputException(Prefix + name, "is not set");

    /// <exception cref="BadInputException">
    /// It is set, but not to a whole number above 0.
    /// </exception>
    public int Count(string name, int otherwise)
    {
        if (Optional(name) is not { } text) return otherwise;
        if (int.TryParse(text, out var count) && count > 0) return count;
        throw new BadInputException(
            Prefix + name, $"must be a whole number above 0, not \"{text}\"");
    }

    /// <summary>The addresses of a service's copies.</summary>
    public IReadOnlyList<Uri> AddressesOf(Service service)
    {
        var name = $"{service.ToString().ToUpperInvariant()}_URL";
        var listed = Optional(name) ?? DefaultAddress(service);
        var addresses = listed.Split(',', StringSplitOptions.TrimEntries);
        return [.. addresses.Select(text => WebAddress(Prefix + name, text))];
    }

    public Uri? OptionalAddress(string name) =>
        Optional(name) is { } text ? WebAddress(Prefix + name, text) : null;

    /// <summary>
    /// Checks the counts and addresses of a class of options before they are bound, because the
    /// binder's own errors name a .NET type and not what the operator should write.
    /// </summary>
    internal void Validate<TOptions>()
    {
        foreach (var property in typeof(TOptions).GetProperties())
        {
            var name = property.GetCustomAttribute<ConfigurationKeyNameAttribute>()?.Name;
            if (name is null) continue;
            if (property.PropertyType == typeof(int)) _ = Count(name, otherwise: 1);
            if (property.PropertyType == typeof(Uri)) _ = OptionalAddress(name);
        }
    }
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
