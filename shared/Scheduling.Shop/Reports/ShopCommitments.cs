namespace Replan.Scheduling.Shop;

/// <summary>
/// A changeover that the published plan has under way, for an operation yet to begin.
/// </summary>
internal sealed record ChangeoverUnderWay(string Task, double From);

/// <summary>What begun work and pins have fixed in a brief.</summary>
internal sealed class ShopCommitments
{
    private readonly Brief<ShopProblem> _brief;
    private readonly Dictionary<string, string?> _families = [];
    private readonly Dictionary<string, ChangeoverUnderWay> _changeovers = [];

    private ShopCommitments(Brief<ShopProblem> brief)
    {
        _brief = brief;
        Begun = brief.Progress.Rows.ToDictionary(row => row.Task);
        Pins = brief.Pins.ToDictionary(pin => pin.Task);
        var pinnedStarts = brief.Pins.Select(pin => pin.Start).OfType<double>();
        EarliestStart =
            pinnedStarts.Where(start => start >= brief.Now).Append(brief.BegunBefore).Min();
        if (brief.Problem.Resources.Families.Count > 0) FindMachineStates();
    }

    /// <summary>By task.</summary>
    public IReadOnlyDictionary<string, Assignment> Begun { get; }

    /// <summary>By task.</summary>
    public IReadOnlyDictionary<string, Pin> Pins { get; }

    /// <summary>
    /// New work stays clear of the time that the re-plan itself takes, unless a pin asks for it.
    /// </summary>
    public double EarliestStart { get; }

    public static ShopCommitments Of(Brief<ShopProblem> brief) =>
        brief.Derive(own => new ShopCommitments(own));

    /// <summary>What a machine is set up for once its begun work is over.</summary>
    public string? FamilyOn(string machine) => _families.GetValueOrDefault(machine);

    /// <summary>
    /// The time spent on it counts only if its operation stays next on the machine.
    /// </summary>
    public ChangeoverUnderWay? ChangeoverOn(string machine) =>
        _changeovers.GetValueOrDefault(machine);

    private void FindMachineStates()
    {
        var familyOf = _brief.Problem.Tasks
            .ToDictionary(task => task.Task, task => task.Operation.Family);
        var begun = Begun.Values.Where(row => row.End > row.Start).ToLookup(row => row.Resource);
        var toCome = (_brief.Published?.Assignments ?? [])
            .Where(row => row.End > row.Start && familyOf.ContainsKey(row.Task))
            .Where(row => !Begun.ContainsKey(row.Task))
            .ToLookup(row => row.Resource);
        foreach (var (id, machine) in _brief.Problem.Resources.Machines)
        {
            var last = begun[id].OrderBy(row => row.End).ThenBy(row => row.Start).LastOrDefault();
            _families[id] = last is null ? machine.Family : familyOf[last.Task];
            var next = toCome[id].MinBy(row => row.Start);
            if (next is not null && UnderWaySince(next, last?.End ?? 0) is { } from)
            {
                _changeovers[id] = new ChangeoverUnderWay(next.Task, from);
            }
        }
    }

    private double? UnderWaySince(Assignment next, double machineFree)
    {
        var isDoubted = _brief.Progress.SetbackOf(next) is { Type: not SetbackType.Displaced };
        if (next.SetupStart is not { } planned || isDoubted) return null;
        var hours = ShopHours.Of(_brief);
        var from = _brief.Situation.Outages.Concat(_brief.Situation.LateOutages)
            .Where(outage => outage.Resource == next.Resource && outage.From <= EarliestStart)
            .Where(hours.TakesWorkingTime)
            .Select(outage => outage.Until)
            .Append(Math.Max(planned, machineFree))
            .Max();
        return from < EarliestStart ? from : null;
    }
}
