using System.Text.Json.Nodes;
using static Replan.Scheduling.Fleet.Tests.Fleets;

namespace Replan.Scheduling.Fleet.Tests;

public sealed class ExportTests
{
    private const string Oil =
        """
        {"id": "oil", "everyDays": 90, "everyKm": 20000, "lastRepair": "2026-10-20", "lastKm": 5000}
        """;
    private const string Brakes =
        """{"id": "brakes", "due": "2027-03-01", "lastRepair": "2026-06-01"}""";
    private const string Fair =
        """
        , "demands": [{"id": "fair", "from": "2027-04-01", "to": "2027-04-03", "vehicles": 1}]
        """;

    private static readonly string[] Vans =
        [Van("a", $"{Oil}, {Brakes}", """, "odometer": {"reading": 12000}"""), Van("b", Brakes)];
    private static readonly Scenario Running = Open(WorkshopJson(), Vans, Fair);

    [Fact]
    public void The_same_export_from_a_later_day_implies_nothing() =>
        Assert.Empty(Implied(Running, Later(WorkshopJson(), Vans, Fair)));

    [Fact]
    public void An_export_that_lags_behind_the_reports_does_not_undo_them()
    {
        var ahead = Running.Told("completed", 14, Task("a/oil"))
            .Told("breakdown", 20, Task("b/brakes"))
            .Told("completed", 22, Task("a/brakes"));
        Assert.Empty(Implied(ahead, Later(WorkshopJson(), Vans, Fair)));
    }

    [Fact]
    public void A_newer_export_implies_the_reports_that_lead_to_it_and_then_no_more()
    {
        var oil = Oil.Replace("2026-10-20", "2027-01-15").Replace("5000", "13000");
        var van = Van("a", $"{oil}, {Due("tyres", 40)}", """, "odometer": {"reading": 14600}""");
        var newer = Later(
            WorkshopJson(teams: 2), [van, Van("c", Brakes)], Fair.Replace("fair", "show"));
        var reports = Implied(Running, newer);
        Assert.Equal(
            [
                "workshop-changed", "meter-read", "completed", "task-changed", "task-added",
                "task-cancelled", "vehicle-added", "vehicle-retired", "demand-added",
                "demand-changed",
            ],
            reports.Select(report => (string?)report["type"]));
        var after = Running.After(
            [.. reports.Select((report, index) => WithId(report, $"x{index}"))]);
        Assert.Equal(
            (11, 101, 33_000),
            (
                after.Service("oil").LastRepair,
                after.Service("oil").Due,
                after.Service("oil").DueKm));
        Assert.Equal(28 + 40, after.Service("tyres").Due);
        Assert.Empty(Implied(after, newer));
        Assert.True(after.Replan(Running.Solve()).KeepsEveryRule);
    }

    [Fact]
    public void A_one_off_service_that_was_done_and_is_due_again_is_completed_and_added()
    {
        var again = Van(
            "b", """{"id": "brakes", "due": "2027-09-01", "lastRepair": "2027-01-20"}""");
        var reports = Implied(Running, Later(WorkshopJson(), [Vans[0], again], Fair));
        Assert.Equal(
            ["completed 2027-01-20", "task-added 28"],
            reports.Select(report => $"{report["type"]} {report["at"]}"));
    }

    private static Problem Later(string workshops, string[] vehicles, string more) =>
        Kind.Open(Document(workshops, vehicles, more, start: "2027-02-01")).Problem;

    private static IReadOnlyList<JsonObject> Implied(Scenario scenario, Problem newer) =>
        scenario.Kind.ReportsImpliedBy(scenario, newer, at: 28)
            ?? throw new InvalidOperationException("The kind cannot compare exports.");

    private static string WithId(JsonObject report, string id)
    {
        report["id"] = id;
        return report.ToJsonString();
    }
}
