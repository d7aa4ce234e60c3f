using System.Text.Json;

namespace Replan.Scheduling;

/// <summary>
/// The fields of one object. It remembers which were asked for, to tell a misspelt field from a
/// known one.
/// </summary>
public sealed class Fields
{
    private readonly Dictionary<string, JsonElement> _given = [];
    private readonly HashSet<string> _asked = [];

    internal Fields(Field owner)
    {
        Owner = owner;
        if (owner.Value.ValueKind != JsonValueKind.Object) return;
        foreach (var property in owner.Value.EnumerateObject())
        {
            if (Field.Decode(() => property.Name) is not { } name || name.Contains('\0'))
            {
                owner.Fault("a field's name holds a character that is not text");
            }
            else if (!_given.TryAdd(name, property.Value))
            {
                owner.Child(name, property.Value).Fault("is given twice");
            }
        }
    }

    /// <summary>The object itself, for a fault that belongs to no one field.</summary>
    public Field Owner { get; }

    /// <summary>The names of the fields that are given.</summary>
    public IEnumerable<string> Names => _given.Keys;

    /// <summary>A required field: reading it records a fault when it is absent.</summary>
    public Field this[string name]
    {
        get
        {
            _asked.Add(name);
            return Owner.Child(name, _given.GetValueOrDefault(name));
        }
    }

    /// <summary>The field, or null when it is absent or <c>null</c>.</summary>
    public Field? Optional(string name)
    {
        _asked.Add(name);
        var isGiven = _given.TryGetValue(name, out var value);
        return isGiven && value.ValueKind != JsonValueKind.Null ? Owner.Child(name, value) : null;
    }

    /// <summary>
    /// Accepts whatever else the object holds, as when an earlier fault leaves its form unknown.
    /// </summary>
    public void IgnoreRest() => _asked.UnionWith(_given.Keys);

    internal IEnumerable<(string Name, Field Field)> All() =>
        _given.Keys.Select(name => (name, this[name]));

    internal void RefuseUnread()
    {
        foreach (var (name, value) in _given)
        {
            if (_asked.Contains(name)) continue;
            var hint = Spelling.Hint(name, _asked) is { Length: > 0 } close
                ? close
                : $"; known fields are {string.Join(", ", _asked)}";
            Owner.Child(name, value).Fault($"is not a known field{hint}");
        }
    }
}
