namespace Replan.Scheduling.Shop.Tests;

/// <summary>
/// Every order, machine and worker for one of the tiny <see cref="GeneralShops"/>. It steps through
/// the hours one by one, and shares no arithmetic with the product.
/// </summary>
internal sealed class HourlyBruteForce
{
    private const int Thursday = 3;

    private readonly ShopProblem _problem;
    private readonly List<Done> _done = [];

    public HourlyBruteForce(ShopProblem problem)
    {
        _problem = problem;
        Extend();
    }

    public double Makespan { get; private set; } = double.MaxValue;

    public double Tardiness { get; private set; } = double.MaxValue;

    private void Extend()
    {
        var unfinished = _problem.Jobs.Where(job => Left(job).Any()).ToList();
        if (unfinished.Count == 0) Record();
        foreach (var job in unfinished)
        {
            if (unfinished.Exists(other => job.After?.Contains(other.Id) == true)) continue;
            foreach (var operation in Left(job).Take(job.Ordered ? 1 : int.MaxValue).ToList())
            {
                foreach (var (machine, worker, time) in Ways(operation))
                {
                    _done.Add(Place(job, operation, machine, worker, time));
                    Extend();
                    _done.RemoveAt(_done.Count - 1);
                }
            }
        }
    }

    private IEnumerable<Operation> Left(Job job) =>
        job.Operations.Where(one => !_done.Exists(row => ReferenceEquals(row.Operation, one)));

    private IEnumerable<(ShopMachine, ShopWorker?, double)> Ways(Operation operation)
    {
        foreach (var (id, time) in operation.Times)
        {
            var machine = _problem.MachineDetails?.FirstOrDefault(one => one.Id == id) ?? new(id);
            var named = operation.WorkerTimes?.GetValueOrDefault(id);
            if (named is null && operation.Skill is null) yield return (machine, null, time);
            foreach (var worker in _problem.Workers!)
            {
                var isSkilled = worker.Skills!.Contains(operation.Skill);
                if (named?.ContainsKey(worker.Id) == true)
                {
                    yield return (machine, worker, named[worker.Id]);
                }
                else if (isSkilled)
                {
                    yield return (machine, worker, time);
                }
            }
        }
    }

    private Done Place(
        Job job, Operation operation, ShopMachine machine, ShopWorker? worker, double time)
    {
        var previous = _done.FindLast(row => row.Machine.Id == machine.Id);
        var family = previous is null ? machine.Family : previous.Operation.Family;
        var start = previous?.End ?? 0;
        for (var left = Changeover(machine, family, operation.Family); left > 0; start++)
        {
            if (IsOpen(machine, start)) left--;
        }

        foreach (var row in _done)
        {
            var isAwaited = row.Job.Id == job.Id || job.After?.Contains(row.Job.Id) == true;
            if (isAwaited) start = Math.Max(start, row.End + (int)(row.Operation.Wait ?? 0));
            if (worker is not null && row.Worker == worker) start = Math.Max(start, row.End);
        }

        start = Math.Max(start, (int)(job.Release ?? 0));
        var length = (int)((operation.Setup ?? 0) + (time * (job.Quantity ?? 1)));
        var unbroken = operation.Pausable == true ? 1 : length;
        while (!Enumerable.Range(start, unbroken).All(BothWork)) start++;
        var end = start;
        for (var left = length; left > 0; end++)
        {
            if (BothWork(end)) left--;
        }

        return new Done(job, operation, machine, worker, end);

        bool BothWork(int hour) =>
            IsOpen(machine, hour) && (worker is null || IsOpen(worker, hour));
    }

    private double Changeover(ShopMachine machine, string? from, string? to)
    {
        var setups = machine.Setups ?? _problem.Setups!;
        if (to is null) return 0;
        if (from is not null && setups.BySequence!.TryGetValue(from, out var row)) return row[to];
        return from == to ? 0 : setups.ByFamily![to];
    }

    private bool IsOpen(ShopResource resource, int hour)
    {
        if (resource.Overtime is [var extra] && hour >= extra.From && hour < extra.To) return true;
        if (_problem.Holidays is [var holiday] && (int)holiday / 24 == hour / 24) return false;
        if (resource.Shifts is not [var shift]) return true;
        var isWeekday = ((hour / 24) + Thursday) % 7 < 5;
        return isWeekday
            && hour % 24 >= int.Parse(shift.From[..2])
            && hour % 24 < int.Parse(shift.To[..2]);
    }

    private void Record()
    {
        Makespan = Math.Min(Makespan, _done.Max(row => row.End));
        var tardiness = _done.GroupBy(row => row.Job.Id).Sum(job => job.Max(Cost));
        Tardiness = Math.Min(Tardiness, tardiness);

        static double Cost(Done row) =>
            (row.Job.Weight ?? 1) * Math.Max(0, row.End - (row.Job.Due ?? row.End));
    }

    private sealed record Done(
        Job Job, Operation Operation, ShopMachine Machine, ShopWorker? Worker, int End);
}
