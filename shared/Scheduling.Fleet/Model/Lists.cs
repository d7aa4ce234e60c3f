namespace Replan.Scheduling.Fleet;

/// <summary>Edits of the problem's immutable lists.</summary>
internal static class Lists
{
    /// <summary>
    /// The list with the item in place of the one that has its id, or else at the end.
    /// </summary>
    public static IReadOnlyList<T> Put<T>(this IReadOnlyList<T> items, T item, Func<T, string> idOf)
    {
        var list = items.ToList();
        var id = idOf(item);
        var index = list.FindIndex(other => idOf(other) == id);
        if (index < 0) list.Add(item);
        else list[index] = item;
        return list;
    }

    /// <summary>An empty list is left out of the document.</summary>
    public static IReadOnlyList<T>? OrNull<T>(this IEnumerable<T>? items) =>
        items?.ToList() is [_, ..] list ? list : null;
}
