using System.Text.Json;

namespace Replan.Scheduling;

public sealed partial class Field
{
    /// <summary>The most items in any one list, unless its reader sets less.</summary>
    public const int MostItems = 200_000;

    /// <summary>
    /// Reads an object. Any field that <paramref name="read"/> did not ask for is a fault.
    /// </summary>
    public T Object<T>(Func<Fields, T> read)
    {
        if (Value.ValueKind != JsonValueKind.Object) Expected("an object", 0);
        var fields = new Fields(this);
        var result = read(fields);
        fields.RefuseUnread();
        return result;
    }

    public IReadOnlyList<T> List<T>(Func<Field, T> read, int min = 0, int max = MostItems)
    {
        if (!IsListOf(min, max)) return [];
        var items = new T[Value.GetArrayLength()];
        var index = 0;
        foreach (var item in Value.EnumerateArray())
        {
            items[index] = read(new Field(this, item, null, index));
            index++;
        }

        return items;
    }

    /// <summary>
    /// Reads a list of objects, each with an <c>id</c> that no other in the list has.
    /// </summary>
    public IReadOnlyList<T> Entities<T>(
        Func<string, Fields, T> read, int min = 0, int max = MostItems)
    {
        var seen = new Dictionary<string, Field>();
        return List(item => item.Object(ReadEntity), min, max);

        T ReadEntity(Fields fields) => read(fields["id"].UniqueId(seen), fields);
    }

    /// <summary>Reads a list of distinct ids.</summary>
    public IReadOnlyList<string> Ids(int min = 0, int max = MostItems)
    {
        var seen = new Dictionary<string, Field>();
        return List(item => item.UniqueId(seen), min, max);
    }

    /// <summary>Reads an object whose field names are ids.</summary>
    public IReadOnlyDictionary<string, T> Map<T>(Func<string, Field, T> read) =>
        Object(fields =>
            fields.All().ToDictionary(entry => entry.Name, entry => read(entry.Name, entry.Field)));

    /// <summary>
    /// Reads a list of numbers without an allocation for each, as a matrix row needs.
    /// </summary>
    /// <param name="whenNull">What <c>null</c> stands for, where it is allowed.</param>
    public double[] Numbers(
        double min = 0, double max = Largest, int? count = null, double? whenNull = null)
    {
        if (!IsListOf(count ?? 0, count ?? MostItems)) return [];
        var numbers = new double[Value.GetArrayLength()];
        var index = 0;
        foreach (var item in Value.EnumerateArray())
        {
            numbers[index] = item.ValueKind switch
            {
                JsonValueKind.Number when item.TryGetDouble(out var number)
                    && number >= min && number <= max => number,
                JsonValueKind.Null when whenNull is { } meaning => meaning,
                _ => new Field(this, item, null, index).Number(min, max),
            };
            index++;
        }

        return numbers;
    }

    private string UniqueId(Dictionary<string, Field> seen)
    {
        var id = Id();
        if (!seen.TryAdd(id, this)) Fault($"\"{id}\" is used twice: here and at {seen[id].Path}");
        return id;
    }

    private bool IsListOf(int min, int max)
    {
        if (Value.ValueKind != JsonValueKind.Array) return Expected("a list", false);
        var count = Value.GetArrayLength();
        if (count >= min && count <= max) return true;
        if (count == 0 && min == 1) return Refuse("must not be empty", false);
        var limit = count < min ? $"at least {min}" : $"at most {max}";
        if (min == max) limit = $"exactly {min}";
        return Refuse($"must hold {limit} items, not {count}", false);
    }
}
