using System.Text.Json.Nodes;

namespace Replan.Scheduling.Fleet.Formats;

using Replan.Importing;
using static FleetColumns;
using static FleetTables;

/// <summary>A fleet problem from the spreadsheets that a fleet manager keeps.</summary>
internal sealed class FleetSheets : ISheetSet
{
    private const int UsualMargin = 3;

    public string Kind => FleetKind.KindName;

    public TimeUnit Unit => TimeUnit.Day;

    public IReadOnlyList<Table> Tables =>
        [Services, Workshops, Demands, Vehicles, Classes, Holidays, Closures];

    public IReadOnlyList<Column> Settings =>
    [
        Currency, DowntimeCost, Horizon, DeadlineMargin, LateFactor, Waiting, MissedDeadlines,
        KeepCompleted, FailureCost,
    ];

    public string ExampleConfirmWithin => "10 days";

    public IEnumerable<TableMatch> Refine(
        Grid grid, IReadOnlyList<TableMatch> byName, HeaderNames names) =>
        FleetLayouts.Refine(grid, byName, names);

    public bool Understands(string header) =>
        FleetHeader.Of(header).HasMeaning || KeyColumns.IsKeyHeader(header);

    public JsonObject Read(Sheets sheets)
    {
        JobLengths.Settle(sheets);
        var programme = new Programme(sheets);
        var vehicles = FleetVehicle.All(sheets);
        var records = new ServiceRecords(sheets, programme, vehicles);
        new MissingIntervals(sheets, programme, vehicles).Fill();
        RequireDays(sheets, vehicles);
        var showsMiles = IsInMiles(sheets);
        var odometers = FleetMeter.Distance.Read(sheets, vehicles, showsMiles);
        var hourMeters = FleetMeter.Hours.Read(sheets, vehicles, showsMiles);
        RequireWork(sheets, vehicles);

        var terms = new RepairTerms(sheets, programme, records, vehicles);
        var workshops = new FleetWorkshops(sheets, terms, vehicles.Count);
        var components = new FleetComponents(sheets, terms);
        var document = new RecordJson
        {
            [nameof(FleetProblem.Holidays)] = workshops.CommonHolidays,
            [nameof(FleetProblem.Workshops)] = workshops.Read(),
            [nameof(FleetProblem.Classes)] = programme.Classes.ToJson(rows => new RecordJson
            {
                [nameof(VehicleClass.Id)] = rows.First()[Class].Json,
                [nameof(VehicleClass.Services)] = rows.ToJson(components.OfClass),
            }).OrNothing(),
            [nameof(FleetProblem.Vehicles)] = vehicles.ToJson(vehicle => new RecordJson
            {
                [nameof(Fleet.Vehicle.Id)] = vehicle.Rows[0][Vehicle].Json,
                [nameof(Fleet.Vehicle.Class)] = vehicle.Fact(Class).Json,
                [nameof(Fleet.Vehicle.Site)] = vehicle.Fact(Site).Json,
                [nameof(Fleet.Vehicle.From)] = vehicle.Fact(Joins).Json,
                [nameof(Fleet.Vehicle.Until)] = vehicle.Fact(Retires).Json,
                [nameof(Fleet.Vehicle.Odometer)] = odometers.GetValueOrDefault(vehicle),
                [nameof(Fleet.Vehicle.HourMeter)] = hourMeters.GetValueOrDefault(vehicle),
                [nameof(Fleet.Vehicle.Without)] =
                    vehicle.Without.ToJson(service => service).OrNothing(),
                [nameof(Fleet.Vehicle.Components)] = components.OfVehicle(vehicle),
            }),
            [nameof(FleetProblem.Demands)] = FleetDemands.Read(sheets),
            [nameof(FleetProblem.ShowDistancesIn)] = showsMiles ? "miles" : null,
        };
        terms.Note();
        components.Note();
        AddSettings(document, sheets, components.HasDeadlines);
        return document;
    }

