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
        var maintenance = document["maintenance"].Entities(
            (id, fields) => ReadMaintenance(id, fields, resourceIds), min: 1);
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
        problem = problem with { Ships = ships, Demands = demands ?? [] };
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

    private static string? ReadSquadronId(Fields fields, ShipsProblem problem) =>
        fields.Optional("squadron")
            ?.Reference("squadron", [.. problem.Squadrons.Select(squadron => squadron.Id)]);

    private static YardResource ReadResource(string id, Fields fields, int? periods)
    {
        var capacity = PerPeriod.Read(fields["capacity"], periods, isWhole: true);
        return new YardResource(id, capacity, fields.Optional("cost")?.Number() ?? 0);
    }

    private static Squadron ReadSquadron(string id, Fields fields) =>
        new(id, fields.Optional("minAvailable")?.Number(0, 1) ?? 0);

    private static Maintenance ReadMaintenance(string id, Fields fields, HashSet<string> resources)
    {
        var modes = fields["modes"].List(
            mode => mode.Object(own => ReadMode(own, resources)), 1, ShipsLimits.Modes);
        return new Maintenance(id, modes);
    }

    private static Mode ReadMode(Fields fields, HashSet<string> resources)
    {
        var duration = fields["duration"].Whole(1, ShipsLimits.Periods);
        var uses = fields.Optional("uses")?.Map(ReadUnits);
        return new Mode(duration, uses ?? new Dictionary<string, int>());

        int ReadUnits(string resource, Field amount)
        {
            if (!resources.Contains(resource))
            {
                var hint = Spelling.Hint(resource, resources);
                amount.Fault($"there is no resource \"{resource}\"{hint}");
            }

            return amount.Whole(0, ShipsLimits.Units);
        }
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
