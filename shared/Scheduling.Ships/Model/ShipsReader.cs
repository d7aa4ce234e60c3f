namespace Replan.Scheduling.Ships;

/// <summary>Reads and validates a ships document, and the parts of one that reports carry.</summary>
internal static class ShipsReader
{
    private const double DefaultReadinessTarget = 0.75;

    public static ShipsProblem Read(Fields document)
    {
        var horizon = document["horizon"].PeriodEnd(1, ShipsLimits.Periods);
        int? periods = document["horizon"].IsSound ? horizon : null;
        var resources = document["resources"].Entities(
            (id, fields) => new YardResource(
                id, PerPeriod.Read(fields["capacity"], periods, isWhole: true), fields.Optional("cost")?.Number() ?? 0),
            max: ShipsLimits.Resources);
        var resourceIds = resources.Select(resource => resource.Id).ToHashSet();
        var maintenance = document["maintenance"].Entities(
            (id, fields) => new Maintenance(id, fields["modes"].List(mode => ReadMode(mode, resourceIds), 1, ShipsLimits.Modes)),
            min: 1);
        var maintenanceIds = maintenance.Select(kind => kind.Id).ToHashSet();
        var classes = document["classes"].Entities(
            (id, fields) => new ShipClass(id, fields["cycle"].List(step => ReadStep(step, maintenanceIds), 1, ShipsLimits.Steps)),
            1, ShipsLimits.Ships);
        var squadrons = document.Optional("squadrons")?.Entities(
            (id, fields) => new Squadron(id, fields.Optional("minAvailable")?.Number(0, 1) ?? 0), max: ShipsLimits.Squadrons)
                ?? [];
        var problem = new ShipsProblem(
            horizon,
            document.Optional("repeat")?.Flag() ?? false,
            document.Optional("readinessTarget")?.Number(0, 1) ?? DefaultReadinessTarget,
            resources, maintenance, classes, squadrons, [], []);
        problem = problem with
        {
            Ships = document["ships"].Entities((id, fields) => ReadShip(id, fields, problem), 1, ShipsLimits.Ships),
            Demands = document.Optional("demands")?.Entities(
                (id, fields) => ReadDemand(id, fields, problem, periods), max: ShipsLimits.Demands) ?? [],
            Weights = document.Optional("weights") is { } weights ? ReadWeights(weights, squadrons) : null,
        };
        if (document.Owner.Faults.Count == 0) ShipsLimits.Check(problem, document["ships"]);
        return problem with { Log = document.Optional("log") is { } log ? ReadLog(log, problem) : null };
    }

    public static Ship ReadShip(string id, Fields fields, ShipsProblem problem)
    {
        var shipClass = fields["class"].Reference("class", [.. problem.Classes.Select(known => known.Id)]);
        var steps = problem.Classes.FirstOrDefault(known => known.Id == shipClass)?.Cycle.Count ?? 0;
        return new Ship(
            id,
            shipClass,
            ReadSquadron(fields, problem),
            fields.Optional("firstStep")?.Whole(0, (steps > 0 ? steps : ShipsLimits.Steps) - 1) ?? 0,
            fields.Optional("start")?.Period(-ShipsLimits.Periods, ShipsLimits.Periods))
        {
            Joined = fields.Optional("joined")?.Period(0, ShipsLimits.LatestTime),
        };
    }

    /// <param name="horizon">Null when it has a fault of its own.</param>
    public static ShipDemand ReadDemand(string id, Fields fields, ShipsProblem problem, int? horizon)
    {
        var from = fields["from"].Period(0, (horizon ?? ShipsLimits.Periods) - 1);
        var to = fields["to"].PeriodEnd(0, ShipsLimits.LatestTime);
        if (to <= from && fields["from"].IsSound) fields["to"].Fault("must be after from");
        return new ShipDemand(id, from, to, fields["ships"].Whole(0, ShipsLimits.Ships), ReadSquadron(fields, problem));
    }

    /// <summary>Reads what an entry of this type may say besides its task and time.</summary>
    public static LogEntry ReadDetails(LogEntry entry, Fields fields, ShipsProblem problem, Job? job)
    {
        entry = entry with
        {
            Pass =
            fields.Optional("pass")?.Whole(problem.Repeat ? -ShipsLimits.Periods : 0, ShipsLimits.Periods)
        };
        int? ReadMode() => fields.Optional("mode")?.Whole(0, (job?.Modes.Count ?? ShipsLimits.Modes) - 1);
        return entry.Type switch
        {
            ReportType.Breakdown => entry with { Duration = fields.Optional("duration")?.Whole(1, ShipsLimits.Periods) },
            ReportType.TaskChanged => entry with { Duration = fields["duration"].Whole(1, ShipsLimits.Periods) },
            ReportType.Started => entry with { Mode = ReadMode() },
            ReportType.Pinned => entry with
            {
                Start = fields.Optional("start")?.Period(0, ShipsLimits.LatestTime),
                Mode = ReadMode(),
                Resource = fields.Optional("resource")?.Reference("resource", [.. problem.Resources.Select(known => known.Id)]),
            },
            _ => entry,
        };
    }

    private static string? ReadSquadron(Fields fields, ShipsProblem problem) =>
        fields.Optional("squadron")?.Reference("squadron", [.. problem.Squadrons.Select(squadron => squadron.Id)]);

    private static Mode ReadMode(Field field, HashSet<string> resources) => field.Object(fields => new Mode(
        fields["duration"].Whole(1, ShipsLimits.Periods),
        fields.Optional("uses")?.Map((resource, amount) =>
        {
            if (!resources.Contains(resource))
            {
                amount.Fault($"there is no resource \"{resource}\"{Spelling.Hint(resource, resources)}");
            }

            return amount.Whole(0, ShipsLimits.Units);
        }) ?? new Dictionary<string, int>()));

    private static CycleStep ReadStep(Field field, HashSet<string> maintenance) => field.Object(fields =>
    {
        var step = new CycleStep(
            fields["maintenance"].Reference("maintenance", maintenance),
            fields["service"].Whole(0, ShipsLimits.Periods),
            fields.Optional("slack")?.Whole(0, ShipsLimits.Periods) ?? 0);
        if (step.Slack > step.Service && fields["service"].IsSound)
        {
            fields["slack"].Fault($"must be at most the service of {step.Service}, not {step.Slack}");
        }

        return step;
    });

    private static IReadOnlyDictionary<string, double> ReadWeights(Field field, IReadOnlyList<Squadron> squadrons)
    {
        var known = ShipsObjectives.Of(squadrons).Select(objective => objective.Name).ToList();
        return field.Map((name, weight) =>
        {
            if (!known.Contains(name)) weight.Fault($"there is no objective \"{name}\"; choose from {string.Join(", ", known)}");
            return weight.Number();
        });
    }

    private static IReadOnlyList<LogEntry>? ReadLog(Field log, ShipsProblem problem)
    {
        // Tasks can be told only from a sound document.
        if (log.Faults.Count > 0) return null;
        var jobs = Rota.AllOf(problem).SelectMany(rota => rota.Jobs).ToDictionary(job => job.Task);
        return log.List(item => item.Object(fields =>
        {
            var entry = new LogEntry(
                fields["report"].Id(),
                fields["type"].OneOf(ShipsReports.Logged),
                fields["task"].Reference("task", jobs.Keys),
                fields["at"].Period(0, ShipsLimits.LatestTime));
            return ReadDetails(entry, fields, problem, jobs.GetValueOrDefault(entry.Task));
        }));
    }
}
