namespace Replan.Scheduling.Shop;

/// <summary>
/// The order of the operations on every machine, or in every job. Each order is a circular doubly
/// linked list through one sentinel node.
/// </summary>
internal sealed class Chains(int nodes)
{
    public int[] Previous { get; } = new int[nodes];

    public int[] Next { get; } = new int[nodes];

    public void Clear(int sentinel)
    {
        Previous[sentinel] = sentinel;
        Next[sentinel] = sentinel;
    }

    public void Unlink(int node)
    {
        var previous = Previous[node];
        var next = Next[node];
        Next[previous] = next;
        Previous[next] = previous;
    }

    public void Link(int node, int after)
    {
        var next = Next[after];
        Previous[node] = after;
        Next[node] = next;
        Previous[next] = node;
        Next[after] = node;
    }

    public void Append(int node, int sentinel) => Link(node, Previous[sentinel]);
}
