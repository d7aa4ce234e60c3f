namespace Replan.Scheduling.Generators;

/// <summary>
/// Branch and bound, for a few blocks or a re-plan that disturbs little. A block can only cost more once others are
/// placed, so the sum of each block's cheapest start on the board so far bounds all that can follow.
/// </summary>
internal sealed class ExactSearch(Grid grid, Candidate best, Budget budget)
{
    private const int MostBlocks = 24;

    private readonly Board _board = new(grid);
    private readonly bool[] _isPlaced = new bool[grid.Blocks.Length];

    /// <summary>Betters a harmless plan, and says whether it is then proved the best.</summary>
    public static bool Finish(Grid grid, Candidate best, Budget budget) => grid.Blocks.Length switch
    {
        0 => true,
        > MostBlocks => false,
        // Past a dozen blocks it seldom finishes, and then only if it does so quickly.
        var count => new ExactSearch(grid, best, count <= 12 ? budget : budget.Part(0.1)).Branch(count),
    };

    private bool Branch(int left)
    {
        if (left == 0) best.Offer(_board);
        if (left == 0) return true;
        if (!_board.Charge(budget)) return false;

        var bound = _board.Cost;
        var next = -1;
        var nextLeast = 0.0;
        var weightiest = double.NegativeInfinity;
        for (var i = 0; i < _isPlaced.Length; i++)
        {
            if (_isPlaced[i]) continue;
            var (least, choices) = Cheapest(i);
            if (choices == 0) return true;
            bound += least;
            var weight = choices == 1 ? double.PositiveInfinity : Math.Abs(least) / choices;
            if (weight > weightiest)
            {
                next = i;
                nextLeast = least;
                weightiest = weight;
            }
        }

        return !best.IsBeatenBy(bound, 0) || BranchOn(next, bound - nextLeast, left);
    }

    private bool BranchOn(int index, double boundOfOthers, int left)
    {
        var block = grid.Blocks[index];
        Span<(double Cost, int Start)> options = block.Choices <= 128
            ? stackalloc (double, int)[128]
            : new (double, int)[block.Choices];
        var count = 0;
        _board.Scan(index);
        for (var start = block.First; start <= block.Last; start++)
        {
            if (_board.AddedHarms[start] < Board.Harmless) options[count++] = (_board.AddedCosts[start], start);
        }

        options[..count].Sort();
        _board.Count(8 * count);
        var isDone = _isPlaced[index] = true;
        for (var i = 0; i < count && isDone && best.IsBeatenBy(boundOfOthers + options[i].Cost, 0); i++)
        {
            _board.Place(index, options[i].Start);
            isDone = Branch(left - 1);
            _board.Lift(index);
        }

        _isPlaced[index] = false;
        return isDone;
    }

    private (double Least, int Choices) Cheapest(int index)
    {
        var block = grid.Blocks[index];
        var least = double.PositiveInfinity;
        var choices = 0;
        _board.Scan(index);
        for (var start = block.First; start <= block.Last; start++)
        {
            if (_board.AddedHarms[start] < Board.Harmless)
            {
                least = Math.Min(least, _board.AddedCosts[start]);
                choices = choices + 1;
            }
        }

        return (least, choices);
    }
}
