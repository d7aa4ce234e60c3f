namespace Replan.Scheduling.Ships;

/// <summary>Reads and validates a ships document, and the parts that reports carry.</summary>
internal static class ShipsReader
{
    private const double DefaultReadinessTarget = 0.75;

    public static ShipsProblem Read(Fields document)
    {
        var horizon = document["horizon"].PeriodEnd(1, ShipsLimits.Periods);
        int? periods = document["horizon"].IsSound ? horizon : null;
        var resources = document["resources"].Entities(
            (id, fields) => ReadResource(id, fields, periods), max: ShipsLimits.Resources);
        var resourceIds = resources.Select(resource => resource.Id).ToHashSet();
        var parts = document.Optional("parts")
            ?.Entities(SupplyReader.ReadPart, max: ShipsLimits.Parts);
        var partIds = (parts ?? []).Select(part => part.Id).ToHashSet();
        var maintenance = document["maintenance"].Entities(
            (id, fields) => ReadMaintenance(id, fields, resourceIds, partIds), min: 1);
        var maintenanceIds = maintenance.Select(kind => kind.Id).ToHashSet();
        var classes = document["classes"].Entities(
            (id, fields) => ReadClass(id, fields, maintenanceIds), 1, ShipsLimits.Ships);
        var squadrons =
            document.Optional("squadrons")?.Entities(ReadSquadron, max: ShipsLimits.Squadrons);
        var repeat = document.Optional("repeat")?.Flag() ?? false;
        var target = document.Optional("readinessTarget")?.Number(0, 1) ?? DefaultReadinessTarget;
        var problem = new ShipsProblem(
            horizon, repeat, target, resources, maintenance, classes, squadrons ?? [], [], []);

        var ships = document["ships"].Entities(
            (id, fields) => ReadShip(id, fields, problem), 1, ShipsLimits.Ships);
        var demands = document.Optional("demands")?.Entities(
            (id, fields) => ReadDemand(id, fields, problem, periods), max: ShipsLimits.Demands);
        var budgets = document.Optional("budgets")?.Entities(
            (id, fields) => SupplyReader.ReadBudget(id, fields, problem, known: null),
            max: ShipsLimits.Budgets);
        problem = problem with
        {
            Ships = ships,
            Demands = demands ?? [],
            Parts = parts,
            Budgets = budgets,
        };
        if (document.Owner.Faults.Count == 0) ShipsLimits.Check(problem, document["ships"]);
        return problem with { Log = LogReader.Read(document.Optional("log"), problem) };
    }

    public static Ship ReadShip(string id, Fields fields, ShipsProblem problem)
    {
        var classId =
            fields["class"].Reference("class", [.. problem.Classes.Select(known => known.Id)]);
        var steps = problem.Classes.FirstOrDefault(known => known.Id == classId)?.Cycle.Count ?? 0;
        var lastStep = (steps > 0 ? steps : ShipsLimits.Steps) - 1;
        var squadron = ReadSquadronId(fields, problem);
        var firstStep = fields.Optional("firstStep")?.Whole(0, lastStep) ?? 0;
        var start = fields.Optional("start")?.Period(-ShipsLimits.Periods, ShipsLimits.Periods);
        return new Ship(id, classId, squadron, firstStep, start)
        {
            Joined = fields.Optional("joined")?.Period(0, ShipsLimits.LatestTime),
        };
    }

    /// <param name="horizon">Null when it has a fault of its own.</param>
    public static ShipDemand ReadDemand(
        string id, Fields fields, ShipsProblem problem, int? horizon)
    {
        var from = fields["from"].Period(0, (horizon ?? ShipsLimits.Periods) - 1);
        var to = fields["to"].PeriodEnd(0, ShipsLimits.LatestTime);
        if (to <= from && fields["from"].IsSound) fields["to"].Fault("must be after from");
        var ships = fields["ships"].Whole(0, ShipsLimits.Ships);
        return new ShipDemand(id, from, to, ships, ReadSquadronId(fields, problem));
    }

