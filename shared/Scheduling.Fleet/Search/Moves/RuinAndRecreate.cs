using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Replan.Scheduling.Fleet;

/// <summary>
/// One thread's moves. Each takes out a visit and some that are in its way, and books their
/// vehicles again at the relaxation's prices. The result is judged by its true cost.
/// </summary>
internal sealed class RuinAndRecreate
{
    /// <summary>Room in a move's lists, so that moves allocate nothing.</summary>
    public const int UsualCapacity = 256;

    /// <summary>
    /// The chance that a move around an uncertain visit is a <see cref="Resequencing"/>.
    /// </summary>
    private const double ResequenceChance = 0.5;

    /// <summary>The chance that the seed's vehicle is booked first.</summary>
    private const double SeedFirstChance = 0.7;

    /// <summary>
    /// The chance that it is barred from a day that it had, so that it does not go straight back.
    /// </summary>
    private const double BarredDayChance = 0.1;

    /// <summary>A move that is worse by no more than this is always accepted.</summary>
    private const double SameCost = 1e-7;

    private const int EffortPerMove = 20;
    private const int EffortToUndoBooking = 10;

    private readonly FleetSearchModel _model;
    private readonly Rng _rng;
    private readonly RelatedRemoval _removal;
    private readonly Resequencing? _resequencing;
    private readonly List<Booking> _removed = new(UsualCapacity);
    private readonly List<Booking> _added = new(UsualCapacity);

    /// <param name="ruin">The most visits that are taken out to make room for one.</param>
    public RuinAndRecreate(
        FleetSearchModel model, Weights weights, Rng rng, int ruin = FleetSearchSettings.UsualRuin)
    {
        _model = model;
        _rng = rng;
        Solution = FleetSolution.Empty(model);
        PriceList = PriceList.For(model);
        Planner = new VehiclePlanner(model, Solution, PriceList) { Weights = weights };
        _removal = new RelatedRemoval(model, Solution, rng, ruin, _removed);
        _resequencing = model.HasUncertainJobs ? new Resequencing(model, Planner, rng) : null;
    }

    public FleetSolution Solution { get; }

    public PriceList PriceList { get; }

    public VehiclePlanner Planner { get; }

    /// <summary>Where accepted moves are written down, if another thread will want them.</summary>
    public MoveLog? Log { get; init; }

    /// <summary>Shown every solution that is tried, accepted or not.</summary>
    public Action<FleetSolution>? OnTrial { get; init; }

    /// <summary>Tries one move around a bundle.</summary>
    /// <returns>By how much it changed the solution's score.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Step(int bundle, double temperature)
    {
        Planner.Finder.Effort += EffortPerMove;
        var key = Solution.BookingOf[bundle];
        if (key < 0) return 0;
        var before = Solution.Score;
        var seed = Solution.Bookings[key];
        _removed.Clear();
        _added.Clear();
        var isUncertain = _model.GroupOf(seed).IsUncertain;
        if (_resequencing is not null && isUncertain && _rng.Chance(ResequenceChance))
        {
            _resequencing.Apply(seed, _removed, _added);
        }
        else
        {
            _removal.RemoveAround(key);
            Planner.Finder.Effort += VehiclePlanner.EffortPerBooking * _removed.Count;
            Recreate(seed);
        }

        OnTrial?.Invoke(Solution);

        var delta = Planner.Weights.Between(before, Solution.Score);
        if (!Annealing.Accepts(delta - SameCost, temperature, _rng))
        {
            Undo();
            return 0;
        }

        Log?.Write(_removed, _added, delta);
        return delta;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Recreate(in Booking seed)
    {
        var vehicles = CollectionsMarshal.AsSpan(_removal.Vehicles);
        _rng.Shuffle(_rng.Chance(SeedFirstChance) ? vehicles[1..] : vehicles);
        foreach (var vehicle in vehicles)
        {
            var avoidDay = -1;
            if (vehicle == seed.Vehicle && seed.End > seed.Arrive && _rng.Chance(BarredDayChance))
            {
                avoidDay = _model.Resolution.DayOf(_rng.Between(seed.Arrive, seed.End - 1));
            }

            Planner.Book(vehicle, _added, _rng, avoidDay);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Undo()
    {
        foreach (var booking in _added) Solution.Remove(booking);
        foreach (var booking in _removed) Solution.Add(booking);
        Planner.Finder.Effort += EffortToUndoBooking * (_added.Count + _removed.Count);
    }
}
