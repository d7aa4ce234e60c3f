namespace Replan.Scheduling.Machines;

/// <summary>Reads the shifts, holidays and overtime of machines and crews.</summary>
internal static class HoursReader
{
    public const int MostOvertime = 5000;

    private const int MostCrewShifts = 50;

    public static Machine WithHours(Machine machine, Fields fields) => machine with
    {
        Shifts = fields.Optional("shifts") is { } shifts ? Shift.ReadAll(shifts) : null,
        Holidays = ReadHolidays(fields.Optional("holidays")),
        Overtime = fields.Optional("overtime")?
            .List(hours => hours.Object(ReadRange), max: MostOvertime),
    };

    public static MachinesProblem WithHours(MachinesProblem problem, Fields document)
    {
        var mostCrews = problem.SetupCrews ?? MachinesReader.MostCrews;
        var shifts = document.Optional("crewShifts");
        if (shifts is { Calendar: null }) shifts.Fault("needs a calendar, to tell the time of day");
        return problem with
        {
            Holidays = ReadHolidays(document.Optional("holidays")),
            CrewShifts = shifts?.List(shift => shift.Object(ReadCrewShift), 1, MostCrewShifts),
            CrewHolidays = ReadHolidays(document.Optional("crewHolidays")),
            CrewOvertime = document.Optional("crewOvertime")?
                .List(hours => hours.Object(ReadCrewOvertime), max: MostOvertime),
        };

        CrewShift ReadCrewShift(Fields fields)
        {
            var shift = Shift.Read(fields);
            return new CrewShift(shift.Days, shift.From, shift.To) { Crews = ReadCrews(fields) };
        }

        CrewOvertime ReadCrewOvertime(Fields fields)
        {
            var range = ReadRange(fields);
            return new CrewOvertime(range.From, range.To) { Crews = ReadCrews(fields) };
        }

        int? ReadCrews(Fields fields) => fields.Optional("crews")?.Whole(1, mostCrews);
    }

    private static IReadOnlyList<double>? ReadHolidays(Field? holidays) =>
        holidays is null ? null : Shift.ReadHolidays(holidays);

    private static TimeRange ReadRange(Fields fields)
    {
        var range = new TimeRange(fields["from"].Time(), fields["to"].Time());
        if (range.Length <= 0 && fields["from"].IsSound) fields["to"].Fault("must be after from");
        return range;
    }
}
