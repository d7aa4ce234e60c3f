using System.Numerics;

namespace Replan.Scheduling.Fleet;

/// <summary>
/// Lists the groups and states of one vehicle's <see cref="GroupGraph"/>. A bundle's companions are
/// the later bundles whose windows overlap its own.
/// </summary>
internal sealed class GroupGraphBuilder
{
    /// <summary>
    /// With more companions than this, only runs of neighbours by due day are listed.
    /// </summary>
    private const int MostCompanions = 8;

    private const int MostStatesWithRuns = 32;

    /// <summary>
    /// For so many of a bundle's states, and so many workshops, runs are also listed by workshop.
    /// </summary>
    private const int MostStatesByWorkshop = 2;

    private const int MostWorkshopsWithRuns = 8;
    private const int AnyWorkshop = -1;
    private const int Reach = JobGroup.Reach;

    private readonly List<JobGroup> _groups;
    private readonly List<Arc[]> _arcs = [];

    /// <summary>
    /// By lead, then by the bits of the later bundles that are covered: the state's number.
    /// </summary>
    private readonly Dictionary<ulong, int>?[] _states;

    /// <summary>
    /// By members: the groups of the lead that is being expanded, or -1 for an impossible one.
    /// </summary>
    private readonly Dictionary<ulong, int> _groupsOfLead = [];

    private readonly List<Arc> _arcsOfState = [];
    private readonly int[] _firstGroup;
    private readonly int[] _published;
    private readonly Breadth _breadth;

    /// <summary>
    /// Under <see cref="Breadth.OneSplit"/>, by bundle: whether an earlier one's run has taken it.
    /// </summary>
    private readonly bool[] _isInRun;

    private bool _isComplete = true;

    private GroupGraphBuilder(List<JobGroup> bundles, Breadth breadth)
    {
        _breadth = breadth;
        _isInRun = new bool[bundles.Count];
        _groups = bundles;
        _states = new Dictionary<ulong, int>?[bundles.Count];
        _firstGroup = new int[bundles.Count + 1];
        _published = new int[bundles.Count];
    }

    public static GroupGraph Build(List<JobGroup> bundles, Breadth breadth) =>
        new GroupGraphBuilder(bundles, breadth).Build();

    /// <summary>The least that a bundle adds to another's visit on a day after it is due.</summary>
    private static (double Cost, int Length) LeastAdded(JobGroup bundle, int day)
    {
        var cost = double.PositiveInfinity;
        var length = int.MaxValue;
        foreach (var offer in bundle.Offers)
        {
            var workshop = offer.Workshop;
            var repairs = bundle.Jobs.Sum(job => job.LeastCost(workshop, 0, day, VisitTerms.Never));
            cost = Math.Min(cost, repairs);
            length = Math.Min(length, offer.Length - bundle.Jobs[0].Setup.Time[workshop]);
        }

        return (cost, length);
    }

    private static bool HasBit(ulong bits, int index) => ((bits >> index) & 1) != 0;

    private GroupGraph Build()
    {
        var bundles = _groups.Count;
        for (var lead = 0; lead < bundles; lead++) _groups[lead].Lead = lead;
        StateOf(0, 0);
        for (var lead = 0; lead < bundles; lead++) Expand(lead);
        _firstGroup[bundles] = _groups.Count;
        return new GroupGraph([.. _groups], [.. _arcs], _firstGroup, _published, _isComplete);
    }

    /// <summary>
    /// Lists the arcs of every state in which a bundle is the first that is not covered.
    /// </summary>
    private void Expand(int lead)
    {
        _firstGroup[lead] = _groups.Count;
        _groupsOfLead.Clear();
        var companions = ListCompanions(lead);
        var listsAll = companions.Count <= (_breadth == Breadth.Full ? MostCompanions : 1);
        _isComplete &= listsAll;
        var published = FindPublished(lead, companions);
        _published[lead] = published;
        if (_breadth == Breadth.OneSplit)
        {
            _isComplete = false;
            TakeIntoRun(lead, companions);
        }
        else if (!listsAll)
        {
            companions = [.. companions.OrderBy(other => _groups[other].Ideal)];
        }

        var rank = 0;
        foreach (var (covered, state) in _states[lead] ?? [])
        {
            _arcsOfState.Clear();
            AddArc(lead, covered);
            if (listsAll)
            {
                AddSubsets(lead, covered, companions, 0);
            }
            else
            {
                var byWorkshop = rank < MostStatesByWorkshop && _breadth == Breadth.Full;
                if (rank < MostStatesWithRuns) AddRuns(lead, covered, companions, byWorkshop);
                var keepsPublished = published > lead
                    && (_groups[published].Members & covered) == 0;
                if (keepsPublished) AddArc(published, covered);
            }

            _arcs[state] = [.. _arcsOfState];
            rank++;
        }

        _states[lead] = null;
    }

