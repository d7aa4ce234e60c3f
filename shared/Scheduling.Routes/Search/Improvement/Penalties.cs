using System.Runtime.CompilerServices;

namespace Replan.Scheduling.Routes;

/// <summary>
/// Lets the annealing leave a required job out, or overload a route, for a while at a price. Where
/// routes are full, two good plans are often joined only by way of plans that break a rule. A price
/// rises for as long as its rule is broken and then falls back, so that the search keeps returning
/// to valid plans.
/// </summary>
internal sealed class Penalties
{
    /// <summary>Of a job that is out, in costs of a mean leg.</summary>
    private const double LowestPrice = 4;

    /// <summary>By what factor the price of a job that is out rises at each update.</summary>
    private const double AbsenceRise = 1.02;

    /// <summary>It takes about a hundred updates to undo one rise.</summary>
    private const double AbsenceFall = 0.9998;

    /// <summary>It falls as fast as it rises, so routes fit about half of the time.</summary>
    private const double OverloadRise = 1.001;

    /// <summary>Of an overload by a mean job, in costs of a mean leg.</summary>
    private const double LowestOverloadPrice = 0.01;

    /// <summary>Keeps the price of a rule that cannot be kept finite.</summary>
    private const double HighestPrice = 1e6;

    private readonly RoutesSolution _solution;
    private readonly double[] _prices;
    private readonly double _unit;
    private readonly double _unitPerLoad;

    /// <param name="unit">The cost of a mean leg.</param>
    public Penalties(RoutesSolution solution, double unit)
    {
        _solution = solution;
        _unit = unit;
        _prices = new double[solution.Jobs.Length];
        Array.Fill(_prices, LowestPrice * unit);
        var meanLoad = solution.Jobs.Average(job => job.Load);
        _unitPerLoad = meanLoad > 0 ? unit / meanLoad : 0;
        solution.OverloadPrice = _unitPerLoad;
    }

    /// <summary>What share of its skip cost an optional job is worth on top.</summary>
    public double Bonus { get; set; }

    /// <summary>What leaving out a job costs on top of its skip cost.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Of(int job) =>
        _solution.Jobs[job].IsRequired ? _prices[job] : Bonus * _solution.Jobs[job].SkipCost;

    /// <summary>Of a job together with the other of its pair.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double WithPair(int job)
    {
        var pair = _solution.Jobs[job].Pair;
        return pair < 0 ? Of(job) : Of(job) + Of(pair);
    }

    /// <summary>What the trial adds to the penalties.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Change()
    {
        var change = _solution.OverloadChange();
        foreach (var job in _solution.Removed.Items)
        {
            if (_solution.TeamOf[job] == RoutesSolution.Unplaced) change += Of(job);
            if (_solution.WasUnplaced(job)) change -= Of(job);
        }

        return change;
    }

    /// <summary>Between trials.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Update()
    {
        var factor = _solution.Overloaded > 0 ? OverloadRise : 1 / OverloadRise;
        _solution.OverloadPrice = Math.Clamp(
            _solution.OverloadPrice * factor,
            LowestOverloadPrice * _unitPerLoad,
            HighestPrice * _unitPerLoad);
        for (var job = 0; job < _prices.Length; job++)
        {
            _prices[job] = double.MaxNative(LowestPrice * _unit, _prices[job] * AbsenceFall);
        }

        foreach (var job in _solution.Missing.Items)
        {
            _prices[job] = Math.Min(HighestPrice * _unit, _prices[job] * AbsenceRise);
        }
    }
}