    public static string? ReadResourceId(Fields fields, ShipsProblem problem) =>
        fields.Optional("resource")
            ?.Reference("resource", [.. problem.Resources.Select(resource => resource.Id)]);

    public static string? ReadSquadronId(Fields fields, ShipsProblem problem) =>
        fields.Optional("squadron")
            ?.Reference("squadron", [.. problem.Squadrons.Select(squadron => squadron.Id)]);

    private static YardResource ReadResource(string id, Fields fields, int? periods)
    {
        var capacity = PerPeriod.Read(fields["capacity"], periods, isWhole: true);
        return new YardResource(id, capacity, fields.Optional("cost")?.Number() ?? 0);
    }

    private static Squadron ReadSquadron(string id, Fields fields) =>
        new(id, fields.Optional("minAvailable")?.Number(0, 1) ?? 0);

    private static Maintenance ReadMaintenance(
        string id, Fields fields, HashSet<string> resources, HashSet<string> parts)
    {
        var modes = fields["modes"].List(
            mode => mode.Object(own => ReadMode(own, resources, parts)), 1, ShipsLimits.Modes);
        var split = fields.Optional("split")?.Object(own => ReadSplit(own, modes));
        return new Maintenance(id, modes) { Split = split };
    }

    private static Mode ReadMode(Fields fields, HashSet<string> resources, HashSet<string> parts)
    {
        var duration = fields["duration"].Whole(1, ShipsLimits.Periods);
        var uses = ReadAmounts(fields.Optional("uses"), "resource", resources);
        return new Mode(duration, uses ?? new Dictionary<string, int>())
        {
            Consumes = ReadAmounts(fields.Optional("consumes"), "part", parts),
        };
    }

    private static IReadOnlyDictionary<string, int>? ReadAmounts(
        Field? field, string noun, HashSet<string> known) => field?.Map((id, amount) =>
    {
        if (!known.Contains(id))
        {
            amount.Fault($"there is no {noun} \"{id}\"{Spelling.Hint(id, known)}");
        }

        return amount.Whole(0, ShipsLimits.Units);
    });

    private static SplitTerms ReadSplit(Fields fields, IReadOnlyList<Mode> modes)
    {
        var terms = new SplitTerms(
            fields["cost"].Number(),
            fields.Optional("minPart")?.Whole(1, ShipsLimits.Periods) ?? 1,
            fields["maxPause"].Whole(1, ShipsLimits.Periods));
        if (fields.Owner.Faults.Count > 0) return terms;
        var ways = modes.Sum(mode => (long)terms.PlacesIn(mode.Duration)) * terms.MaxPause;
        if (ways == 0)
        {
            fields.Owner.Fault($"no mode is long enough for two parts of {terms.MinPart}");
        }
        else if (ways > ShipsLimits.Splits)
        {
            fields.Owner.Fault($"gives {ways} ways to split; the limit is {ShipsLimits.Splits}, "
                + "so raise minPart, lower maxPause or use longer periods");
        }

        return terms;
    }

    private static ShipClass ReadClass(string id, Fields fields, HashSet<string> maintenance)
    {
        var steps = fields["cycle"].List(
            step => step.Object(own => ReadStep(own, maintenance)), 1, ShipsLimits.Steps);
        return new ShipClass(id, steps);
    }

    private static CycleStep ReadStep(Fields fields, HashSet<string> maintenance)
    {
        var id = fields["maintenance"].Reference("maintenance", maintenance);
        var service = fields["service"].Whole(0, ShipsLimits.Periods);
        var slack = fields.Optional("slack")?.Whole(0, ShipsLimits.Periods) ?? 0;
        if (slack > service && fields["service"].IsSound)
        {
            fields["slack"].Fault($"must be at most the service of {service}, not {slack}");
        }

        return new CycleStep(id, service, slack);
    }
}
