using System.Globalization;
using Replan.Scheduling;
using Replan.Scheduling.Kinds;

namespace Replan.Formats;

/// <summary>Reads a table of lives or a service history from spreadsheets.</summary>
public static class HistoryImporter
{
    /// <exception cref="BadInputException">The files have faults; all are listed.</exception>
    public static MaintenanceHistory Import(
        IReadOnlyList<InputFile> files, FitOptions? fit = null, ImportOptions? options = null)
    {
        fit ??= new FitOptions();
        fit.Validate();
        InputChecks.Check(files);

        // Only the days between dates matter, so any start near them will do.
        var today = DateTime.UtcNow.ToString("yyyy-MM-dd", CultureInfo.InvariantCulture);
        var dated = (options ?? new ImportOptions()) with { Start = today, Unit = "day" };
        var checkedOptions = InputChecks.Checked(dated, AllKinds.Registry);

        var notes = new List<string>();
        var tables = KindFormats.History;
        var (sheets, _) = SpreadsheetImport.ReadSheets(files, checkedOptions, [tables], notes);
        var history = tables.Read(sheets, fit);
        if (sheets.Log.Faults.Count > 0) throw RepeatedFaults.Of(sheets);
        return history with { Notes = [.. notes, .. history.Notes] };
    }
}
