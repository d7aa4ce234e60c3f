using System.Text.Json.Nodes;

namespace Replan.Scheduling.Routes.Formats;

using Replan.Importing;
using static RoutesColumns;
using static RoutesTables;

/// <summary>
/// The document's teams. A team has a row for each of its shifts, and what is true of the whole
/// team is given on one of them or repeated.
/// </summary>
internal sealed class TeamRows(Sheets sheets, TravelRows travel, LoadCells loads)
{
    private readonly ILookup<string,
    Row> _workers = sheets[Workers].ToLookup(row => row[Team].Text);
    private readonly ILookup<string,
    Row> _holidays = sheets[Holidays].ToLookup(row => row[Team].Text);

    public JsonArray? CommonHolidays => ShiftColumns.ReadHolidays(_holidays[""]);

    public JsonArray Read()
    {
        var teams = sheets[Teams].By(Team).ToList();
        var named = sheets[Workers].Concat(sheets[Holidays]).Select(row => row[Team]);
        RoutesSheets.RefuseUnknown(named, "team", [.. teams.Select(rows => rows.Key)]);
        return teams.ToJson(ReadTeam);
    }

    private static bool HaveAny(IEnumerable<Row> rows, params Column[] columns) =>
        rows.Any(row => row.HasAny(columns));

    private static JsonObject ReadWorker(Row row) => new RecordJson
    {
        [nameof(Routes.Worker.Id)] = row[Worker].Json,
        [nameof(Routes.Worker.Wage)] = row[Wage].Json,
        [nameof(Routes.Worker.Skills)] = row[Skills].Json,
    };

    private static JsonObject? ReadVehicle(IEnumerable<Row> rows)
    {
        if (!HaveAny(rows, Vehicle, VehicleType, Fuel, FuelPrice, Wear)) return null;
        return new RecordJson
        {
            [nameof(Routes.Vehicle.Id)] = rows.Agreed(Vehicle).Json,
            [nameof(Routes.Vehicle.Type)] = rows.Agreed(VehicleType).Json,
            [nameof(Routes.Vehicle.FuelPer100Km)] = rows.Agreed(Fuel).Json,
            [nameof(Routes.Vehicle.FuelPrice)] = rows.Agreed(FuelPrice).Json,
            [nameof(Routes.Vehicle.WearPerKm)] = rows.Agreed(Wear).Json,
        };
    }

    private static JsonObject? ReadReload(IEnumerable<Row> rows)
    {
        if (!HaveAny(rows, ReloadTime, ReloadAt)) return null;
        return new RecordJson
        {
            [nameof(Reload.Duration)] = rows.Agreed(ReloadTime).Json,
            [nameof(Reload.Location)] = rows.Agreed(ReloadAt).Json,
        };
    }

    private static void AddHours(RecordJson team, IEnumerable<Row> rows)
    {
        var shifts = rows.Where(row => row.HasAny(ShiftStart, ShiftEnd, Days, ShiftDate))
            .DefaultIfEmpty(rows.First())
            .ToList();
        var hasOneShift = shifts is [var only] && !only.HasAny(Days, ShiftDate);
        if (hasOneShift) team[nameof(Routes.Team.Shift)] = ReadShift(shifts[0]);
        else team[nameof(Routes.Team.Shifts)] = ReadShifts(shifts);

        var breaks = Breaks.Where(columns => HaveAny(rows, columns.All))
            .Select(columns => ReadBreak(rows, columns, hasOneShift ? shifts[0] : null))
            .ToList();
        if (breaks is [var rest]) team[nameof(Routes.Team.Break)] = rest;
        else team[nameof(Routes.Team.Breaks)] = breaks.ToJson(each => each).OrNothing();
    }

    private static JsonNode ReadShifts(List<Row> rows)
    {
        var shifts = rows.ToJson(ReadShift);

        // An overlap that only follows from an unreadable cell is no second fault.
        var unreadable = rows.SelectMany(row => row.Cells).FirstOrDefault(cell => cell.HasFault);
        return (unreadable ?? rows[^1][ShiftStart]).As(shifts);
    }

    private static JsonNode ReadShift(Row row)
    {
        Cell[] ends = [row[ShiftStart], row[ShiftEnd]];
        foreach (var end in ends.Where(end => end.IsEmpty))
        {
            end.Fault("is empty, but each team needs a shift with a start and an end");
        }

        if (row.HasAny(Days)) return ReadWeeklyShift(row);
        var date = row[ShiftDate];
        var isDated = date.Value is PlanMoment { IsTimeOfDay: false };
        if (!date.IsEmpty && !isDated) date.Fault("must be a date, such as 2027-01-05");
        foreach (var end in ends.Where(end => isDated && end.Value is double))
        {
            end.Fault("must be a time of day, such as 08:00, beside a Date");
        }

        return RoutesSheets.ReadSpan(ends[0].On(date), ends[1].On(date));
    }

