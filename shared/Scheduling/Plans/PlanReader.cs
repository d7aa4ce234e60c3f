using System.Text.Json;

namespace Replan.Scheduling;

/// <summary>The plans in a file, and which of them is recommended.</summary>
/// <param name="LastReport">
/// The last report that they take into account, where the file says.
/// </param>
public sealed record PlanFile(
    IReadOnlyList<Plan> Plans, int Chosen, string? Kind, string? LastReport);

/// <summary>
/// Reads plans that a person may have edited: from a result, a published revision or a bare plan.
/// </summary>
public static class PlanReader
{
    private const double Farthest = 1e15;
    private const int MostRows = 5_000_000;

    /// <exception cref="BadInputException">
    /// The document holds no plan, or a row is malformed.
    /// </exception>
    public static PlanFile Read(JsonElement document, PlanCalendar? calendar)
    {
        var faults = new Faults();
        var file = new Field(document, faults, calendar).Object(fields =>
        {
            fields.IgnoreRest();
            var plans = fields.Optional("plans")?.List(ReadPlan) ?? [];
            var single = plans.Count == 0
                ? fields.Optional("plan") ?? fields.Optional("leastHarmful")
                : null;
            if (single is { } only)
            {
                plans = [ReadPlan(only)];
            }

            if (plans.Count == 0 && fields.Optional("assignments") is not null)
            {
                plans = [ReadPlan(fields.Owner)];
            }

            if (plans.Count == 0) fields["plans"].Fault("holds no plan");
            var lastReport = fields.Optional("run")?.Object(run =>
            {
                run.IgnoreRest();
                return run.Optional("lastReport")?.Text();
            });
            var chosen = fields.Optional("chosen")?.Whole(0, Math.Max(0, plans.Count - 1)) ?? 0;
            return new PlanFile(plans, chosen, fields.Optional("kind")?.Text(), lastReport);
        });
        faults.ThrowIfAny();
        return file;
    }

    private static Plan ReadPlan(Field plan) => plan.Object(fields =>
    {
        fields.IgnoreRest();
        return new Plan(fields["assignments"].List(row => row.Object(ReadRow), max: MostRows))
        {
            Objectives = fields.Optional("objectives")?.Map(ReadObjective)
                ?? new Dictionary<string, double>(),
            Unassigned = fields.Optional("unassigned")?.List(ReadUnassigned) ?? [],
        };
    });

    private static double ReadObjective(string name, Field value) =>
        value.Number(double.MinValue, double.MaxValue);

    private static Unassigned ReadUnassigned(Field entry) => entry.Object(fields =>
        new Unassigned(fields["task"].Text(), fields.Optional("reason")?.Text() ?? ""));

    private static Assignment ReadRow(Fields row) =>
        new(
            row["task"].Text(),
            row.Optional("resource")?.Text(),
            row["start"].Time(-Farthest, Farthest),
            row["end"].Time(-Farthest, Farthest))
        {
            Asset = row.Optional("asset")?.Text(),
            Label = row.Optional("label")?.Text(),
            Worker = row.Optional("worker")?.Text(),
            Arrive = row.Optional("arrive")?.Time(-Farthest, Farthest),
            Depart = row.Optional("depart")?.Time(-Farthest, Farthest),
            From = row.Optional("from")?.Text(),
            SetupStart = row.Optional("setupStart")?.Time(-Farthest, Farthest),
            Share = row.Optional("share")?.Number(-Farthest, Farthest),
            Mode = row.Optional("mode")?.Whole(int.MinValue),
            Pass = row.Optional("pass")?.Whole(int.MinValue),
            PauseStart = row.Optional("pauseStart")?.Time(-Farthest, Farthest),
            PauseEnd = row.Optional("pauseEnd")?.Time(-Farthest, Farthest),
            Overrunning = row.Optional("overrunning")?.Flag(),
            State = row.Optional("state")?.OneOf("unconfirmed", "started", "done") switch
            {
                "unconfirmed" => WorkState.Unconfirmed,
                "started" => WorkState.Started,
                "done" => WorkState.Done,
                _ => null,
            },
        };
}
