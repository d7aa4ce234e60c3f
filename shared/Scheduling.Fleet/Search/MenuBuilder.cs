using System.Numerics;

namespace Replan.Scheduling.Fleet;

/// <summary>Lists the groups and states of one vehicle's <see cref="Menu"/>.</summary>
internal sealed class MenuBuilder
{
    /// <summary>With more windows open beside a bundle's own, only groups of neighbours by due day are listed.</summary>
    private const int MostCompanions = 8;

    private const int MostStatesWithRuns = 32;

    /// <summary>The bits in a group's members.</summary>
    private const int Reach = 64;

    private readonly List<Group> _groups;
    private readonly List<Choice[]> _choices = [];
    private readonly Dictionary<ulong, int>?[] _states;
    private readonly Dictionary<ulong, int> _groupsOfLead = [];
    private readonly List<Choice> _pending = [];
    private readonly int[] _firstGroup;
    private readonly int[] _published;
    private bool _isComplete = true;

    private MenuBuilder(List<Group> bundles)
    {
        _groups = bundles;
        _states = new Dictionary<ulong, int>?[bundles.Count];
        _firstGroup = new int[bundles.Count + 1];
        _published = new int[bundles.Count];
    }

    /// <param name="isLean">List few groups, to save time and memory.</param>
    public static Menu Build(List<Group> bundles, bool isLean)
    {
        var builder = new MenuBuilder(bundles);
        var count = bundles.Count;
        for (var lead = 0; lead < count; lead++) bundles[lead].Lead = lead;
        builder.StateOf(0, 0);
        for (var lead = 0; lead < count; lead++) builder.Expand(lead, isLean);
        builder._firstGroup[count] = builder._groups.Count;
        return new Menu(
            [.. builder._groups], [.. builder._choices], builder._firstGroup, builder._published, builder._isComplete);
    }

    private void Expand(int lead, bool isLean)
    {
        _firstGroup[lead] = _groups.Count;
        _groupsOfLead.Clear();
        var companions = new List<int>();
        var nextWindow = int.MaxValue;
        for (var other = lead + 1; other < _states.Length; other++)
        {
            var first = _groups[other].Terms.First;
            if (first > _groups[lead].Terms.LastShared) nextWindow = Math.Min(nextWindow, first);
            else if (other - lead < Reach) companions.Add(other);
            else _isComplete = false;
        }

        if (nextWindow <= _groups[lead].Terms.Last) _groups[lead].SharedLate = LeastAdded(_groups[lead], nextWindow);
        var isFull = companions.Count <= (isLean ? 1 : MostCompanions);
        _isComplete &= isFull;
        _published[lead] = FindPublished(lead, companions);
        if (!isFull) companions = [.. companions.OrderBy(other => _groups[other].Ideal)];
        var rank = 0;
        foreach (var (covered, state) in _states[lead] ?? [])
        {
            _pending.Clear();
            Offer(lead, covered);
            if (isFull) OfferAll(lead, covered, companions, 0);
            else if (rank++ < MostStatesWithRuns) OfferRuns(lead, covered, companions, byWorkshop: rank <= 2 && !isLean);
            if (!isFull && _published[lead] > lead && (_groups[_published[lead]].Members & covered) == 0)
            {
                Offer(_published[lead], covered);
            }

            _choices[state] = [.. _pending];
        }

        _states[lead] = null;
    }

    /// <summary>
    /// The bundles published in one visit with this one, if it is the first of them and they still fit together.
    /// </summary>
    private int FindPublished(int lead, List<int> companions)
    {
        if (PositionOf(lead) is not { } position) return -1;
        for (var earlier = Math.Max(0, lead - Reach); earlier < lead; earlier++)
        {
            if (PositionOf(earlier) == position) return -1;
        }

        var group = lead;
        foreach (var other in companions)
        {
            if (PositionOf(other) == position && Extend(group, other) is >= 0 and var larger) group = larger;
        }

        return group;
    }

    /// <summary>The least that a bundle adds to another's visit on a day after it is due.</summary>
    private static (double Cost, int Length) LeastAdded(Group bundle, int day)
    {
        var cost = double.PositiveInfinity;
        var length = int.MaxValue;
        foreach (var offer in bundle.Offers)
        {
            var setup = bundle.Jobs[0].Setup;
            cost = Math.Min(cost, bundle.Jobs.Sum(job => job.CostAt(offer.Shop, 0, Math.Max(day, job.Due))));
            length = Math.Min(length, offer.Length - setup.Time[offer.Shop]);
        }

        return (cost, length);
    }

    private Position? PositionOf(int bundle) =>
        _groups[bundle].Published == 0 ? null : Array.Find(_groups[bundle].Jobs, job => job.Published is not null)?.Published;

    private void OfferAll(int group, ulong covered, List<int> companions, int from)
    {
        for (var i = from; i < companions.Count; i++)
        {
            if (((covered >> (companions[i] - _groups[group].Lead)) & 1) != 0
                || Extend(group, companions[i]) is not (>= 0 and var larger))
            {
                continue;
            }

            Offer(larger, covered);
            OfferAll(larger, covered, companions, i + 1);
        }
    }

    /// <summary>
    /// Ever longer runs of the companions that are due soonest: of all that fit, and of those that each workshop can do.
    /// </summary>
    private void OfferRuns(int lead, ulong covered, List<int> companions, bool byWorkshop)
    {
        foreach (var shop in _groups[lead].Offers.Take(byWorkshop ? MostCompanions : 0).Select(offer => offer.Shop).Prepend(-1))
        {
            var group = lead;
            foreach (var other in companions.Where(other => ((covered >> (other - lead)) & 1) == 0))
            {
                if (shop >= 0 && !Array.Exists(_groups[other].Offers, offer => offer.Shop == shop)) continue;
                if (Extend(group, other) is not (>= 0 and var larger)) continue;
                if (!_pending.Exists(choice => choice.Group == larger)) Offer(larger, covered);
                group = larger;
            }
        }
    }

    private void Offer(int group, ulong covered)
    {
        covered |= _groups[group].Members;
        var step = BitOperations.TrailingZeroCount(~covered);
        _pending.Add(new Choice(group, StateOf(_groups[group].Lead + step, step < Reach ? covered >> step : 0)));
    }

    private int Extend(int group, int bundle)
    {
        var smaller = _groups[group];
        var added = _groups[bundle];
        var members = smaller.Members | (1UL << (bundle - smaller.Lead));
        if (_groupsOfLead.TryGetValue(members, out var known)) return known;
        var terms = smaller.Terms.And(added.Terms);
        var larger = terms.IsPossible
            ? new Group([.. smaller.Jobs, .. added.Jobs], terms)
            {
                Lead = smaller.Lead,
                Members = members,
                Parent = group,
                Added = bundle
            }
            : null;
        if (larger is not { Offers.Length: > 0 }) return _groupsOfLead[members] = -1;
        _groups.Add(larger);
        return _groupsOfLead[members] = _groups.Count - 1;
    }

    private int StateOf(int lead, ulong covered)
    {
        if (lead >= _states.Length) return -1;
        var states = _states[lead] ??= [];
        if (states.TryGetValue(covered, out var state)) return state;
        _choices.Add([]);
        return states[covered] = _choices.Count - 1;
    }
}
