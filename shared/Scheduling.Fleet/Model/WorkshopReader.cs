namespace Replan.Scheduling.Fleet;

/// <summary>Reads a workshop, over its earlier state if it has one.</summary>
internal static class WorkshopReader
{
    private const int MostClosures = 5000;

    public static Workshop Read(string id, Fields fields, Workshop? earlier = null)
    {
        var teams = fields.Needed("teams", earlier?.Teams, count => count.Whole(1, Limits.Teams));
        var (setupTime, setupHours) = ReadDuration(
            fields, "setupTime", "setupHours", earlier?.SetupTime, earlier?.SetupHours);
        var setupCost = fields.Over("setupCost", earlier?.SetupCost, cost => cost.Number());
        var repairs = earlier is not null && !fields.Gives("repairs")
            ? earlier.Repairs
            : fields["repairs"].Map((_, repair) => ReadRepair(repair));
        var workshop = new Workshop(id, teams, setupTime ?? 0, setupCost ?? 0, repairs)
        {
            SetupHours = setupHours,
            Opens = fields.OverRef("opens", earlier?.Opens, TimeOfDay.Read),
            Closes = fields.OverRef("closes", earlier?.Closes, TimeOfDay.Read),
            WorkingDays = fields.OverRef("workingDays", earlier?.WorkingDays, ReadWorkingDays),
            Holidays = fields.OverRef(
                "holidays", earlier?.Holidays, days => days.List(Overlay.Day).OrNull()),
            Closures = fields.OverRef("closures", earlier?.Closures, ReadClosures),
        };
        CheckOpeningHours(workshop, fields);
        return workshop;
    }

    public static Repair ReadRepair(Field repair) => repair.Object(fields =>
    {
        var (time, hours) = ReadDuration(fields, "time", "hours");
        if (time is null && hours is null)
        {
            fields["time"].Fault("is missing; give time in working days, or hours");
        }

        return new Repair(time ?? 0, fields["cost"].Number()) { Hours = hours };
    });

    /// <summary>
    /// A duration in working days or in hours. Giving one drops an earlier value of the other.
    /// </summary>
    public static (int? Days, double? Hours) ReadDuration(
        Fields fields,
        string daysName,
        string hoursName,
        int? earlierDays = null,
        double? earlierHours = null)
    {
        if (fields.Gives(hoursName)) earlierDays = null;
        if (fields.Gives(daysName)) earlierHours = null;
        var days = fields.Over(daysName, earlierDays, given => ReadDays(given, hoursName));
        var hours = fields.Over(hoursName, earlierHours, ReadHours);
        if (days > 0 && hours is not null)
        {
            fields[hoursName].Fault($"give {daysName} or {hoursName}, not both");
        }

        return (days, hours);
    }

    public static double ReadHours(Field hours) => hours.Number(0, Limits.RepairHours);

    private static int ReadDays(Field field, string hoursName)
    {
        var days = field.Number(0, Limits.RepairDays);
        if (!double.IsInteger(days))
        {
            field.Fault($"must be a whole number of working days, not {days}; or give {hoursName}");
        }

        return (int)days;
    }

    private static void CheckOpeningHours(Workshop workshop, Fields fields)
    {
        if (OpeningHours.Between(workshop.Opens, workshop.Closes).Length > 0) return;
        var opens = workshop.Opens ?? OpeningHours.UsualOpening;
        var closes = workshop.Closes ?? OpeningHours.UsualClosing;
        fields["closes"].Fault(
            $"must be after opens, {opens}, but is {closes}; a working day ends by 24:00");
    }

    private static IReadOnlyList<string> ReadWorkingDays(Field days)
    {
        if (days.Calendar?.Unit != TimeUnit.Day) days.Fault("needs a calendar whose unit is day");
        return WorkingDays.ReadWeekdays(days);
    }

    private static IReadOnlyList<Closure>? ReadClosures(Field spans) =>
        spans.List(span => span.Object(ReadClosure), max: MostClosures).OrNull();

    private static Closure ReadClosure(Fields fields)
    {
        var closure = new Closure(fields["from"].Day(), fields["to"].DayEnd());
        FleetReader.CheckSpan(fields, closure.From, closure.To);
        return closure;
    }
}