    /// <summary>
    /// It also notes what the graph cannot list for this bundle, which a bound must know.
    /// </summary>
    private List<int> ListCompanions(int lead)
    {
        var bundle = _groups[lead];
        var companions = new List<int>();
        var nextWindow = int.MaxValue;
        for (var other = lead + 1; other < _states.Length; other++)
        {
            var first = _groups[other].Terms.First;
            if (first > bundle.Terms.LastShared) nextWindow = Math.Min(nextWindow, first);
            else if (other - lead < Reach) companions.Add(other);
            else _isComplete = false;
        }

        if (nextWindow <= bundle.Terms.Last) bundle.SharedLate = LeastAdded(bundle, nextWindow);
        return companions;
    }

    /// <summary>
    /// The bundles published in one visit with this one, if it is the first of them and they still
    /// fit together.
    /// </summary>
    private int FindPublished(int lead, List<int> companions)
    {
        if (PlaceOf(lead) is not { } place) return -1;
        for (var earlier = Math.Max(0, lead - Reach); earlier < lead; earlier++)
        {
            if (PlaceOf(earlier) == place) return -1;
        }

        var group = lead;
        foreach (var other in companions)
        {
            if (PlaceOf(other) != place) continue;
            var larger = Extend(group, other);
            if (larger >= 0) group = larger;
        }

        return group;
    }

    /// <summary>
    /// Leaves a bundle only the companions that no earlier run has taken, and none if it was taken
    /// itself. As bundles are in order of their last days, that gives the fewest visits.
    /// </summary>
    private void TakeIntoRun(int lead, List<int> companions)
    {
        companions.RemoveAll(other => _isInRun[lead] || _isInRun[other]);
        foreach (var other in companions) _isInRun[other] = true;
    }

    private Place? PlaceOf(int bundle) => _groups[bundle].Published == 0
        ? null
        : Array.Find(_groups[bundle].Jobs, job => job.Published is not null)?.Published;

    /// <summary>The group with every subset of the companions from an index on.</summary>
    private void AddSubsets(int group, ulong covered, List<int> companions, int from)
    {
        for (var i = from; i < companions.Count; i++)
        {
            if (HasBit(covered, companions[i] - _groups[group].Lead)) continue;
            var larger = Extend(group, companions[i]);
            if (larger < 0) continue;
            AddArc(larger, covered);
            AddSubsets(larger, covered, companions, i + 1);
        }
    }

    /// <summary>
    /// Ever longer runs of the companions that are due soonest: of all that fit, and of those that
    /// each workshop can do.
    /// </summary>
    private void AddRuns(int lead, ulong covered, List<int> companions, bool byWorkshop)
    {
        AddRun(lead, covered, companions, AnyWorkshop);
        if (!byWorkshop) return;
        foreach (var offer in _groups[lead].Offers.Take(MostWorkshopsWithRuns))
        {
            AddRun(lead, covered, companions, offer.Workshop);
        }
    }

    private void AddRun(int lead, ulong covered, List<int> companions, int workshop)
    {
        var group = lead;
        foreach (var other in companions)
        {
            if (HasBit(covered, other - lead)) continue;
            if (workshop != AnyWorkshop && !_groups[other].IsOffered(workshop)) continue;
            var larger = Extend(group, other);
            if (larger < 0) continue;
            if (!_arcsOfState.Exists(arc => arc.Group == larger)) AddArc(larger, covered);
            group = larger;
        }
    }

    private void AddArc(int group, ulong covered)
    {
        covered |= _groups[group].Members;
        var step = BitOperations.TrailingZeroCount(~covered);
        var next = StateOf(_groups[group].Lead + step, step < Reach ? covered >> step : 0);
        _arcsOfState.Add(new Arc(group, next));
    }

    /// <summary>
    /// The number of a group with one more bundle, which is listed if it is new; -1 if they cannot
    /// share a visit.
    /// </summary>
    private int Extend(int group, int bundle)
    {
        var smaller = _groups[group];
        var members = smaller.Members | (1UL << (bundle - smaller.Lead));
        if (_groupsOfLead.TryGetValue(members, out var known)) return known;
        _groupsOfLead[members] = -1;
        var terms = smaller.Terms.And(_groups[bundle].Terms);
        if (!terms.IsPossible) return -1;
        SearchJob[] jobs = [.. smaller.Jobs, .. _groups[bundle].Jobs];
        var larger = new JobGroup(jobs, terms, smaller.Workshops)
        {
            Lead = smaller.Lead,
            Members = members,
            Parent = group,
            Added = bundle,
        };
        if (larger.Offers.Length == 0) return -1;
        _groupsOfLead[members] = _groups.Count;
        _groups.Add(larger);
        return _groups.Count - 1;
    }

    /// <summary>
    /// The number of a state, which is listed if it is new; -1 past the last bundle.
    /// </summary>
    private int StateOf(int lead, ulong covered)
    {
        if (lead >= _states.Length) return -1;
        _states[lead] ??= [];
        var states = _states[lead]!;
        if (states.TryAdd(covered, _arcs.Count)) _arcs.Add([]);
        return states[covered];
    }
}

/// <summary>How many of a vehicle's groups a graph lists. Fewer save time and memory.</summary>
internal enum Breadth
{
    Full,

    /// <summary>Runs of neighbours by due day.</summary>
    Runs,

    /// <summary>The groups of one split into few visits, and the beginnings of those.</summary>
    OneSplit,
}
