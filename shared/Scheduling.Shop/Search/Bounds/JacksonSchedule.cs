namespace Replan.Scheduling.Shop;

/// <summary>
/// Jackson's preemptive schedule of one machine: an operation gives way to any with a longer tail.
/// No schedule without interruptions is shorter.
/// </summary>
internal static class JacksonSchedule
{
    public static long Makespan(IEnumerable<(long Head, long Time, long Tail)> operations)
    {
        var byHead = operations.OrderBy(operation => operation.Head).ToArray();
        var left = Array.ConvertAll(byHead, operation => operation.Time);
        var waiting = new PriorityQueue<int, long>();
        var now = 0L;
        var next = 0;
        var makespan = 0L;
        while (next < byHead.Length || waiting.Count > 0)
        {
            if (waiting.Count == 0) now = Math.Max(now, byHead[next].Head);
            for (; next < byHead.Length && byHead[next].Head <= now; next++)
            {
                waiting.Enqueue(next, -byHead[next].Tail);
            }

            var running = waiting.Peek();
            var untilNext = next < byHead.Length ? byHead[next].Head - now : long.MaxValue;
            var worked = Math.Min(left[running], untilNext);
            now += worked;
            left[running] -= worked;
            if (left[running] > 0) continue;
            waiting.Dequeue();
            makespan = Math.Max(makespan, now + byHead[running].Tail);
        }

        return makespan;
    }
}