    private static JsonNode ReadWeeklyShift(Row row)
    {
        if (row.HasAny(ShiftDate)) row[ShiftDate].Fault("give either Days or a Date, not both");
        return ShiftColumns.Read(row[Days], AsClock(row[ShiftStart]), AsClock(row[ShiftEnd]));

        static Cell AsClock(Cell cell)
        {
            if (cell.TimeOfDay is { } clock) return cell.Derive(cell.Column, clock);
            cell.Fault("must be a time of day, such as 08:00, beside Days");
            return cell.Derive(cell.Column, "00:00");
        }
    }

    /// <param name="onlyShift">
    /// Null for a team of several days, whose breaks come round daily.
    /// </param>
    private static JsonObject ReadBreak(IEnumerable<Row> rows, BreakColumns columns, Row? onlyShift)
    {
        var from = rows.Agreed(columns.From);
        var until = rows.Agreed(columns.Until);
        if (until.IsEmpty) until.Fault("is empty; a break needs its latest start");
        return new RecordJson
        {
            [nameof(Routes.Break.Duration)] = rows.Agreed(columns.Length).Json,
            [nameof(Routes.Break.Window)] = onlyShift is null
                ? ReadDailySpan(from, until)
                : RoutesSheets.ReadSpan(
                    from.After(onlyShift[ShiftStart]), until.After(onlyShift[ShiftStart])),
            [nameof(Routes.Break.After)] = rows.Agreed(columns.After).Json,
        };
    }

    private static JsonNode ReadDailySpan(Cell from, Cell until)
    {
        var opens = from.IsEmpty ? "00:00" : from.TimeOfDay;
        return opens is not null && until.TimeOfDay is { } closes
            ? until.As(new JsonArray(opens, closes))
            : RoutesSheets.ReadSpan(from, until);
    }

    private JsonObject ReadTeam(IGrouping<string, Row> rows)
    {
        var team = new RecordJson
        {
            [nameof(Routes.Team.Id)] = rows.First()[Team].Json,
            [nameof(Routes.Team.Base)] = rows.Agreed(Base).Json,
            [nameof(Routes.Team.Start)] = rows.Agreed(StartPlace).Json,
            [nameof(Routes.Team.End)] = rows.Agreed(EndPlace).Json,
            [nameof(Routes.Team.Holidays)] = ShiftColumns.ReadHolidays(_holidays[rows.Key]),
            [nameof(Routes.Team.Skills)] = rows.Agreed(Skills).Json,
            [nameof(Routes.Team.MaxOvertime)] = rows.Agreed(MaxOvertime).Json,
            [nameof(Routes.Team.MaxDuration)] = rows.Agreed(MaxDuration).Json,
            [nameof(Routes.Team.MaxDriving)] = rows.Agreed(MaxDriving).Json,
            [nameof(Routes.Team.MaxDistance)] = rows.Agreed(MaxDistance).Json,
            [nameof(Routes.Team.MaxJobs)] = rows.Agreed(MaxJobs).Json,
            [nameof(Routes.Team.OvertimePerHour)] = rows.Agreed(OvertimePerHour).Json,
            [nameof(Routes.Team.CostPerKm)] = rows.Agreed(CostPerKm).Json,
            [nameof(Routes.Team.DrivingPerHour)] = rows.Agreed(DrivingPerHour).Json,
            [nameof(Routes.Team.WorkingPerHour)] = rows.Agreed(WorkingPerHour).Json,
            [nameof(Routes.Team.FixedCost)] = rows.Agreed(FixedCost).Json,
            [nameof(Routes.Team.Reload)] = ReadReload(rows),
            [nameof(Routes.Team.Vehicle)] = ReadVehicle(rows),
            [nameof(Routes.Team.Profile)] = travel.ProfileOf(rows),
            [nameof(Routes.Team.SpeedFactor)] = rows.Agreed(SpeedFactor).Json,
            [nameof(Routes.Team.Workers)] = _workers[rows.Key].ToJson(ReadWorker).OrNothing(),
        };
        AddHours(team, rows);
        loads.AddToTeam(team, rows);
        return team;
    }
}
