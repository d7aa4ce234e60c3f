using System.Text.Json.Nodes;

namespace Replan.Scheduling.Machines.Formats;

using Replan.Importing;
using static MachinesTables;

/// <summary>Reads a mill's orders, setups and shifts from spreadsheets.</summary>
internal sealed class MachinesSheets : ISheetSet
{
    /// <summary>
    /// A few rows can stand for a vast matrix. Beyond this, setups are given by family or in a
    /// document.
    /// </summary>
    private const double MostSetups = 25e6;

    private const double MostPairs = 2e6;

    public string Kind => MachinesKind.KindName;

    public TimeUnit Unit => TimeUnit.Minute;

    public IReadOnlyList<Table> Tables { get; } = [Orders, Setups, Shifts, Holidays];

    public IReadOnlyList<Column> Settings { get; } = [SetupCrews, Splitting, Resuming, Pausable];

    public string ExampleStart => "2027-01-04T06:00";

    public JsonObject Read(Sheets sheets)
    {
        var orders = sheets[Orders].By(Order).ToList();
        var machines = sheets[Orders].By(Machine).ToList();
        var families = sheets[Orders].By(Family).ToList();
        var isByFamily = families.Count > 0;
        var names = (isByFamily ? families : orders).ConvertAll(rows => rows.Key);
        RefuseTooMany(sheets, orders.Count, machines.Count, names.Count);

        var machineIds = machines.Select(rows => rows.Key).ToHashSet();
        var setups = new SetupRows(sheets, names, isByFamily ? "family" : "order", machineIds);
        var quantities = orders.ToDictionary(rows => rows.Key, rows => rows.Agreed(Quantity));
        var setupNames = orders.ToDictionary(
            rows => rows.Key, rows => isByFamily ? rows.Agreed(Family).Text : rows.Key);
        var hours = new MachinesHours(sheets, machineIds);
        NoteUnweighedDueDates(sheets);
        var problem = new RecordJson
        {
            [nameof(MachinesProblem.Pausable)] = sheets.Setting(Pausable).Json,
            [nameof(MachinesProblem.SetupCrews)] = sheets.Setting(SetupCrews).Json,
            [nameof(MachinesProblem.Splitting)] = sheets.Setting(Splitting).Json,
            [nameof(MachinesProblem.Resuming)] = sheets.Setting(Resuming).Json,
            [nameof(MachinesProblem.Families)] =
                families.ToJson(rows => rows.First()[Family].Json).OrNothing(),
            [nameof(MachinesProblem.Jobs)] = orders.ToJson(ReadJob),
            [nameof(MachinesProblem.Machines)] = machines.ToJson(ReadMachine),
        };
        hours.AddToProblem(problem);
        return problem;

        JsonObject ReadJob(IGrouping<string, Row> rows) => new RecordJson
        {
            [nameof(Job.Id)] = rows.First()[Order].Json,
            [nameof(Job.Family)] = rows.Agreed(Family).Json,
            [nameof(Job.Quantity)] = quantities[rows.Key].Json,
            [nameof(Job.MinPart)] = rows.Agreed(SmallestPart).Json,
            [nameof(Job.Pausable)] = rows.Agreed(Pausable).Json,
            [nameof(Job.Due)] = rows.Agreed(Due).Json,
            [nameof(Job.Weight)] = rows.Agreed(Weight).Json,
        };

        JsonObject ReadMachine(IGrouping<string, Row> rows)
        {
            var times = rows.By(Order)
                .ToDictionary(same => same.Key, same => TimeOf(same, quantities[same.Key]));
            var machine = new RecordJson
            {
                [nameof(Machines.Machine.Id)] = rows.First()[Machine].Json,
                [nameof(Machines.Machine.Times)] =
                    orders.ToJson(order => times.GetValueOrDefault(order.Key)),
            };
            var made = times.Keys.Select(order => setupNames[order]).ToList();
            if (sheets.Has(Setups)) setups.AddTo(machine, rows.Key, made);
            hours.AddToMachine(machine, rows.Key);
            return machine;
        }
    }

    private static void NoteUnweighedDueDates(Sheets sheets)
    {
        if (sheets[Orders].All(row => row[Due].IsEmpty)) return;
        if (!sheets.Setting(SharedSettings.Objectives).IsEmpty) return;
        sheets.Note(
            "Due dates only raise alerts while the objective is the makespan. To plan by them, "
            + $"set Objectives to {MachinesObjectives.WeightedTardiness}.");
    }

    private static void RefuseTooMany(Sheets sheets, int orders, int machines, int setupNames)
    {
        var pairs = (double)orders * machines;
        var setups = sheets.Has(Setups) ? (double)setupNames * setupNames * machines : 0;
        if (pairs <= MostPairs && setups <= MostSetups) return;
        throw new BadInputException(
            sheets[Orders][0].Place,
            $"{orders} orders on {machines} machines are too many; use a few families, or plan "
            + "fewer at once");
    }

    private static JsonNode? TimeOf(IEnumerable<Row> rows, Cell quantity)
    {
        var time = rows.Agreed(RunTime);
        var speed = rows.Agreed(Speed);
        if (!time.IsEmpty || time.HasFault || speed.HasFault) return time.Json;
        if (speed.Number > 0 && quantity.Number is { } amount)
        {
            return speed.As(Math.Min(double.MaxValue, Math.Abs(amount / speed.Number.Value)));
        }

        if (speed.IsEmpty) time.Fault("is empty; give a run time, or a speed and a quantity");
        else if (speed.Number <= 0) speed.Fault("must be above 0");
        else quantity.Fault("is empty, but a speed needs it");
        return null;
    }
}
