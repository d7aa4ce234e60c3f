namespace Replan.Scheduling.Generators;

/// <summary>A start for every block, with what it costs and breaks. Less harm is better whatever the cost.</summary>
internal sealed class Candidate(int blocks)
{
    public int[] Starts { get; } = new int[blocks];

    public double Cost { get; private set; } = double.PositiveInfinity;

    public double Harm { get; private set; } = double.PositiveInfinity;

    public bool IsHarmless => Harm < Board.Harmless;

    public static Candidate Of(Board board)
    {
        var candidate = new Candidate(board.Starts.Length);
        candidate.Copy(board);
        return candidate;
    }

    /// <summary>A gain within the rounding of the running sums is none.</summary>
    public bool IsBeatenBy(double cost, double harm) =>
        harm < Harm - Board.Harmless || (harm < Harm + Board.Harmless && cost + 1e-6 + (1e-14 * Math.Abs(cost)) < Cost);

    /// <summary>Takes what is on the board if that is better.</summary>
    public void Offer(Board board)
    {
        if (IsBeatenBy(board.Cost, board.Harm)) Copy(board);
    }

    public void Offer(Candidate other)
    {
        if (IsBeatenBy(other.Cost, other.Harm)) Copy(other);
    }

    public void Copy(Board board) => Copy(board.Starts, board.Cost, board.Harm);

    public void Copy(Candidate other) => Copy(other.Starts, other.Cost, other.Harm);

    /// <summary>Tells the budget of a plan that does no harm. Call it only when no clash is known.</summary>
    public void Announce(Grid grid, Budget budget)
    {
        if (IsHarmless) budget.Found(Cost - grid.TollOf(Starts));
    }

    private void Copy(int[] starts, double cost, double harm)
    {
        starts.AsSpan().CopyTo(Starts);
        Cost = cost;
        Harm = harm;
    }
}
