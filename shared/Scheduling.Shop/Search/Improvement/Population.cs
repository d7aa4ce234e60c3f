namespace Replan.Scheduling.Shop;

/// <summary>
/// Good solutions that differ from each other by a distance that shrinks to nothing as the budget
/// runs out, as in Constantino and Segura's memetic algorithm.
/// </summary>
/// <param name="spacing">The least distance, as a share of that in the first population.</param>
internal sealed class Population(ShopSearchModel model, Goal goal, int size, double spacing)
{
    /// <summary>Another machine counts as this many places in a queue.</summary>
    private const int ReassignmentDistance = 4;

    private readonly List<Member> _members = [];
    private double _firstDistance;

    public int Count => _members.Count;

    public bool IsFull => Count >= size;

    public ShopSolution this[int index] => _members[index].Solution;

    /// <param name="shareLeft">Of the budget.</param>
    public void Add(IEnumerable<ShopSolution> solutions, double shareLeft)
    {
        _members.AddRange(solutions.Select(solution => new Member(solution, PlacesOf(solution))));
        if (Count <= size) return;
        if (_firstDistance == 0) _firstDistance = _members.Skip(1).Average(_members[0].DistanceTo);
        KeepBestApart(spacing * _firstDistance * shareLeft);
    }

    /// <summary>Takes the best that is far enough from those taken, or else the farthest.</summary>
    private void KeepBestApart(double leastDistance)
    {
        var candidates = _members.ToList();
        var nearest = candidates.ToDictionary(member => member, _ => double.PositiveInfinity);
        _members.Clear();
        while (Count < size)
        {
            var apart = candidates.FindAll(member => nearest[member] > leastDistance);
            var chosen = apart.Count > 0 ? apart.Aggregate(Better) : candidates.Aggregate(Farther);
            _members.Add(chosen);
            candidates.Remove(chosen);
            foreach (var member in candidates)
            {
                nearest[member] = Math.Min(nearest[member], chosen.DistanceTo(member));
            }
        }

        Member Better(Member a, Member b) =>
            goal.Prefers(a.Solution.Score, b.Solution.Score) ? a : b;

        Member Farther(Member a, Member b) => nearest[a] >= nearest[b] ? a : b;
    }

    /// <summary>By operation, its place in its machine's queue.</summary>
    private int[] PlacesOf(ShopSolution solution)
    {
        var places = new int[model.Operations.Length];
        var queued = new int[model.Machines.Length];
        foreach (var operation in solution.Order)
        {
            places[operation] = queued[model.OptionOf(operation, solution).Machine]++;
        }

        return places;
    }

    private sealed class Member(ShopSolution solution, int[] places)
    {
        public ShopSolution Solution => solution;

        private int[] Places => places;

        public double DistanceTo(Member other)
        {
            var distance = 0L;
            for (var operation = 0; operation < places.Length; operation++)
            {
                distance += solution.Choice[operation] == other.Solution.Choice[operation]
                    ? Math.Abs(places[operation] - other.Places[operation])
                    : ReassignmentDistance;
            }

            return distance;
        }
    }
}
