namespace Replan.Scheduling.Fleet;

/// <summary>The largest problem that is taken.</summary>
internal static class Limits
{
    /// <summary>A hundred years, either side of day 0.</summary>
    public const int LatestDay = 36_600;

    /// <summary>Twenty years: how far after today work may fall due.</summary>
    public const int DaysAhead = 7_320;

    /// <summary>
    /// How far after today an uncertain failure may lie. A predictor gives a part that hardly wears
    /// a life of decades.
    /// </summary>
    public const int FailureDaysAhead = 32_000;

    public const int DueSpread = FailureDaysAhead / 2;

    /// <summary>
    /// Teams times the days until the last possible failure: the search keeps a table of them.
    /// </summary>
    public const int TeamDaysToFailure = 40_000_000;

    public const int TeamDaysToFailureInHours = 4_000_000;

    /// <summary>
    /// The days on which a failure is possible, over all tasks: the search keeps two numbers for
    /// each.
    /// </summary>
    public const int FailureDays = 20_000_000;

    public const double LeastShape = 0.1;
    public const double MostShape = 100;
    public const int MonthsAhead = 240;
    public const int Horizon = 3_660;
    public const int RepairDays = 1_000;
    public const int RepairHours = 2_000;
    public const double LateFactor = 1e6;
    public const int Workshops = 500;
    public const int Teams = 5_000;

    /// <summary>The search keeps a bit for each minute of each team.</summary>
    public const int TeamsInHours = 500;

    /// <summary>
    /// The search keeps a count for each minute of each day on which a selection is needed.
    /// </summary>
    public const int DemandDaysInHours = 20_000;

    public const int Vehicles = 50_000;
    public const int ComponentsPerVehicle = 200;
    public const int TasksPerVehicle = 2_000;
    public const int Tasks = 250_000;
    public const long TasksTimesWorkshops = 12_000_000;
    public const int Demands = 20_000;
    public const int Selections = 500;
}
