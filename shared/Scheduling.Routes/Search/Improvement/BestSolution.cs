namespace Replan.Scheduling.Routes;

/// <summary>
/// The best state that a solution has been in. It is held as linked lists and brought up to date
/// route by route, so that a new best costs little and allocates nothing.
/// </summary>
internal sealed class BestSolution(RoutesSolution solution)
{
    private readonly int[] _firstJob = new int[solution.Routes.Length];
    private readonly int[] _nextJob = new int[solution.Jobs.Length];

    /// <summary>The teams whose routes have changed since the last save.</summary>
    private readonly IndexSet _unsaved = new(solution.Routes.Length);

    private readonly StartLimits[] _limits = new StartLimits[solution.Model.GroupedJobs.Length];
    private Score _score;

    /// <summary>Takes the solution as it stands for the best.</summary>
    public void Reset()
    {
        Array.Fill(_firstJob, -1);
        _unsaved.Clear();
        foreach (var team in solution.Busy.Items) _unsaved.Add(team);
        Save();
    }

    /// <summary>Keeps the solution's trial, and saves the result if it is a new best.</summary>
    public void KeepTrial()
    {
        foreach (var team in solution.Changed.Items) _unsaved.Add(team);
        solution.Keep();
        if (solution.Score.Beats(_score)) Save();
    }

    public Snapshot ToSnapshot() =>
        new(Array.ConvertAll(_firstJob, TourFrom), _score) { Limits = [.. _limits] };

    private void Save()
    {
        _score = solution.Score;
        solution.CopyLimitsTo(_limits);
        foreach (var team in _unsaved.Items)
        {
            var stops = solution.Routes[team].Stops;
            _firstJob[team] = stops[1].Job;
            for (var at = 1; stops[at].Job >= 0; at++) _nextJob[stops[at].Job] = stops[at + 1].Job;
        }

        _unsaved.Clear();
    }

    private int[] TourFrom(int first)
    {
        var tour = new List<int>();
        for (var job = first; job >= 0; job = _nextJob[job]) tour.Add(job);
        return [.. tour];
    }
}
