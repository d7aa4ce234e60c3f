namespace Replan.Scheduling;

/// <summary>Compares two plans of any kind.</summary>
public static class PlanDiff
{
    /// <summary>
    /// Every row that differs, by task, with no cause yet. Parts of a split task pair up by
    /// resource first.
    /// </summary>
    public static IReadOnlyList<Change> Between(Plan before, Plan after)
    {
        var gone = Except(before.Assignments, after.Assignments).ToLookup(KeyOf);
        var come = Except(after.Assignments, before.Assignments).ToLookup(KeyOf);
        return
        [
            .. gone.Select(rows => rows.Key).Union(come.Select(rows => rows.Key))
                .OrderBy(key => key.Task, IdOrder.Instance).ThenBy(key => key.Pass)
                .SelectMany(key => Pair(key.Task, [.. gone[key]], [.. come[key]])),
        ];
    }

    /// <summary>
    /// The rows of <paramref name="after"/> that differ only in their state, which is no change.
    /// </summary>
    public static IReadOnlyList<Assignment> Restated(Plan before, Plan after)
    {
        var states = before.Assignments.Distinct().ToDictionary(row => row, row => row.State);
        return [.. after.Assignments.Where(HasNewState)];

        bool HasNewState(Assignment row) =>
            states.TryGetValue(row, out var was) && was != row.State;
    }

    /// <summary>
    /// The inverse of <see cref="Between"/>. The changes may be those of several revisions, one
    /// after another.
    /// </summary>
    public static IReadOnlyList<Assignment> Apply(
        IReadOnlyList<Assignment> rows, IReadOnlyList<Change> changes)
    {
        if (changes.Count == 0) return rows;
        var added = changes.Select(change => change.After).OfType<Assignment>();
        var removed = changes.Select(change => change.Before).OfType<Assignment>();
        return Assignment.InOrder(Except(rows.Concat(added), removed));
    }

    /// <summary>By how much each objective has changed.</summary>
    public static IReadOnlyDictionary<string, double> Added(Plan before, Plan after) =>
        after.Objectives.ToDictionary(
            now => now.Key,
            now => Math.Round(now.Value - before.Objectives.GetValueOrDefault(now.Key), 4));

    private static (string Task, int Pass) KeyOf(Assignment row) => (row.Task, row.Pass ?? 0);

    /// <summary>Takes away as a multiset: two equal parts of a job are two rows.</summary>
    private static IEnumerable<Assignment> Except(
        IEnumerable<Assignment> rows, IEnumerable<Assignment> taken)
    {
        var left = taken.CountBy(row => row).ToDictionary();
        foreach (var row in rows)
        {
            if (left.GetValueOrDefault(row) > 0) left[row]--;
            else yield return row;
        }
    }

    private static IEnumerable<Change> Pair(
        string task, List<Assignment> gone, List<Assignment> come)
    {
        foreach (var before in gone.ToArray())
        {
            if (come.Find(row => row.Resource == before.Resource) is not { } after) continue;
            gone.Remove(before);
            come.Remove(after);
            yield return new Change(task, before, after, "");
        }

        for (var i = 0; i < Math.Max(gone.Count, come.Count); i++)
        {
            yield return new Change(
                task, gone.ElementAtOrDefault(i), come.ElementAtOrDefault(i), "");
        }
    }
}
