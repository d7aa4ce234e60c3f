namespace Replan.Scheduling;

/// <summary>A field of a record that takes no part in the record's equality.</summary>
internal readonly record struct Remark<T>(T Value)
{
    public bool Equals(Remark<T> other) => true;

    public override int GetHashCode() => 0;
}
