namespace Replan.Scheduling.Ships;

/// <summary>
/// Lists one ship's dockings and tells which of them each log entry speaks of. The answer stays the same when a later
/// plan, which has taken the entry into account, is read in place of this one.
/// </summary>
internal sealed class Logbook
{
    private readonly Rota _rota;
    private readonly SortedDictionary<int, Docking> _byTurn = [];

    public Logbook(ShipsProblem problem, Rota rota, ILookup<string, Assignment> rows, ILookup<string, LogEntry> log)
    {
        _rota = rota;
        var steps = rota.Jobs.Count;
        var mostPasses = 3 + ((problem.Horizon + Math.Abs(rota.Ship.Start ?? 0)) / rota.TightestCycle);
        foreach (var (position, job) in rota.Jobs.Index())
        {
            var repairs = log[job.Task].Count(entry => entry.Type == ReportType.Breakdown);
            var (least, most) = problem.Repeat ? (-mostPasses, mostPasses + repairs) : (0, repairs);
            foreach (var row in rows[job.Task]
                .Where(row => (row.Pass ?? 0) >= least && (row.Pass ?? 0) <= most && IsSound(row, job)))
            {
                var turn = ((row.Pass ?? 0) * steps) + position;
                _byTurn.TryAdd(turn, new Docking(job, row.Pass ?? 0, turn, row));
            }
        }

        var first = Math.Min(0, _byTurn.Keys.FirstOrDefault());
        var until = problem.Repeat ? Math.Max(_byTurn.Keys.LastOrDefault(), mostPasses * steps) + steps : steps;
        for (var turn = first; turn < until; turn++) At(turn);
        foreach (var (position, job) in rota.Jobs.Index())
        {
            foreach (var entry in log[job.Task]) Enter(entry, position);
        }
    }

    /// <summary>In the order of the cycle.</summary>
    public IEnumerable<Docking> Dockings => _byTurn.Values;

    /// <summary>Every ship's dockings by the published plan and the log, in id order.</summary>
    public static IEnumerable<(Rota Rota, List<Docking> Dockings)> AllOf(Brief<ShipsProblem> brief)
    {
        var problem = brief.Problem;
        var rotas = Rota.AllOf(problem);
        var rows = Standing.WithAllPasses(problem, rotas, brief.Published ?? new Plan([])).ToLookup(row => row.Task);
        var log = (problem.Log ?? []).ToLookup(entry => entry.Task);
        return rotas.Select(rota => (rota, new Logbook(problem, rota, rows, log).Dockings.ToList()));
    }

    /// <summary>Whether a row can be reasoned about at all; the checker names what is wrong with one that cannot.</summary>
    public static bool IsSound(Assignment row, Job job) =>
        job.HasMode(row.Mode) && double.IsInteger(row.Start) && double.IsInteger(row.End) && row.Start <= row.End
        && Math.Max(Math.Abs(row.BeginsAt), Math.Abs(row.End)) <= 10 * ShipsLimits.LatestTime;

    private Docking At(int turn)
    {
        if (_byTurn.TryGetValue(turn, out var docking)) return docking;
        var pass = (int)Math.Floor((double)turn / _rota.Jobs.Count);
        return _byTurn[turn] = new Docking(_rota.Jobs[turn - (pass * _rota.Jobs.Count)], pass, turn, null);
    }

    private void Enter(LogEntry entry, int position)
    {
        var passes = Dockings.Where(docking => docking.Job.Task == entry.Task).ToList();
        var open = passes.FindAll(docking => docking.Completed is null && !docking.IsCancelled);
        var meant = entry.Pass is { } pass ? passes.Find(docking => docking.Pass == pass) : Guess(entry, open);

        // A ship can break down after the task's last pass; the repair is then one pass more.
        if (meant is null && entry.Type == ReportType.Breakdown)
        {
            meant = At(((passes[^1].Pass + 1) * _rota.Jobs.Count) + position);
        }

        if (meant is null) return;
        switch (entry.Type)
        {
            case ReportType.Breakdown:
                meant.Broken = entry;
                meant.Started = null;
                meant.Completed = null;
                meant.Pin = null;
                meant.IsCancelled = false;
                meant.Resized = entry.Duration is null ? null : entry;
                break;
            case ReportType.Started:
                meant.Started = entry;
                break;
            case ReportType.Completed:
                meant.Completed = entry;
                break;
            case ReportType.Missed:
                meant.Missed = entry;
                if (meant.Started?.At <= entry.At) meant.Started = null;
                break;
            case ReportType.TaskChanged:
                meant.Resized = entry;
                break;
            case ReportType.Pinned:
                meant.Pin = entry.Holding(meant.Published);
                break;
            default:
                meant.IsCancelled = !meant.IsReported && !(meant.Published?.Start < 0);
                break;
        }
    }

    private static Docking? Guess(LogEntry entry, List<Docking> open)
    {
        var at = entry.At;
        var underWay = open.FindLast(docking => docking.Started is not null);
        return entry.Type switch
        {
            ReportType.Started => Nearest(open, row => Math.Max(row.BeginsAt - at, at - row.Start)),
            ReportType.Completed => underWay ?? Nearest(open, row => Math.Max(row.BeginsAt - at, at - row.End)),
            ReportType.Missed => underWay ?? open.FindLast(docking => docking.Published?.Start <= at),
            ReportType.TaskCancelled => Next(row => row.Start >= at) ?? open.LastOrDefault(),
            ReportType.Breakdown => underWay ?? Next(row => row.End > at || (row.Arrive <= at && row.End >= at)),

            // Word of an overrun may come late, until the service that follows it is over.
            ReportType.TaskChanged => underWay
                ?? Next(row => row.End >= at || row.Start + entry.Duration + open[0].Job.Service > at)
                ?? open.LastOrDefault(),
            ReportType.Pinned when entry.Start is { } start =>
                Nearest(open.FindAll(docking => !(docking.Published?.Start < at)), row => Math.Abs(row.Start - start)),
            _ => Next(row => row.Start >= at),
        };

        Docking? Next(Func<Assignment, bool> isAhead) => open.Find(docking => docking.Published is not { } row || isAhead(row));

        static Docking? Nearest(List<Docking> dockings, Func<Assignment, double> distance) =>
            dockings.MinBy(docking => docking.Published is { } row ? distance(row) : double.MaxValue);
    }
}
