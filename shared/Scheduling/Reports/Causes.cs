namespace Replan.Scheduling;

/// <summary>
/// Gives each change of a re-plan its cause. A change is only ever put down to one that is already
/// explained, so every chain of causes ends at a report, or at a move that makes a better plan.
/// </summary>
internal sealed class Causes(IKind kind, Brief brief, IReadOnlyList<Change> changes)
{
    private const string BetterPlan = "makes a better plan";

    private readonly ILookup<string?, Report> _newsByTask =
        brief.StandingNews.ToLookup(report => report.Task);
    private readonly ILookup<string?, Change> _byOldResource =
        changes.ToLookup(change => change.Before?.Resource);
    private readonly ILookup<string?, Change> _byOldWorker =
        changes.ToLookup(change => change.Before?.Worker);
    private readonly ILookup<string?, Change> _byAsset = changes.ToLookup(AssetOf);
    private readonly Lazy<ILookup<string, string>> _waitingFor = new(() => kind.WorkRulesOf(brief)
        .WaitsBetweenAssets()
        .ToLookup(wait => wait.Awaited, wait => wait.Asset));
    private readonly List<Report> _telling = Telling(brief);

    /// <summary>Each explained change has its cause, and the end of its chain.</summary>
    private readonly Dictionary<Change, (string Cause, string Root)> _explained = [];
    private readonly Queue<Change> _toFollow = [];

    public IReadOnlyList<Change> Explain()
    {
        foreach (var change in changes)
        {
            if (Direct(change) is not { } cause) continue;
            var root = cause.Contains("(report ", StringComparison.Ordinal) ? cause : After(cause);
            Record(change, root, root);
        }

        FollowChains();

        // Of moves that only make room for each other, the one that is brought furthest forward
        // gains most.
        var byDelay = changes.OrderBy(change => change.After?.Start - change.Before?.Start ?? 0);
        foreach (var change in byDelay)
        {
            Record(change, After(BetterPlan), After(BetterPlan));
            FollowChains();
        }

        return [.. changes.Select(change => change with { Cause = _explained[change].Cause })];
    }

    private static string? AssetOf(Change change) => (change.After ?? change.Before)?.Asset;

    /// <summary>
    /// The news that can move work or, when there is none, the last passing of time.
    /// </summary>
    private static List<Report> Telling(Brief brief)
    {
        var telling = brief.StandingNews.Where(report => report.Type != ReportType.Clock).ToList();
        return telling.Count > 0 ? telling : [.. brief.StandingNews.TakeLast(1)];
    }

    private static bool TakesPlaceOf(Change taker, Change other)
    {
        if (other.Task == taker.Task) return false;
        if (taker.After is not { } after || other.Before is not { } before) return false;
        var overlaps = after.BeginsAt < before.End && before.BeginsAt < after.End;
        var wasThere = taker.Before is { } was
            && was.Resource == before.Resource
            && was.Worker == before.Worker
            && was.Start == before.Start;
        return overlaps && !wasThere;
    }

    private void Record(Change change, string cause, string root)
    {
        if (_explained.TryAdd(change, (cause, root))) _toFollow.Enqueue(change);
    }

    private void FollowChains()
    {
        while (_toFollow.TryDequeue(out var change))
        {
            var root = _explained[change].Root;
            foreach (var sibling in AssetOf(change) is { } asset ? _byAsset[asset] : [])
            {
                if (!_explained.ContainsKey(sibling))
                {
                    Record(sibling, $"follows {change.Task}: {root}", root);
                }
            }

            foreach (var delayed in DelayedBy(change))
            {
                Record(delayed, $"waits for {change.Task}: {root}", root);
            }

            var displaced = change.After?.Resource is { } resource ? _byOldResource[resource] : [];
            var ofWorker = change.After?.Worker is { } worker ? _byOldWorker[worker] : [];
            foreach (var other in displaced.Concat(ofWorker))
            {
                if (TakesPlaceOf(change, other))
                {
                    Record(other, $"makes room for {change.Task}: {root}", root);
                }
            }
        }
    }

    /// <summary>
    /// Changes to work that awaits this change's asset, where both are now later.
    /// </summary>
    private IEnumerable<Change> DelayedBy(Change change) =>
        from waiting in _waitingFor.Value[AssetOf(change) ?? ""]
        from other in _byAsset[waiting]
        where other.After?.Start > other.Before?.Start && change.After?.End > change.Before?.End
        select other;

    private string? Direct(Change change)
    {
        var setback = change.Before is { } published ? brief.Progress.SetbackOf(published) : null;
        var isWithdrawn = setback?.Type == SetbackType.Withdrawn;
        return setback?.Cause
            ?? kind.CauseOf(brief, change)
            ?? Shared(change)
            ?? (isWithdrawn ? "stood on a report that no longer holds" : null);
    }

    private string? Shared(Change change)
    {
        if (_newsByTask[change.Task].LastOrDefault() is { } report) return report.ToString();
        if (brief.Mistakes.LastOrDefault(mistake => mistake.Task == change.Task) is { } retracted)
        {
            return brief.DescribeRetractionOf(retracted);
        }

        if (change.Before is { } before && brief.OutageUnder(before) is { } outage)
        {
            return brief.Describe(outage);
        }

        if (change.After is { Overrunning: true })
        {
            return $"overrunning: not reported completed by {brief.Describe(brief.Now)}";
        }

        if (change.After is null && !brief.Outline.Tasks.Contains(change.Task))
        {
            return change.Before?.State == WorkState.Done
                ? "done, and no longer part of the open problem"
                : "no longer to be done";
        }

        return change.Before is null && !brief.PublishedRows(change.Task).Any()
            ? "newly planned"
            : null;
    }

    private string After(string cause) => _telling.Count switch
    {
        0 => cause == BetterPlan ? cause : $"{cause}, which {BetterPlan}",
        1 => $"{cause} after {_telling[0]}",
        _ => $"{cause} after {_telling[^1]} and {_telling.Count - 1} more",
    };
}
