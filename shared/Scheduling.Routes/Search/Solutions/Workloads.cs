namespace Replan.Scheduling.Routes;

/// <summary>Prices the job time that teams have above their fair shares, over all shifts.</summary>
internal sealed class Workloads
{
    /// <summary>For each team of the problem: its job time less its share.</summary>
    private readonly double[] _excess;

    private readonly double _price;

    public Workloads(RoutesSearchModel model)
    {
        var problem = model.Brief.Problem;
        var shares = model.Brief.Derive(brief => FairShares.Of(brief.Problem));
        var durations = problem.Jobs.ToDictionary(job => job.Id, job => job.Duration);
        var begun = model.Commitments.Rows.ToLookup(
            row => row.Resource, row => durations.GetValueOrDefault(row.Task));
        _excess = [.. problem.Teams.Select(team => begun[team.Id].Sum() - shares[team.Id])];
        _price = (problem.BalanceCost ?? 0) / problem.PeriodsPerHour;
    }

    public double Cost => _price * _excess.Sum(excess => Math.Max(0, excess));

    public double CostOfAdding(SearchTeam team, double work)
    {
        var excess = _excess[team.Owner];
        return _price * (double.MaxNative(0, excess + work) - double.MaxNative(0, excess));
    }

    public void Add(SearchTeam team, double work) => _excess[team.Owner] += work;
}
