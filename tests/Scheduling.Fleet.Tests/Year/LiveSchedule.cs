using System.Text.Json;
using System.Text.Json.Nodes;

namespace Replan.Scheduling.Fleet.Tests;

/// <summary>
/// A schedule whose planner publishes every plan, the least harmful ones too. Reports can be sent
/// late.
/// </summary>
internal sealed class LiveSchedule
{
    private readonly SolveOptions _options;
    private readonly List<(int SentOn, JsonObject Report)> _outbox = [];
    private Scenario _scenario;
    private int _reports;

    public LiveSchedule(object problem, double work)
    {
        _options = new SolveOptions { Work = work, Threads = 1 };
        _scenario = Scenario.Read(new FleetKind(), Json.ToElement(problem));
        Result = Planner.Solve(_scenario, _options);
    }

    public Result Result { get; private set; }

    public Plan Plan => Result.Recommended
        ?? throw new InvalidOperationException(string.Join("; ", Result.Reasons));

    public List<string> Refusals { get; } = [];

    /// <returns>The report's id.</returns>
    public string Tell(string type, int at, object? fields = null, int? sentOn = null)
    {
        var report = JsonSerializer.SerializeToNode(
            fields ?? new object(), Json.Options)?.AsObject() ?? [];
        var id = $"r{++_reports}";
        report["id"] = id;
        report["type"] = type;
        report["at"] = at;
        _outbox.Add((sentOn ?? at, report));
        return id;
    }

    /// <summary>Sends the reports that are due, and re-plans. False when there were none.</summary>
    public bool Send(int day)
    {
        var due = _outbox.Where(entry => entry.SentOn <= day)
            .OrderBy(entry => entry.SentOn)
            .ToList();
        if (due.Count == 0) return false;
        _outbox.RemoveAll(entry => entry.SentOn <= day);
        var baseline = new Baseline(Plan, _scenario.ReportCount);
        foreach (var (_, report) in due)
        {
            try
            {
                _scenario = _scenario.Apply(Json.ToElement(report));
            }
            catch (BadInputException refused)
            {
                Refusals.Add($"{report.ToJsonString()}: {refused.Faults[0].Message}");
            }
        }

        Result = Planner.Solve(_scenario, _options, baseline);
        return true;
    }
}