    private static void AddSettings(RecordJson document, Sheets sheets, bool hasDeadlines)
    {
        var waiting = sheets.Setting(Waiting);
        var currency = sheets.Setting(Currency);
        var margin = sheets.Setting(DeadlineMargin);
        var assumesMargin = margin.IsEmpty && hasDeadlines && sheets.Unit == TimeUnit.Day;
        if (assumesMargin)
        {
            sheets.Log.Assume(
                $"Work with a deadline ends {UsualMargin} days before it, where there is room. "
                + $"The setting \"{DeadlineMargin.Name}\" changes that.");
        }

        document[nameof(FleetProblem.Waiting)] =
            waiting.As(waiting.Choice("on-road", "at-workshop") ?? "on-road");

        // A fleet's own files often hold a test that has run out, and the fleet needs a plan all
        // the more.
        var missed = sheets.Setting(MissedDeadlines);
        document[nameof(FleetProblem.MissedDeadlines)] =
            missed.As(missed.Choice("urgent", "clash") ?? "urgent");
        document[nameof(FleetProblem.Currency)] =
            currency.IsEmpty && sheets.Currency is { } written
                ? Measures.CurrencyCode(written)
                : currency.Json;
        document[nameof(FleetProblem.DeadlineMargin)] = assumesMargin ? UsualMargin : margin.Json;
        document[nameof(FleetProblem.LateFactor)] = sheets.Setting(LateFactor).Json;
        document[nameof(FleetProblem.DowntimeCost)] = sheets.Setting(DowntimeCost).Json;
        document[nameof(FleetProblem.FailureCost)] = sheets.Setting(FailureCost).Json;
        document[nameof(FleetProblem.Horizon)] = sheets.Setting(Horizon).Json;
        document[nameof(FleetProblem.KeepCompleted)] = sheets.Setting(KeepCompleted).Json;
    }

    private static bool IsInMiles(Sheets sheets) => sheets.Cells
        .Where(cell => cell.Column.Unit == "km" && !cell.IsEmpty)
        .Select(cell => Measures.Ratio(cell.WrittenUnit, "mi") == 1).Distinct().ToList() is [true];

    /// <summary>
    /// Usage and opening hours are by the day, and would be taken for those of another period.
    /// </summary>
    private static void RequireDays(Sheets sheets, List<FleetVehicle> vehicles)
    {
        if (sheets.Unit == TimeUnit.Day) return;
        Column[] byMeter = [EveryKm, EveryHours, DueKm, DueHours, KmLeft];
        var usesMeters = vehicles.SelectMany(vehicle => vehicle.Services)
            .Any(record => byMeter.Any(record.Gives));
        var usesHours = sheets[Workshops]
            .Any(row => RepairTerms.HourColumns.Any(column => !row[column].IsEmpty));
        if (sheets.Has(Workshops) && !usesMeters && !usesHours) return;
        throw new BadInputException(
            "--unit",
            $"must be day for this fleet, not {Measures.NameOf(sheets.Unit)}: usage and "
            + "opening hours "
            + "go by the day. Leave it and the setting Time unit out; a column of Hours plans the "
            + "work by the clock");
    }

    private static void RequireWork(Sheets sheets, List<FleetVehicle> vehicles)
    {
        if (vehicles.Exists(vehicle => vehicle.Services.Count > 0)) return;
        if (sheets.Log.Faults.Count == 0 && vehicles.Count == 0)
        {
            sheets.Fault(Services,
                "is missing or has no rows: give a table with the columns Vehicle, Service and "
                + "Due date");
        }
        else if (sheets.Log.Faults.Count == 0)
        {
            sheets.Log.Faults.Add(
                vehicles[0].Rows[0].Grid.Place,
                "does not say when any service is due; add a column such as Due date, Last "
                + "service or "
                + "Every months, or name the one that holds it with --map \"Your "
                + "header=Due date\"");
        }

        throw RepeatedFaults.Of(sheets);
    }
}
