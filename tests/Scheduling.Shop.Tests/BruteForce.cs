namespace Replan.Scheduling.Shop.Tests;

/// <summary>
/// Every order and every choice of machines for a tiny shop, in arithmetic of its own.
/// </summary>
internal static class BruteForce
{
    /// <summary>
    /// Each distinct makespan, total workload, critical workload and weighted tardiness.
    /// </summary>
    public static List<double[]> Points(ShopProblem problem)
    {
        var points = new HashSet<(double, double, double, double)>();
        var done = new List<(Job Job, Operation Operation, string Machine, double End)>();
        Extend();
        return
        [
            .. points.Select(point => new[] { point.Item1, point.Item2, point.Item3, point.Item4 }),
        ];

        void Extend()
        {
            var next = problem.Jobs.SelectMany(
                job => job.Operations
                    .Where(one => !done.Exists(row => ReferenceEquals(row.Operation, one)))
                    .Take(job.Ordered ? 1 : int.MaxValue),
                (job, operation) => (job, operation)).ToList();
            if (next.Count == 0) Record();
            foreach (var (job, operation) in next)
            {
                foreach (var (machine, time) in operation.Times)
                {
                    var waitsFor = done.Where(row => (job.Ordered && row.Job.Id == job.Id)
                        || (time > 0 && row.Operation.Times[row.Machine] > 0
                            && (row.Machine == machine || row.Job.Id == job.Id)));
                    done.Add(
                        (
                            job,
                            operation,
                            machine,
                            waitsFor.Select(row => row.End).Append(job.Release ?? 0).Max() + time));
                    Extend();
                    done.RemoveAt(done.Count - 1);
                }
            }
        }

        void Record()
        {
            var loads = done.GroupBy(row => row.Machine, row => row.Operation.Times[row.Machine])
                .Select(Enumerable.Sum)
                .ToList();
            var tardiness = done.GroupBy(row => row.Job.Id)
                .Sum(
                    job =>
                        job.Max(
                            row => (row.Job.Weight ?? 1) * Math.Max(
                                0, row.End - (row.Job.Due ?? row.End))));
            points.Add((done.Max(row => row.End), loads.Sum(), loads.Max(), tardiness));
        }
    }
}
