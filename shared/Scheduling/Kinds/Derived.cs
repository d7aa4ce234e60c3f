namespace Replan.Scheduling;

/// <summary>
/// A value that an immutable object works out from itself when first asked, and then keeps.
/// Declare it as a field that is not read-only. In a record it takes no part in equality, and a
/// copy made by <c>with</c> works its value out again.
/// </summary>
public record struct Derived<TValue>
{
    private Entry? _entry;

    /// <summary>Threads that ask at the same moment may each work it out.</summary>
    public TValue Of<TOwner>(TOwner owner, Func<TOwner, TValue> derive)
        where TOwner : class
    {
        var entry = _entry;
        if (entry is null || !ReferenceEquals(entry.Owner, owner))
        {
            entry = new Entry(owner, derive(owner));
            _entry = entry;
        }

        return entry.Value;
    }

    public readonly bool Equals(Derived<TValue> other) => true;

    public override readonly int GetHashCode() => 0;

    private sealed record Entry(object Owner, TValue Value);
}
