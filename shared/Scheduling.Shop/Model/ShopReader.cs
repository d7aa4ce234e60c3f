using System.Text.Json;

namespace Replan.Scheduling.Shop;

/// <summary>Reads a shop document.</summary>
internal static class ShopReader
{
    public const int LatestTime = 2_000_000_000;

    private const int MostMachines = 5_000;
    private const int MostWorkers = 2_000;
    private const int MostOvertime = 5_000;
    private const int MostFamilies = 1_000;

    /// <summary>The search keeps a time to every family for each row of each table.</summary>
    private const long MostChangeovers = 10_000_000;

    public static ShopProblem Read(Fields document)
    {
        var fieldOfId = new Dictionary<string, Field>();
        var machines = document["machines"].List(
            item => ReadMachine(item, fieldOfId), min: 1, max: MostMachines);
        var shop = new ShopProblem([.. machines.Select(machine => machine.Id)], [])
        {
            MachineDetails = ShopMachine.WithDetails(machines),
            Workers = document.Optional("workers")?.List(
                item => item.Object(fields => ReadWorker(fields, fieldOfId)), max: MostWorkers),
            Holidays = ReadHolidays(document),
            Setups = document.Optional("setups")?.Object(ReadSetups),
        };
        CheckFamilies(shop, document);
        var reader = new JobReader(shop.Resources);
        var jobs = document["jobs"].Entities(
            (id, fields) => reader.ReadJob(id, fields), max: ShopLimits.MostOperations);
        var problem = shop with { Jobs = jobs };
        reader.CheckAwaitedJobs(problem);
        ShopLimits.Check(problem, document["jobs"]);
        return problem;
    }

    private static ShopMachine ReadMachine(Field item, Dictionary<string, Field> fieldOfId)
    {
        if (item.Value.ValueKind != JsonValueKind.Object) return new(ReadId(item, fieldOfId));
        return item.Object(fields => new ShopMachine(ReadId(fields["id"], fieldOfId))
        {
            Shifts = ReadShifts(fields),
            Holidays = ReadHolidays(fields),
            Overtime = ReadOvertime(fields),
            Setups = fields.Optional("setups")?.Object(ReadSetups),
            Family = fields.Optional("family")?.Id(),
        });
    }

    private static ShopWorker ReadWorker(Fields fields, Dictionary<string, Field> fieldOfId) =>
        new(ReadId(fields["id"], fieldOfId))
        {
            Skills = fields.Optional("skills")?.Ids(),
            Shifts = ReadShifts(fields),
            Holidays = ReadHolidays(fields),
            Overtime = ReadOvertime(fields),
        };

    /// <summary>
    /// Reports name a machine or a worker by its id alone, so no two may share one.
    /// </summary>
    private static string ReadId(Field field, Dictionary<string, Field> fieldOfId)
    {
        var id = field.Id();
        if (!fieldOfId.TryAdd(id, field))
        {
            field.Fault($"\"{id}\" is used twice: here and at {fieldOfId[id].Path}");
        }

        return id;
    }

    private static IReadOnlyList<Shift>? ReadShifts(Fields fields) =>
        fields.Optional("shifts") is { } shifts ? Shift.ReadAll(shifts) : null;

    private static IReadOnlyList<double>? ReadHolidays(Fields fields) =>
        fields.Optional("holidays") is { } holidays ? Shift.ReadHolidays(holidays) : null;

    private static IReadOnlyList<TimeRange>? ReadOvertime(Fields fields) =>
        fields.Optional("overtime")?.List(item => item.Object(ReadRange), max: MostOvertime);

    private static TimeRange ReadRange(Fields fields)
    {
        var from = fields["from"].Time(0, LatestTime);
        var to = fields["to"].Time(0, LatestTime);
        if (to <= from) fields["to"].Fault("must be after \"from\"");
        return new TimeRange(from, to);
    }

    private static SetupTimes ReadSetups(Fields fields) => new()
    {
        ByFamily = fields.Optional("byFamily")?.Map((_, time) => time.Number()),
        BySequence = fields.Optional("bySequence")
            ?.Map((_, row) => row.Map((_, time) => time.Number())),
    };

    private static void CheckFamilies(ShopProblem shop, Fields document)
    {
        var families = shop.Resources.Families;
        foreach (var machine in shop.MachineDetails ?? [])
        {
            if (machine.Family is not { } family || families.Contains(family)) continue;
            document["machines"].Fault(
                $"{machine.Id} is set up for \"{family}\", a family that no setups name"
                + Spelling.Hint(family, families));
        }

        var rows = shop.Resources.SetupTables.Sum(table => 1L + (table.BySequence?.Count ?? 0));
        if (families.Count > MostFamilies)
        {
            document["setups"].Fault(
                $"a shop may have at most {MostFamilies} families, not {families.Count}");
        }
        else if (rows * families.Count > MostChangeovers)
        {
            document["setups"].Fault(
                $"the tables have {rows} rows for {families.Count} families; "
                + $"the two multiplied may be at most {MostChangeovers}");
        }
    }
}
