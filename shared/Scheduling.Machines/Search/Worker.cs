namespace Replan.Scheduling.Machines;

/// <summary>One thread's layout, the tools that work on it, and the best that it has been.</summary>
internal sealed class Worker
{
    private readonly double _goal;

    /// <param name="goal">A score that cannot be beaten.</param>
    public Worker(Mill mill, Survey survey, Fixtures? fixtures, Tuning tuning, Rng rng, double goal)
    {
        Mill = mill;
        Survey = survey;
        Tuning = tuning;
        Rng = rng;
        _goal = goal;
        Layout = new Layout(mill);
        Prices = new Prices(mill, survey, Layout);
        Moves = new Moves(mill, survey, Layout, Prices, rng);
        Timetable = Timetable.For(mill, fixtures);
    }

    /// <summary>Its thread's number.</summary>
    public int Index { get; init; }

    public Mill Mill { get; }

    public Survey Survey { get; }

    public Tuning Tuning { get; }

    public Rng Rng { get; }

    public Layout Layout { get; }

    public Prices Prices { get; }

    public Moves Moves { get; }

    public Timetable Timetable { get; }

    public Snapshot Best { get; } = new();

    public bool HasReachedGoal => Best.Score <= _goal;

    /// <summary>The setup time that one good choice of predecessor saves in a queue of this mill's usual length.</summary>
    public double Grain => (Survey.SetupSpread / Math.Max(2, (double)Mill.Jobs / Mill.Machines)) + (0.002 * Survey.JobTime);

    /// <summary>Keeps the layout if it is the best so far. Its ends and the timetable's penalty must be current.</summary>
    public void Offer(double[] ends, Budget budget)
    {
        var makespan = Timetable.Makespan(Mill, Layout, ends);
        if (makespan + Timetable.Penalty >= Best.Score - 1e-9) return;
        Layout.Save(Best, makespan + Timetable.Penalty);
        if (Timetable.KeepsPins && Mill.Impossible.Length == 0) budget.Found(Mill.Brief.Now + makespan);
    }

    public void TimeAndOffer(Budget budget)
    {
        Timetable.Run(Layout);
        Offer(Timetable.Ends, budget);
    }

    /// <summary>Turns the moves' attention to the machine that ends last.</summary>
    public void Refocus(double[] ends)
    {
        var focus = Moves.Focus;
        for (var m = 0; m < ends.Length; m++)
        {
            if (Layout.Count[m] > 0 && (ends[m] > ends[focus] || Layout.Count[focus] == 0)) focus = m;
        }

        Moves.Focus = focus;
    }
}
