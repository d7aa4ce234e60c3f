using Replan.Scheduling;

namespace Replan.Importing;

/// <summary>The spreadsheets that tell how long parts lasted.</summary>
internal interface IHistoryTables : ITableSet
{
    /// <summary>
    /// Faults go to the sheets' log, and what is returned beside them is not used.
    /// </summary>
    MaintenanceHistory Read(Sheets sheets, FitOptions options);
}
