using System.Text.Json.Nodes;
using NodaTime;
using Replan.Scheduling;

namespace Replan.Importing;

/// <summary>
/// The Settings table, and the settings that every kind has. An option overrides its setting.
/// </summary>
internal static class SharedSettings
{
    public static readonly Column Setting = new(
        "Setting", ColumnType.Text, "Parameter", "Option", "Key");

    public static readonly Column Value = new("Value", ColumnType.Text);

    public static readonly Table Table = new("Settings", [Setting, Value])
    {
        IsOptional = true,
        Synonyms = ["Parameters", "Options"],
    };

    public static readonly Column Name = new("Name", ColumnType.Text, "Title")
    {
        Help = "What to call this problem.",
    };

    public static readonly Column Start = new(
        "Start", ColumnType.Time, "Start date", "Plan start", "Today")
    {
        Help = "The date, or date and time, at which the plan begins.",
    };

    public static readonly Column Unit = new("Time unit", ColumnType.Text, "Unit", "Period")
    {
        Help = "The length of a period: minute, hour, day or week.",
    };

    public static readonly Column TimeZone = new("Time zone", ColumnType.Text, "Zone")
    {
        Help = "An IANA name, such as Europe/Rome.",
    };

    public static readonly Column Objectives = new("Objectives", ColumnType.Ids, "Objective")
    {
        Help = "What to optimise, if not the default. Several give a choice of plans.",
    };

    public static readonly Column ChangeCost = new("Change cost", ColumnType.Number)
    {
        Help = "The price of moving one task in a re-plan, if not the default.",
    };

    public static readonly Column ConfirmWithin = new("Confirm within", ColumnType.Duration)
    {
        Help = "Work that nobody reports is planned again after so long. Empty: it stays where it "
            + "is, flagged.",
    };

    public static readonly Column NearTerm = new("Near term", ColumnType.Duration)
    {
        Help =
            "Work that starts within so long costs more to move in a re-plan, if not the default.",
    };

    public static IReadOnlyList<Column> Of(ITableSet set) =>
    [
        Name, Start, Unit, TimeZone, .. set.Settings, Objectives, ChangeCost, ConfirmWithin,
        NearTerm,
    ];

    /// <summary>
    /// Gives the sheets their unit and calendar, which reading any other time needs.
    /// </summary>
    public static void SetCalendar(
        Sheets sheets, ITableSet set, ImportOptions options, CellReader reader)
    {
        var unit = reader.Read(sheets.Setting(Unit));
        var zone = reader.Read(sheets.Setting(TimeZone));
        var unitName = options.Unit
            ?? unit.Choice("minute|minutes|min", "hour|hours|h", "day|days", "week|weeks");
        sheets.Unit = unitName is null
            ? set.Unit
            : Enum.Parse<TimeUnit>(unitName, ignoreCase: true);
        if (!zone.IsEmpty && ZoneFault(zone.Text) is { } cause) zone.Fault(cause);
        var zoneName = options.TimeZone ?? (zone.IsEmpty || zone.HasFault ? null : zone.Text);
        if ((options.Start ?? reader.ReadStart(sheets.Setting(Start))) is { } start)
        {
            sheets.Calendar = new PlanCalendar(start, sheets.Unit, zoneName);
        }
    }

    public static string? ZoneFault(string zone) => DateTimeZoneProviders.Tzdb.GetZoneOrNull(
        zone) is null
        ? $"{CellText.Quote(zone)} is not an IANA time zone such as Europe/Rome"
            + Spelling.Hint(zone, DateTimeZoneProviders.Tzdb.Ids)
        : null;

    public static void AddTo(JsonObject document, Sheets sheets, ITableSet set)
    {
        Add(nameof(Problem.Kind), set.Kind);
        Add(nameof(Problem.Name), sheets.Setting(Name).Json);
        Add(nameof(Problem.Objectives), sheets.Setting(Objectives).Json);
        Add(nameof(Problem.ChangeCost), sheets.Setting(ChangeCost).Json);
        Add(nameof(Problem.ConfirmWithin), sheets.Setting(ConfirmWithin).Json);
        Add(nameof(Problem.NearTerm), sheets.Setting(NearTerm).Json);
        if (sheets.Calendar is { } calendar)
        {
            Add(nameof(Problem.Calendar), JsonObject.Create(Json.ToElement(calendar)));
        }

        void Add(string property, JsonNode? value) =>
            document.TryAdd(RecordJson.FieldName(property), value);
    }
}
