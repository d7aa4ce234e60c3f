namespace Replan.Scheduling.Routes;

/// <summary>
/// Turns any method's tours into a plan with times, and says why each job that is left out is.
/// </summary>
internal sealed class RoutesPlanWriter(RoutesSearchModel model, Budget? budget = null)
{
    /// <summary>
    /// Plans list rows by time, so jobs that take none are set this far apart to keep their order.
    /// </summary>
    private const double LeastSpacing = 2e-8;

    private const int Decimals = 8;
    private const double Tolerance = RoutesSearchModel.Tolerance;

    private readonly double _sunkCost = model.Teams.Sum(team => team.SunkCost);

    public RoutesClashes Clashes { get; } = new(model);

    /// <summary>
    /// Tells the budget of a plan, if it keeps every rule. In a re-plan, the value includes the
    /// price of its changes.
    /// </summary>
    public void ReportProgress(Snapshot snapshot)
    {
        if (snapshot.Score.Harm > 0 || StrandedIn(snapshot).Count > 0) return;
        budget?.Found(snapshot.Score.Cost + _sunkCost);
    }

    /// <param name="isFilled">Whether every job that is left out was tried in every place.</param>
    public Outcome Conclude(Snapshot snapshot, bool isFilled = true, Proof? proof = null)
    {
        var solution = new RoutesSolution(model);
        solution.Load(snapshot);
        var outcome = new Outcome([Write(solution, isFilled)]);
        ReportProgress(snapshot);

        // Around an outage a break is fitted by a heuristic, so nothing is proved.
        if (model.Teams.Any(team => team.Break is not null && team.Outages.Length > 0))
        {
            proof = null;
        }

        var stranded = StrandedIn(snapshot);
        if (solution.Missing.Count > 0 || stranded.Count > 0)
        {
            return outcome with { Clashes = Clashes.Of(solution, stranded, proof) };
        }

        // Published starts are held by a heuristic too.
        if (proof is null || model.ChangeCost > 0) return outcome;
        var bound = proof.Best.Score.Cost + _sunkCost;
        budget?.Proved(bound);
        return outcome with
        {
            IsProvedOptimal = true,
            Bounds = new Dictionary<string, double> { [RoutesKind.Cost] = bound },
        };
    }

    public Plan Write(RoutesSolution solution, bool isFilled = true)
    {
        var cheapest = CheapestInsertion.For(solution);
        var rows = solution.Routes.SelectMany(route => RowsOf(route, solution.Timetable));
        int[] leftOut = [.. solution.Missing.Items, .. solution.Skipped.Items];
        return new Plan([.. model.Commitments.Rows, .. rows])
        {
            Unassigned = Array.ConvertAll(leftOut, job => Explain(job, cheapest, isFilled)),
        };
    }

    private static double Round(double time) => Math.Round(time, Decimals);

    private List<SearchTeam> StrandedIn(Snapshot snapshot) =>
        [.. model.Teams.Where(team => team.IsStranded && snapshot.Tours[team.Index].Length == 0)];

    private List<Assignment> RowsOf(Route route, Timetable timetable)
    {
        var team = route.Team;
        var times = route.Count > 0
            ? timetable.TimesOf(route)
            : new RouteTimes([], [], team.IdleBreak);
        var rows = new List<Assignment>();
        var previousStart = team.Commitments.Begun is [.., var begun]
            ? begun.Start
            : double.NegativeInfinity;
        for (var at = 0; at < route.Count; at++)
        {
            var job = route.JobAt(at + 1).Source;
            var earliest = Round(previousStart + (job.Duration < LeastSpacing ? LeastSpacing : 0));
            var start = Math.Max(Round(times.Starts[at]), earliest);
            var row = new Assignment(job.Id, team.Id, start, Round(start + job.Duration))
            {
                Asset = job.Location,
                Depart = Round(times.Departures[at]),
                From = at == 0 && team.Away != team.Start ? team.Commitments.Away : null,
            };
            var published = AsPublished(row);
            rows.Add(published.Start >= earliest ? published : row);
            previousStart = rows[^1].Start;
        }

        if (times.BreakStart is { } rest && team.Source.Break is { } rule)
        {
            var end = Round(rest + rule.Duration);
            rows.Add(AsPublished(new Assignment(team.Source.BreakTask, team.Id, Round(rest), end)));
        }

        return rows;
    }

    /// <summary>
    /// The published row itself where only rounding tells the two apart, so that it is not listed
    /// as a change.
    /// </summary>
    private Assignment AsPublished(Assignment row)
    {
        var old = model.Brief.PublishedRows(row.Task).FirstOrDefault();
        if (old is not { Overrunning: null } || row.IsMovedFrom(old)) return row;
        var isSame = old.Asset == row.Asset
            && old.From == row.From
            && Math.Abs(old.End - row.End) <= Tolerance
            && Math.Abs(old.BeginsAt - row.BeginsAt) <= Tolerance;
        return isSame ? old : row;
    }

    private Unassigned Explain(int index, CheapestInsertion cheapest, bool isFilled)
    {
        const string Stopped = "the search stopped before it had found a place for it";
        var job = model.Jobs[index];
        if (Clashes.WhyImpossible(index) is { } why) return Unassigned.Impossible(job.Id, why);
        if (!isFilled) return Unassigned.CrowdedOut(job.Id, Stopped);
        var best = cheapest.Anywhere(index, double.PositiveInfinity);
        if (!best.Exists)
        {
            var teams = RoutesClashes.Name(model.Teams.Where(job.Suits));
            return Unassigned.CrowdedOut(
                job.Id, $"it does not fit beside the other work of {teams}");
        }

        if (job.IsRequired || best.Cost < job.SkipCost - Tolerance)
        {
            return Unassigned.CrowdedOut(job.Id, Stopped);
        }

        var changes = model.ChangeCost > 0 ? " with the jobs that it would move" : "";
        return Unassigned.NotWorthIt(
            job.Id,
            $"its best place, with {model.Teams[best.Team].Id}, costs {best.Cost:0.##}{changes}, "
            + $"and leaving it out {job.SkipCost:0.##}");
    }
}
