namespace Replan.Cli;

/// <summary>The flags that say how to read the headers and cells of any spreadsheet.</summary>
internal sealed class CellFlags
{
    private readonly Option<string> _dateOrder = new("--date-order")
    {
        Description = "How to read 03/04/2027",
        HelpName = "dmy|mdy",
    };
    private readonly Option<string> _decimal =
        new("--decimal") { Description = "The decimal mark", HelpName = "point|comma" };
    private readonly Option<string> _distanceUnit = new("--distance-unit")
    {
        Description = "The unit of distances that name none",
        HelpName = "km|miles",
    };
    private readonly Option<string[]> _map = new("--map")
    {
        Description = "Give one of your headers its meaning; may be repeated",
        HelpName = "Header=column",
    };

    public CellFlags(Command command)
    {
        Option[] options = [_dateOrder, _decimal, _distanceUnit, _map];
        foreach (var option in options) command.Add(option);
    }

    public ImportOptions Options(ParseResult given) => new()
    {
        DateOrder = given.GetValue(_dateOrder),
        Decimal = given.GetValue(_decimal),
        DistanceUnit = given.GetValue(_distanceUnit),
        Columns = ColumnMap.Read(given.GetValue(_map) ?? []),
    };
}
