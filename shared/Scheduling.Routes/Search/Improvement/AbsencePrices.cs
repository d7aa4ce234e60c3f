using System.Runtime.CompilerServices;

namespace Replan.Scheduling.Routes;

/// <summary>
/// Lets the annealing leave a required job out for a while, at a price. Where routes are full, two
/// good plans are often joined only by way of plans that lack a job. The price rises for as long as
/// the job is out and then falls back, so that the search keeps returning to whole plans.
/// </summary>
internal sealed class AbsencePrices
{
    /// <summary>The lowest price, in costs of a mean leg.</summary>
    private const double LowestPrice = 2;

    /// <summary>By what factor the price of a job that is out rises at each update.</summary>
    private const double Rise = 1.02;

    /// <summary>How many updates it takes to undo one rise.</summary>
    private const double UpdatesPerFall = 100;

    /// <summary>Keeps the price of a job that fits nowhere finite.</summary>
    private const double HighestPrice = 1e6;

    private readonly RoutesSolution _solution;
    private readonly double[] _prices;
    private readonly double _unit;
    private readonly double _fall = Math.Pow(Rise, -1 / UpdatesPerFall);

    /// <param name="unit">The cost of a mean leg.</param>
    public AbsencePrices(RoutesSolution solution, double unit)
    {
        _solution = solution;
        _unit = unit;
        _prices = new double[solution.Jobs.Length];
        Array.Fill(_prices, LowestPrice * unit);
    }

    /// <summary>Of a job with the other of its pair; 0 for optional ones.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double OfPlacing(int job)
    {
        var pair = _solution.Jobs[job].Pair;
        return pair < 0 ? Of(job) : Of(job) + Of(pair);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Of(int job) => _solution.Jobs[job].IsRequired ? _prices[job] : 0;

    /// <summary>What the trial adds to the prices of the jobs that are out.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Change()
    {
        var change = 0.0;
        foreach (var job in _solution.Removed.Items)
        {
            if (_solution.TeamOf[job] == RoutesSolution.Unplaced) change += Of(job);
            if (_solution.WasUnplaced(job)) change -= Of(job);
        }

        return change;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Update()
    {
        var lowest = LowestPrice * _unit;
        for (var job = 0; job < _prices.Length; job++)
        {
            _prices[job] = double.MaxNative(lowest, _prices[job] * _fall);
        }

        foreach (var job in _solution.Missing.Items)
        {
            _prices[job] = Math.Min(HighestPrice * _unit, _prices[job] * Rise);
        }
    }
}
