namespace Replan.Scheduling.Routes;

/// <summary>The rules between jobs that belong together, a method for each.</summary>
internal sealed class LinkChecker(Brief<RoutesProblem> brief, List<PlannedRoute> routes)
{
    private const double Slack = Tolerances.Rule;

    private readonly Dictionary<string, Placed> _placed = routes
        .SelectMany(route => route.Visits.Select((visit, at) => new Placed(route, visit, at)))
        .DistinctBy(placed => placed.Row.Task)
        .ToDictionary(placed => placed.Row.Task);

    public IEnumerable<Violation> Check()
    {
        if (!brief.Problem.Jobs.Any(job => job.IsLinked)) return [];
        var links = new JobLinks(brief.Problem.Jobs);
        var violations = new List<Violation?>();
        foreach (var job in brief.Problem.Jobs)
        {
            if (_placed.GetValueOrDefault(job.Id) is not { } own) continue;
            if (own.Visit.HasBegun)
            {
                var awaited = links.PredecessorsOf(job)
                    .Where(other => CanStillEndFirst(other, own));
                violations.AddRange(awaited.Select(other => After(own, other)));
                continue;
            }

            violations.AddRange(links.PartnersOf(job).Select(other => With(own, other)));
            violations.AddRange(links.PredecessorsOf(job).Select(other => After(own, other)));
            if (links.Find(job.Delivers) is { } pickup) violations.Add(Delivers(own, pickup));
            if (links.DeliveryOf(job) is { } delivery) violations.Add(IsDelivered(own, delivery));
        }

        return violations.OfType<Violation>();
    }

    /// <summary>A team may set off for a job while the one that it follows is to come.</summary>
    private bool CanStillEndFirst(Job predecessor, Placed begun) =>
        begun.Row.Start > brief.Now + Tolerances.Search
        && _placed.GetValueOrDefault(predecessor.Id) is { Visit.HasBegun: false };

    /// <summary>Once the other job's start has come, nothing can keep the rule.</summary>
    private Violation? With(Placed own, Job partner)
    {
        var id = own.Row.Task;
        if (_placed.GetValueOrDefault(partner.Id) is not { } other)
        {
            return Violation.Of("with", id, $"{id} needs {partner.Id}, which is left out");
        }

        if (other.Visit.HasBegun && other.Row.Start <= brief.Now + Tolerances.Search) return null;
        var isSecond = other.Visit.HasBegun || IdOrder.Instance.Compare(id, partner.Id) > 0;
        if (!isSecond) return null;
        if (own.Row.Resource == other.Row.Resource)
        {
            var message = $"{id} and {partner.Id} need two teams, but {own.Row.Resource} has both";
            return Violation.Of("with", id, message);
        }

        if (Math.Abs(own.Row.Start - other.Row.Start) <= Slack) return null;
        return Violation.Of(
            "with",
            id,
            $"{id} starts at {At(own.Row.Start)}, but must start together with {partner.Id}, "
            + $"at {At(other.Row.Start)}");
    }

    private Violation? After(Placed own, Job predecessor)
    {
        var id = own.Row.Task;
        if (_placed.GetValueOrDefault(predecessor.Id) is not { } other)
        {
            return Violation.Of("after", id, $"{id} follows {predecessor.Id}, which is left out");
        }

        if (own.Row.Start >= other.Row.End - Slack) return null;
        return Violation.Of(
            "after",
            id,
            $"{id} starts at {At(own.Row.Start)}, before {predecessor.Id} ends "
            + $"at {At(other.Row.End)}");
    }

    /// <summary>A part that has been collected stays on the van until a later shift.</summary>
    private Violation? Delivers(Placed own, Job pickup)
    {
        var id = own.Row.Task;
        var other = _placed.GetValueOrDefault(pickup.Id);
        var breach = other switch
        {
            null => "which is left out",
            _ when other.Row.Resource != own.Row.Resource =>
                $"but {other.Row.Resource} does that and {own.Row.Resource} this",
            { Visit.HasBegun: true } => null,
            _ when other.Route != own.Route => "but they are in different shifts",
            _ => other.Position > own.Position ? "but comes before it" : null,
        };
        return breach is null
            ? null
            : Violation.Of("delivers", id, $"{id} delivers what {pickup.Id} picks up, {breach}");
    }

    private Violation? IsDelivered(Placed own, Job delivery)
    {
        if (_placed.ContainsKey(delivery.Id)) return null;
        var id = own.Row.Task;
        return Violation.Of("delivers", id, $"{id} picks up for {delivery.Id}, which is left out");
    }

    private string At(double time) => brief.Describe(time);

    private sealed record Placed(PlannedRoute Route, Visit Visit, int Position)
    {
        public Assignment Row => Visit.Row;
    }
}
