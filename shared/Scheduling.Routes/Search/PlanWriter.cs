namespace Replan.Scheduling.Routes;

/// <summary>Turns any method's tours into a plan with times, and says why each job that is left out is.</summary>
internal sealed class PlanWriter(Day day, Budget? budget = null)
{
    /// <summary>Plans list rows by time, so jobs that take none are set this far apart to keep their order.</summary>
    private const double Hair = 2e-8;

    private readonly double _sunkCost = day.Crews.Sum(crew => crew.SunkCost);

    public Obstacles Obstacles { get; } = new(day);

    /// <summary>
    /// Tells the budget of a draft that keeps every rule. In a re-plan, the value includes the price of its changes.
    /// </summary>
    public Draft Tell(Draft draft)
    {
        if (draft.Score.Harm == 0 && StrandedIn(draft).Count == 0) budget?.Found(draft.Score.Cost + _sunkCost);
        return draft;
    }

    /// <param name="isFilled">Whether every job that is left out was tried in every place.</param>
    public Outcome Conclude(Draft draft, bool isFilled = true, Proof? proof = null)
    {
        var solution = new Solution(day);
        solution.Load(draft.Tours);
        var outcome = new Outcome([Write(solution, isFilled)]);

        // Around an outage, a break is fitted by a rule of thumb; holding published starts is one too.
        if (day.Crews.Any(crew => crew.Break is not null && crew.Outages.Length > 0)) proof = null;
        var stranded = StrandedIn(Tell(draft));
        if (solution.Missing.Count > 0 || stranded.Count > 0)
        {
            return outcome with { Clashes = [.. Clashes(solution, stranded, proof)] };
        }

        if (proof is null || day.ChangeCost > 0) return outcome;
        var bound = proof.Best.Score.Cost + _sunkCost;
        budget?.Proved(bound);
        return outcome with { IsProvedOptimal = true, Bounds = new Dictionary<string, double> { [RoutesKind.Cost] = bound } };
    }

    public Plan Write(Solution solution, bool isFilled = true)
    {
        var inserter = new Inserter(solution, new Neighbours(day), new Rng(0));
        int[] leftOut = [.. solution.Missing.Items, .. solution.Skipped.Items];
        return new Plan(
            [.. day.Standings.Rows, .. solution.Routes.SelectMany(route => RowsOf(route, solution.Timetable))])
        {
            Unassigned = Array.ConvertAll(leftOut, visit => Explain(visit, inserter, isFilled)),
        };
    }

    private static double Tidy(double time) => Math.Round(time, 8);

    private List<Crew> StrandedIn(Draft draft) =>
        [.. day.Crews.Where(crew => crew.IsStranded && draft.Tours[crew.Index].Length == 0)];

    private IEnumerable<string> Clashes(Solution solution, List<Crew> stranded, Proof? proof)
    {
        var brief = day.Brief;
        var missing = solution.Missing.Items.ToArray().Order().ToList();
        var pins = missing.SelectMany(Obstacles.PinClashes).ToList();
        return missing.Where(visit => Obstacles.WhyImpossible(visit) is not null)
            .Select(visit => $"{day.Visits[visit].Job.Id} cannot be done: {Obstacles.WhyImpossible(visit)}")
            .Concat(pins)
            .Concat(pins.Count == 0 && proof is not null && Obstacles.Overload(proof) is { } overload ? [overload] : [])
            .Concat(stranded.Where(crew => crew.IdleReturn > crew.LatestReturn && (!day.Roads.HasMatrix || proof is not null))
                .Select(crew =>
                $"{crew.Team.Id} has begun {crew.Standing.Begun[^1].Task}, so it is back at {brief.Describe(crew.IdleReturn)}, "
                + $"but must be by {brief.Describe(crew.Team.LatestReturn)}"));
    }

    private List<Assignment> RowsOf(Route route, Timetable timetable)
    {
        var team = route.Crew.Team;
        var rows = new List<Assignment>();
        var breakStart = route.Crew.IdleBreak;
        if (route.Count > 0)
        {
            var (starts, departures) = timetable.Fix(route);
            breakStart = timetable.BreakStart;
            var before = route.Crew.Standing.Begun is [.., var begun] ? begun.Start : double.NegativeInfinity;
            for (var at = 0; at < route.Count; at++)
            {
                var job = day.Visits[route.Stops[at + 1].Visit].Job;
                var earliest = Tidy(before + (job.Duration < Hair ? Hair : 0));
                var start = Math.Max(Tidy(starts[at]), earliest);
                var row = new Assignment(job.Id, team.Id, start, Tidy(start + job.Duration))
                {
                    Asset = job.Location,
                    Depart = Tidy(departures[at]),
                    From = at == 0 && route.Crew.Away != route.Crew.Start ? route.Crew.Standing.Away : null,
                };
                rows.Add(AsPublished(row) is var same && same.Start >= earliest ? same : row);
                before = rows[^1].Start;
            }
        }

        if (breakStart is { } rest)
        {
            rows.Add(AsPublished(new(team.BreakTask, team.Id, Tidy(rest), Tidy(rest + team.Break?.Duration ?? 0))));
        }

        return rows;
    }

    /// <summary>The published row itself where only rounding tells the two apart, so that it is not listed as a change.</summary>
    private Assignment AsPublished(Assignment row) =>
        day.Brief.PublishedRows(row.Task).FirstOrDefault() is { Overrunning: null } old && !row.IsMovedFrom(old)
            && old.Asset == row.Asset
        && old.From == row.From && Math.Abs(old.End - row.End) <= Day.Tolerance
        && Math.Abs(old.BeginsAt - row.BeginsAt) <= Day.Tolerance ? old : row;

    private Unassigned Explain(int index, Inserter inserter, bool isFilled)
    {
        var visit = day.Visits[index];
        var id = day.Visits[index].Job.Id;
        if (Obstacles.WhyImpossible(index) is { } why) return Unassigned.Impossible(id, why);
        var opening = isFilled ? inserter.Anywhere(index, double.PositiveInfinity) : default;
        if (!isFilled || (opening.Exists && (visit.Harm > 0 || opening.Cost < visit.SkipCost - Day.Tolerance)))
        {
            return Unassigned.CrowdedOut(id, "the search stopped before it had found a place for it");
        }

        if (!opening.Exists)
        {
            return Unassigned.CrowdedOut(
                id, $"it does not fit beside the other work of {Obstacles.Some(Array.FindAll(day.Crews, visit.Suits))}");
        }

        var changes = day.ChangeCost > 0 ? " with the jobs that it would move" : "";
        return Unassigned.NotWorthIt(
            id, $"its best place, with {day.Crews[opening.Crew].Team.Id}, costs {opening.Cost:0.##}{changes}, and leaving it "
                + $"out {visit.SkipCost:0.##}");
    }
}
