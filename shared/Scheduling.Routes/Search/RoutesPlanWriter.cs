namespace Replan.Scheduling.Routes;

/// <summary>Turns any method's tours into a plan with times.</summary>
internal sealed class RoutesPlanWriter(RoutesSearchModel model, Budget? budget = null)
{
    /// <summary>
    /// Plans list rows by time, so jobs that take none are set this far apart to keep their order.
    /// </summary>
    private const double LeastSpacing = 2e-8;

    private const int Decimals = 8;
    private const double Tolerance = RoutesSearchModel.Tolerance;

    public RoutesClashes Clashes { get; } = new(model);

    /// <summary>
    /// Tells the budget of a plan, if it keeps every rule. In a re-plan, the value includes the
    /// price of its changes.
    /// </summary>
    public void ReportProgress(Snapshot snapshot)
    {
        if (snapshot.Score.Harm > 0 || StrandedIn(snapshot).Count > 0) return;
        budget?.Found(CostOf(snapshot));
    }

    /// <param name="isFilled">Whether every job that is left out was tried in every place.</param>
    public Outcome Conclude(Snapshot snapshot, bool isFilled = true, Proof? proof = null)
    {
        var solution = new RoutesSolution(model);
        solution.Load(snapshot);
        var outcome = new Outcome([Write(solution, isFilled)]);
        ReportProgress(snapshot);
        if (!ExactSearch.IsComplete(model)) proof = null;
        var stranded = StrandedIn(snapshot);
        if (solution.Missing.Count > 0 || stranded.Count > 0)
        {
            return outcome with { Clashes = Clashes.Of(solution, stranded, proof) };
        }

        // Published starts are held by a heuristic, and urgent jobs go first whatever that costs.
        var isSteered = model.ChangeCost > 0 || model.Jobs.Any(job => job.UrgencyPerDay > 0);
        if (proof is null || isSteered) return outcome;
        var bound = CostOf(proof.Best);
        budget?.Proved(bound);
        return outcome with
        {
            IsProvedOptimal = true,
            Bounds = new Dictionary<string, double> { [RoutesKind.Cost] = bound },
        };
    }

    public Plan Write(RoutesSolution solution, bool isFilled = true)
    {
        var rows = solution.Routes.SelectMany(route => RowsOf(route, solution.Timetable));
        var plan = new Plan([.. model.Commitments.Rows, .. rows]);
        int[] leftOut = [.. solution.Missing.Items, .. solution.Skipped.Items];
        if (leftOut.Length == 0) return plan;
        var reasons = new LeftOutReasons(solution, Clashes);
        return plan with
        {
            Unassigned = Array.ConvertAll(leftOut, job => reasons.Explain(job, isFilled)),
        };
    }

    private static double Round(double time) => Math.Round(time, Decimals);

    /// <summary>With the begun work, and without the preference for earlier days.</summary>
    private double CostOf(Snapshot snapshot)
    {
        var cost = snapshot.Score.Cost + model.SunkCost;
        if (!model.Features.HasShifts) return cost;
        return cost - model.Teams.Sum(
            team => snapshot.Tours[team.Index].Sum(job => team.Preference(model.Jobs[job])));
    }

    private List<SearchTeam> StrandedIn(Snapshot snapshot) =>
        [.. model.Teams.Where(team => team.IsStranded && snapshot.Tours[team.Index].Length == 0)];

    private List<Assignment> RowsOf(Route route, Timetable timetable)
    {
        var team = route.Team;
        var times = route.Count > 0
            ? timetable.TimesOf(route)
            : new RouteTimes([], team.WayHome?.Breaks ?? [], []);
        var rows = new List<Assignment>();
        var previousStart = team.Commitments.Begun is [.., var begun]
            ? begun.Start
            : double.NegativeInfinity;
        foreach (var visit in Visits(route, times))
        {
            var length = visit.End - visit.Start;
            var earliest = Round(previousStart + (length < LeastSpacing ? LeastSpacing : 0));
            var start = Math.Max(Round(visit.Start), earliest);
            var row = visit with
            {
                Start = start,
                End = Round(start + length),
                From = rows.Count == 0 && team.Away != team.Start ? team.Commitments.Away : null,
            };
            var published = AsPublished(row);
            rows.Add(published.Start >= earliest ? published : row);
            previousStart = rows[^1].Start;
        }

        foreach (var (rule, start) in times.Breaks)
        {
            var end = Round(start + rule.Duration);
            rows.Add(AsPublished(new Assignment(rule.Task, team.Id, Round(start), end)));
        }

        return rows;
    }

    /// <summary>The rows of a route's jobs and reloads, in order.</summary>
    private static IEnumerable<Assignment> Visits(Route route, RouteTimes times)
    {
        var team = route.Team;
        var taken = team.Commitments.Begun.Select(row => row.Task).ToHashSet();
        var reloadTasks = Enumerable.Range(team.Begun.Reloads + 1, route.Count + taken.Count)
            .Select(team.Shift.ReloadTask)
            .Where(task => !taken.Contains(task));
        var reloads = times.Reloads.Zip(reloadTasks).ToLookup(reload => reload.First.Gap);
        foreach (var (gap, timed) in times.Jobs.Index())
        {
            foreach (var (reload, task) in reloads[gap])
            {
                var end = reload.Start + (team.Source.Reload?.Duration ?? 0);
                yield return new Assignment(task, team.Id, reload.Start, end)
                {
                    Label = $"Reload at {team.Source.ReloadSite}",
                    Depart = Round(reload.Departure),
                };
            }

            var job = route.JobAt(gap + 1);
            var start = Round(timed.Start);
            yield return new Assignment(job.Id, team.Id, start, start + job.DurationFor(team))
            {
                Asset = job.Source.Location,
                Label = job.Source.Description,
                Depart = Round(timed.Departure),
                SetupStart = timed.Setup > 0 ? Round(timed.Start - timed.Setup) : null,
            };
        }
    }

    /// <summary>
    /// The published row itself where only rounding tells the two apart, so that it is not listed
    /// as a change.
    /// </summary>
    private Assignment AsPublished(Assignment row)
    {
        var old = model.Brief.PublishedRows(row.Task).FirstOrDefault();
        if (old is not { Overrunning: null } || row.IsMovedFrom(old)) return row;
        var isSame = (old.Asset, old.From, old.Label) == (row.Asset, row.From, row.Label)
            && Math.Abs(old.End - row.End) <= Tolerance
            && Math.Abs(old.BeginsAt - row.BeginsAt) <= Tolerance
            && Math.Abs((old.SetupStart ?? old.Start) - (row.SetupStart ?? row.Start)) <= Tolerance;
        return isSame ? old : row;
    }
}
