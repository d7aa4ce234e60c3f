namespace Replan.Scheduling.Fleet;

/// <summary>
/// What every simulated year of one comparison starts from, and what it takes for granted.
/// </summary>
internal sealed class YearSetting
{
    /// <summary>The re-planner looks so many days ahead, as it plans again every week.</summary>
    private const int Horizon = 90;

    /// <summary>
    /// Where nothing says what a failure costs, it is taken as so many typical repairs.
    /// </summary>
    private const double AssumedRepairsPerFailure = 2;

    private const int DaysPerWeek = 7;
    private const int MostNamesListed = 6;

    private readonly Scenario _given;
    private readonly YearOptions _options;

    /// <exception cref="BadInputException">The options do not suit the fleet.</exception>
    public YearSetting(Scenario scenario, YearOptions options)
    {
        _given = scenario;
        _options = options;
        var given = (FleetProblem)scenario.Problem;
        FirstDay = given.Today;
        Days = options.Days ?? YearOptions.UsualDays;
        if (EndDay + Horizon > Limits.LatestDay)
        {
            throw new BadInputException(
                "days", $"must end before day {Limits.LatestDay - Horizon}");
        }

        var typicalRepair = new PenaltyRates(given).TypicalRepair;
        var assumedCost = Math.Round(AssumedRepairsPerFailure * typicalRepair);
        FailureCost = options.FailureCost ?? given.FailureCost ?? assumedCost;
        Problem = WithExtraTeams(given) with
        {
            FailureCost = FailureCost,
            Horizon = Horizon,
            KeepCompleted = 0,
            ConfirmWithin = null,
            Objectives = null,
        };
        var situation = new Situation
        {
            Now = FirstDay,
            Outages = scenario.Situation.Outages,
            Breakdowns = scenario.Situation.Breakdowns,
        };
        Start = Scenario.Resume(scenario.Kind, Problem, situation);
        Teams = new Teams(Problem);
        Repairs = RepairTimes.Of((Brief<FleetProblem>)Start.Kind.Prepare(Start));
        Rates = new PenaltyRates(Problem);
        Resolution = Problem.Resolution;
        Lives = new PartLives(Problem);
    }

    public Scenario Start { get; }

    /// <summary>That of <see cref="Start"/>.</summary>
    public FleetProblem Problem { get; }

    public int FirstDay { get; }

    public int Days { get; }

    public int EndDay => FirstDay + Days;

    public double FailureCost { get; }

    public Resolution Resolution { get; }

    public Teams Teams { get; }

    public RepairTimes Repairs { get; }

    public PenaltyRates Rates { get; }

    public PartLives Lives { get; }

    public bool BeginsWeek(int day) => (day - FirstDay) % DaysPerWeek == 0;

    public List<string> Assumptions()
    {
        var said = new List<string>();
        SayHowPartsFail(said);
        var givenCost = _options.FailureCost ?? ((FleetProblem)_given.Problem).FailureCost;
        var ifAssumed = givenCost is null
            ? ": twice the mean repair, as no failureCost is given"
            : "";
        said.Add($"A failure costs {FailureCost:0.##} on top of its repair{ifAssumed}.");
        said.Add($"A day off the road costs {Problem.CostPerDayAway:0.##}. A failed vehicle is off "
            + "the road until it is repaired.");
        said.Add("Repairs take their listed time and cost, and vehicles keep their present usage.");
        said.Add($"The re-planner looks {Horizon} days ahead, every week and after each failure, "
            + "and every plan is followed.");
        said.Add("Work that is overdue at the end is charged at its cheapest price, so that "
            + "putting it off saves nothing.");
        if (Problem.Services.Any(service => service is { Recurs: false, Fault: null }))
        {
            said.Add("A service with no interval is done once, and does not fail again.");
        }

        if (_given.Situation is not { Pins.IsEmpty: true, Starts.IsEmpty: true })
        {
            said.Add("Pins are ignored, and work that is under way starts again.");
        }

        if (_options.ExtraTeams is { } extra and not 0 && WorkshopToChange(Problem) is var changed)
        {
            said.Add($"{changed.Id} has {changed.Teams} teams in place of {changed.Teams - extra}. "
                + "What a team itself costs is not counted.");
        }

        return said;
    }

    private void SayHowPartsFail(List<string> said)
    {
        var bySource = Lives.Parts.ToLookup(part => part.Source, part => part.Service);
        Say(LifeSource.Life, "fail by their own life");
        Say(LifeSource.Spread, "fail around their due days, by their dueSpread");
        Say(LifeSource.Assumed, $"have no life or dueSpread, so {PartLives.AssumedShare:0%} are "
            + "assumed to fail before they are due, by a Weibull life of "
            + $"shape {PartLives.AssumedShape}");
        Say(LifeSource.None, "never fail, and are done when due under every policy");

        void Say(LifeSource source, string how)
        {
            var names = bySource[source].Distinct().Order(IdOrder.Instance).ToList();
            if (names.Count == 0) return;
            said.Add($"These services {how}: {SharedClashes.Listing(names, MostNamesListed)}.");
        }
    }

    private Workshop WorkshopToChange(FleetProblem problem)
    {
        if (_options.Workshop is not { } id) return problem.Workshops[0];
        var hint = Spelling.Hint(id, [.. problem.Workshops.Select(workshop => workshop.Id)]);
        return problem.FindWorkshop(id)
            ?? throw new BadInputException("workshop", $"there is no workshop \"{id}\"{hint}");
    }

    private FleetProblem WithExtraTeams(FleetProblem problem)
    {
        var workshop = WorkshopToChange(problem);
        var teams = workshop.Teams + (_options.ExtraTeams ?? 0);
        if (teams < 1)
        {
            throw new BadInputException(
                "extraTeams", $"would leave {workshop.Id} with no team; it has {workshop.Teams}");
        }

        var changed = problem.Workshops.Put(workshop with { Teams = teams }, other => other.Id);
        return problem with { Workshops = changed };
    }
}
