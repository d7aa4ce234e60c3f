namespace Replan.Scheduling.Routes;

/// <summary>What a team's begun work in one shift has used up.</summary>
internal sealed class BegunWork
{
    public BegunWork(SearchTeam team, TeamContext context)
    {
        var dimensions = context.Features.Dimensions;
        Place = context.Travel.IndexOf(team.Source.Origin);
        Delivered = new double[dimensions];
        PickedUp = new double[dimensions];
        foreach (var row in team.Commitments.Begun)
        {
            var job = context.Links.Find(row.Task);
            var place = context.Travel.IndexOf(job?.Location ?? team.Source.ReloadSite);
            var leg = team.Roads.Between(Place, place);
            Cost += team.Price(leg.OrNothing);
            Driving += leg.OrNothing.Time;
            Km += leg.HasRoad ? team.Roads.Km(Place, place) : 0;
            MayReload = job is not null;
            if (job is null)
            {
                Reloads++;
                Array.Clear(Delivered);
                Array.Clear(PickedUp);
            }
            else
            {
                Jobs++;
                Cost += WorkCost(team, job, row, hasSetup: place != Place, context);
                AddLoads(job, context.Links);
            }

            Place = place;
        }

        if (team.Commitments.Begun.Count > 0) Cost += team.Source.FixedCost;
    }

    /// <summary>Where it ends, or the team's start.</summary>
    public int Place { get; }

    public double Cost { get; }

    public double Km { get; }

    public double Driving { get; }

    public int Jobs { get; }

    public int Reloads { get; }

    /// <summary>Whether it ends with a job, so that a reload could come next.</summary>
    public bool MayReload { get; }

    /// <summary>Since the last reload. It took up room when that trip set out.</summary>
    public double[] Delivered { get; }

    /// <summary>Since the last reload. It is still on board.</summary>
    public double[] PickedUp { get; }

    private static double WorkCost(
        SearchTeam team, Job job, Assignment row, bool hasSetup, TeamContext context)
    {
        var setup = hasSetup ? context.Travel.SetupOf(job, team.Source) : 0;
        var late = context.Days.DaysLate(job, row.Start) * context.Brief.Problem.LateCostOf(job);
        return late + ((setup + job.DurationFor(team.Source)) * team.PerWorking);
    }

    private void AddLoads(Job job, JobLinks links)
    {
        var pickup = links.DeliveryOf(job) is null ? job.Pickup : null;
        for (var dimension = 0; dimension < Delivered.Length; dimension++)
        {
            Delivered[dimension] += Amounts.At(job.AllLoads, dimension);
            PickedUp[dimension] += Amounts.At(pickup, dimension);
        }
    }
}
