namespace Replan.Scheduling.Generators;

/// <summary>
/// Branch and bound, for a few outages or a re-plan that disturbs little. An outage can only cost
/// more once others are placed, so the sum of each one's cheapest start so far bounds all that can
/// follow.
/// </summary>
internal sealed class BranchAndBound(GeneratorsSearchModel model, Candidate best, Budget budget)
{
    private const int MostOutages = 24;

    /// <summary>With more outages it seldom finishes, and then only quickly.</summary>
    private const int FewOutages = 12;
    private const double ShareForMany = 0.1;

    private const int MostOnStack = 128;
    private const int StepsToSortStart = 8;

    private readonly GeneratorsSolution _solution = new(model);
    private readonly bool[] _isPlaced = new bool[model.Outages.Length];
    private bool _ranOut;

    /// <summary>Betters a harmless plan. It succeeds if that is then proved the best.</summary>
    public static bool TryToFinish(GeneratorsSearchModel model, Candidate best, Budget budget)
    {
        var count = model.Outages.Length;
        if (count == 0) return true;
        if (count > MostOutages) return false;
        var share = count <= FewOutages ? budget : budget.Part(ShareForMany);
        var search = new BranchAndBound(model, best, share);
        search.Branch(count);
        return !search._ranOut;
    }

    /// <summary>Takes next the outage that costs most for each start that it has left.</summary>
    private void Branch(int left)
    {
        if (left == 0)
        {
            best.Offer(_solution);
            return;
        }

        _ranOut = !_solution.Spend(budget);
        if (_ranOut) return;
        var bound = _solution.Cost;
        var next = -1;
        var nextLeast = 0.0;
        var mostWeight = double.NegativeInfinity;
        for (var index = 0; index < _isPlaced.Length; index++)
        {
            if (_isPlaced[index]) continue;
            var (least, choices) = HarmlessStarts(index);
            if (choices == 0) return;
            bound += least;
            var weight = choices == 1 ? double.PositiveInfinity : Math.Abs(least) / choices;
            if (weight <= mostWeight) continue;
            next = index;
            nextLeast = least;
            mostWeight = weight;
        }

        if (best.IsBeatenBy(bound, harm: 0)) BranchOn(next, bound - nextLeast, left);
    }

    private void BranchOn(int index, double boundOfOthers, int left)
    {
        var outage = model.Outages[index];
        Span<(double Cost, int Start)> options = outage.Choices <= MostOnStack
            ? stackalloc (double, int)[MostOnStack]
            : new (double, int)[outage.Choices];
        var count = 0;
        _solution.Scan(index);
        for (var start = outage.First; start <= outage.Last; start++)
        {
            if (IsHarmless(start)) options[count++] = (_solution.AddedCosts[start], start);
        }

        options[..count].Sort();
        _solution.CountSteps(StepsToSortStart * count);
        _isPlaced[index] = true;
        foreach (var (cost, start) in options[..count])
        {
            if (_ranOut || !best.IsBeatenBy(boundOfOthers + cost, harm: 0)) break;
            _solution.Place(index, start);
            Branch(left - 1);
            _solution.Remove(index);
        }

        _isPlaced[index] = false;
    }

    private (double LeastCost, int Count) HarmlessStarts(int index)
    {
        var outage = model.Outages[index];
        var least = double.PositiveInfinity;
        var count = 0;
        _solution.Scan(index);
        for (var start = outage.First; start <= outage.Last; start++)
        {
            if (!IsHarmless(start)) continue;
            least = Math.Min(least, _solution.AddedCosts[start]);
            count++;
        }

        return (least, count);
    }

    private bool IsHarmless(int start) => _solution.AddedHarms[start] < GeneratorsSolution.Harmless;
}
