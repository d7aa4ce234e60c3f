using Replan.Scheduling.Fleet;
using Replan.Scheduling.Kinds;

namespace Replan.Reliability.Tests;

public sealed class ScheduleLivesTests
{
    private const string Fleet = """
        {"kind": "fleet", "failureCost": 500, "waiting": "on-road",
         "workshops": [{"id": "w", "teams": 2, "setupCost": 20,
           "repairs": {"brakes": {"time": 1, "cost": 200}, "oil": {"time": 1, "cost": 50},
                       "major": {"time": 1, "cost": 400}, "test": {"time": 1, "cost": 60}}}],
         "vehicles": [
          {"id": "a", "class": "van", "odometer": {"reading": 10000, "perDay": 100}, "components": [
            {"id": "brakes", "everyDays": 100, "lastRepair": -30},
            {"id": "oil", "everyKm": 9000, "lastRepair": -20, "lastKm": 8000},
            {"id": "major", "everyDays": 300, "includes": ["oil"]},
            {"id": "test", "everyDays": 365, "lastRepair": -5, "graceDays": 0}]},
          {"id": "b", "class": "bus", "components": [
            {"id": "brakes", "everyDays": 100, "lastRepair": -10}]}]}
        """;

    private const string Clock = """ "type": "clock", "at": 60 """;

    private static readonly Scenario Opened = AllKinds.Registry.Read(Json.Parse(Fleet));
    private static readonly IKindWithLives Kind = (IKindWithLives)Opened.Kind;

    [Fact]
    public void A_part_enters_at_its_age_and_a_breakdown_is_its_failure()
    {
        var brakes = Lives(
            "brakes",
            """ "type": "breakdown", "at": 10, "task": "a/brakes" """,
            """ "type": "completed", "at": 12, "task": "a/brakes", "cost": 340 """,
            """ "type": "completed", "at": 50, "task": "a/brakes#2" """,
            Clock);

        Assert.Equal([new(40, true, Entry: 30), new(38, false), new(10, false)], brakes.Lives);
        Assert.Equal(220, brakes.PlannedCost);
        Assert.Equal(360, brakes.RepairCost);
        Assert.Equal(500, brakes.FailureCost);
        Assert.Equal(100, brakes.CurrentInterval);
    }

    [Fact]
    public void A_retracted_report_leaves_nothing_behind()
    {
        var brakes = Lives(
            "brakes",
            """ "type": "breakdown", "at": 10, "task": "a/brakes" """,
            """ "type": "retracted", "at": 11, "report": "r0" """,
            Clock);

        Assert.Equal([new(90, false, Entry: 30)], brakes.Lives);
    }

    [Fact]
    public void Word_of_a_failure_that_comes_after_its_repair_still_counts()
    {
        var brakes = Lives(
            "brakes",
            """ "type": "completed", "at": 12, "task": "a/brakes" """,
            """ "type": "breakdown", "at": 10, "task": "a/brakes" """,
            Clock);

        Assert.Equal([new(40, true, Entry: 30), new(48, false)], brakes.Lives);
    }

    [Fact]
    public void Distance_goes_on_across_a_new_meter_and_an_including_service_renews()
    {
        var oil = Lives(
            "oil",
            """ "type": "completed", "at": 20, "task": "a/major", "km": 12000 """,
            """ "type": "meter-read", "at": 30, "vehicle": "a", "km": 0, "replaced": true """,
            """ "type": "meter-read", "at": 60, "vehicle": "a", "km": 3000 """);

        Assert.Equal("km", oil.Unit);
        Assert.Equal([new(4000, false, Entry: 2000), new(4000, false)], oil.Lives);
    }

    [Fact]
    public void A_retired_vehicle_is_followed_until_it_leaves_however_long_ago()
    {
        var brakes = Lives(
            "brakes",
            """ "type": "vehicle-retired", "at": 5, "vehicle": "a" """,
            """ "type": "clock", "at": 200 """);

        Assert.Equal([new(35, false, Entry: 30)], brakes.Lives);
    }

    [Fact]
    public void An_accepted_fit_changes_its_class_alone_through_reports_that_apply()
    {
        var after = Accept(new FitChoice("Brake", "days", 2.5, 150, "Van", Interval: 74));

        Assert.Equal(74, ServiceOf(after, "a", "brakes").EveryDays);
        Assert.Equal(44, ServiceOf(after, "a", "brakes").Due);
        Assert.Equal(150, ServiceOf(after, "a", "brakes").Life?.Scale);
        Assert.Equal(100, ServiceOf(after, "b", "brakes").EveryDays);
    }

    [Fact]
    public void Miles_become_km_and_a_vehicle_without_an_odometer_is_named()
    {
        var choice = new FitChoice("brakes", "miles", 2.5, 10_000, Interval: 5000);

        var brakes = ServiceOf(Accept(choice), "a", "brakes");

        Assert.Equal(8046.72, brakes.EveryKm!.Value, 0.01);
        Assert.Equal(new ServiceLife(2.5, 16_093.4) { Unit = LifeUnit.Km }, brakes.Life);
        Assert.Contains(
            "Left as they are, having no meter for miles: b.",
            Kind.ReportsAccepting(Opened, choice).Notes);
    }

    [Theory, InlineData(500, 365), InlineData(200, 200)]
    public void An_interval_with_a_deadline_is_never_lengthened(double chosen, int kept)
    {
        var after = Accept(new FitChoice("test", "days", 3, 900, Interval: chosen));

        Assert.Equal(kept, ServiceOf(after, "a", "test").EveryDays);
    }

    [Theory]
    [InlineData("braks", null, "days", "service: no such vehicle has \"braks\"; did you mean")]
    [InlineData("brakes", "car", "days", "class: no vehicle is of the class \"car\"")]
    [InlineData("brakes", null, "hours", "service: no vehicle can take this fit of brakes")]
    public void A_fit_that_no_vehicle_can_take_is_refused(
        string service, string? vehicleClass, string unit, string fault) =>
        Assert.StartsWith(
            fault,
            Assert.Throws<BadInputException>(
                () => Accept(new FitChoice(service, unit, 2, 100, vehicleClass))).Message);

    private static Component ServiceOf(FleetProblem fleet, string vehicle, string id) =>
        fleet.Vehicles.Single(it => it.Id == vehicle).Components.Single(it => it.Id == id);

    private static FleetProblem Accept(FitChoice choice)
    {
        var reports = Kind.ReportsAccepting(Opened, choice).Reports;
        var fields = reports.Select(report => new Field(Json.ToElement(report), new Faults()));
        return (FleetProblem)Opened.Imagine([.. fields]).Problem;
    }

    /// <summary>Those of the vans. Each report is given without its braces and its id.</summary>
    private static LifeGroup Lives(string service, params string[] reports)
    {
        var recorder = Kind.RecordLives(Opened);
        var scenario = Opened;
        foreach (var (index, fields) in reports.Index())
        {
            var after = scenario.Apply(Json.Parse($$"""{"id": "r{{index}}", {{fields}}}"""));
            recorder.Add(scenario, after);
            scenario = after;
        }

        return recorder.History(scenario, new FitOptions()).Groups
            .Single(group => group.Class == "van" && group.Service == service);
    }
}
