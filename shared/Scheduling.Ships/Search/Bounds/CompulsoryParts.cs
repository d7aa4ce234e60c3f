namespace Replan.Scheduling.Ships;

/// <summary>
/// Timetable reasoning, as in constraint programming: the parts that dockings cover wherever they
/// start may clash, or may leave some docking no place.
/// </summary>
internal sealed class CompulsoryParts
{
    private const int MostNamed = 5;

    private readonly Brief<ShipsProblem> _brief;
    private readonly List<Stay> _parts;
    private readonly Dictionary<string, Func<int, double>> _spareUnits = [];

    /// <summary>For each squadron and the fleet: how many more of its ships may be away.</summary>
    private readonly List<(string? Squadron, Func<int, double> At)> _spareShips = [];

    private CompulsoryParts(Brief<ShipsProblem> brief, List<Stay> parts, Occupancy occupancy)
    {
        _brief = brief;
        _parts = parts;
        foreach (var resource in brief.Problem.Resources)
        {
            var used = occupancy.Used(resource.Id);
            var capacity = occupancy.Capacity(resource);
            _spareUnits[resource.Id] = period => capacity(period) - used(period);
        }

        foreach (var squadron in brief.Problem.Squadrons.Append(null))
        {
            var id = squadron?.Id;
            var least = ShipCount.AtLeast(squadron?.MinAvailable ?? 0, occupancy.SizeOf(id));
            var available = occupancy.Available(id);
            var demanded = occupancy.Demanded(id);
            _spareShips.Add((id, period => available(period) - Math.Max(least, demanded(period))));
        }
    }

    /// <summary>Proofs that these dockings and stays cannot all be had.</summary>
    public static List<string> Clashes(
        Brief<ShipsProblem> brief, IReadOnlyList<StartWindow> windows, IReadOnlyList<Stay> certain)
    {
        var own = windows.Select(window => window.CompulsoryPart);
        List<Stay> parts = [.. certain, .. own.Where(part => part.End > part.Start)];
        var occupancy = new Occupancy(brief, parts);
        var breaches = ShipsChecker.BrokenLimits(brief, occupancy).ToList();
        if (breaches.Count > 0)
        {
            return breaches.ConvertAll(breach => $"Whatever else is moved, {breach.Message}.");
        }

        var proof = new CompulsoryParts(brief, parts, occupancy);
        var stuck = windows.Where(window => !proof.FitsSomewhere(window));
        return [.. stuck.Take(MostNamed).Select(proof.Explain)];
    }

    private bool FitsSomewhere(StartWindow window)
    {
        if (window.CanSplit || window.Latest >= _brief.Problem.Horizon) return true;
        return Enumerable.Range(window.Earliest, window.Latest - window.Earliest + 1)
            .Any(start => window.Modes.Any(mode => FitsFrom(start, mode)));

        bool FitsFrom(int start, Mode mode) =>
            Enumerable.Range(start, mode.Duration).All(period => Fits(window, mode, period));
    }

    private bool Fits(StartWindow window, Mode mode, int period)
    {
        if (period < _brief.Now || period >= _brief.Problem.Horizon) return true;

        // Its own compulsory part is counted already.
        var counted = window.CompulsoryPart.Covers(period) ? window.CompulsoryPart : null;
        foreach (var (resource, units) in mode.Uses)
        {
            var more = units - (counted?.Uses.GetValueOrDefault(resource) ?? 0);
            if (more > _spareUnits[resource](period)) return false;
        }

        return counted is not null
            || _spareShips.All(spare => !window.Ship.IsIn(spare.Squadron) || spare.At(period) > 0);
    }

    private string Explain(StartWindow window)
    {
        var others = _parts.Where(part => !ReferenceEquals(part, window.CompulsoryPart));
        List<Stay> stays = [.. others, window.At(window.Earliest, window.Modes[0])];
        var breach = ShipsChecker.BrokenLimits(_brief, new Occupancy(_brief, stays)).First();
        var span = StartWindow.Describe(_brief, window.Earliest, window.Latest);
        return $"{window.Name} must start {span}, and there it breaks a limit in every mode. "
            + $"Starting at {_brief.Describe(window.Earliest)}, {breach.Message}.";
    }
}
