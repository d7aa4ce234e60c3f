using System.Text.Json;

namespace Replan.Scheduling.Routes;

/// <summary>Reads a job, from a document or from a report that adds or changes one.</summary>
internal sealed class JobReader(IReadOnlyList<Team> teams)
{
    private const int MostWindows = 100;

    private readonly HashSet<string> _breaks = RoutesReader.BreakTasks(teams);

    /// <param name="old">
    /// The job as it stood, when the fields give only what has changed. A null field then clears
    /// its value.
    /// </param>
    public Job Read(string id, Fields fields, string location, Job? old = null)
    {
        if (_breaks.Contains(id))
        {
            fields["id"].Fault($"\"{id}\" is the name under which plans list that team's break");
        }

        var duration = old is not null && fields.Optional("duration") is null
            ? old.Duration
            : RoutesReader.ReadLength(fields["duration"]);
        var (window, windows) = ReadWindows(fields);
        var keptWindows = Kept("window") is null ? null : Kept("windows");
        return new Job(id, location, duration)
        {
            Skills = fields.Optional("skills")?.Ids() ?? Kept("skills")?.Skills,
            Urgent = fields.Optional("urgent")?.Flag() ?? Kept("urgent")?.Urgent ?? false,
            Window = window ?? keptWindows?.Window,
            Windows = windows ?? keptWindows?.Windows,
            Load = fields.Optional("load")?.Number() ?? Kept("load")?.Load ?? 0,
            SkipCost = fields.Optional("skipCost")?.Number() ?? Kept("skipCost")?.SkipCost,
        };

        // The old job, if the report is silent about this field.
        Job? Kept(string name) =>
            old is not null && fields[name].Value.ValueKind == JsonValueKind.Undefined ? old : null;
    }

    public static (IReadOnlyList<double>? One, IReadOnlyList<IReadOnlyList<double>>? Several)
        ReadWindows(Fields fields)
    {
        var one = fields.Optional("window") is { } given ? RoutesReader.ReadSpan(given) : null;
        var several = fields.Optional("windows")
            ?.List(RoutesReader.ReadSpan, min: 1, max: MostWindows)
            .OrderBy(span => span[0])
            .ToList();
        if (one is not null && several is not null)
        {
            fields["windows"].Fault("give either window or windows, not both");
        }

        return (one, several);
    }
}
