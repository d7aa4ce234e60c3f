using static Replan.Formats.FleetColumns;

namespace Replan.Formats;

/// <summary>Finds an interval for services of which only the past is known, and leaves out those that have none.</summary>
internal static class MissingIntervals
{
    // Two jobs closer than this are one job and its redoing.
    private const int ShortestGap = 14;
    private const int MonthsFailingAll = 12;
    private const double UsualKm = 15_000;

    private const string Advice = "A table with the columns Service and Every months, or Every km, changes that.";

    public static void Fill(Sheets sheets, Programme programme, IReadOnlyList<FleetVehicle> vehicles)
    {
        var records = vehicles.SelectMany(vehicle => vehicle.Services).ToList();
        var open = records.FindAll(record => !record.HasTrigger && !record.HasFault);
        var byService = records.ToLookup(record => record.Name.Text);

        // A programme of intervals says what recurs; the other jobs of a history do not.
        var hasProgramme = programme.Rows.SelectMany(rows => rows).Any(row => FleetTables.Intervals.Any(column => !row[column].IsEmpty));
        var dated = open.Where(record => !record[LastDone].IsEmpty && !(hasProgramme && record[LastDone].Column == JobDate))
            .GroupBy(record => record.Name.Text).Where(same => !ServiceNames.IsRepair(same.Key)).ToList();
        var learnt = new List<string>();
        var usual = new List<string>();
        foreach (var same in dated)
        {
            if (FromOthers(byService[same.Key]) is var (column, every, words))
            {
                Give(same, column, every);
                learnt.Add($"{same.Key} every {words}");
            }
            else if (ServiceNames.UsualMonths(same.Key) is { } months)
            {
                Give(same, EveryMonths, months);
                usual.Add($"{same.Key} every {months} months");
            }
        }

        var isAllUnknown = !records.Exists(record => record.HasTrigger);
        foreach (var same in dated.Where(same => !same.First().HasTrigger && (isAllUnknown || same.First().Name.IsLenient)))
        {
            Give(same, EveryMonths, MonthsFailingAll);
            usual.Add($"{same.Key} every {MonthsFailingAll} months");
        }

        // Where only the reading of the last service is kept, it recurs by distance.
        var metered = open.Where(record => record[LastDone].IsEmpty && !record[LastKm].IsEmpty);
        foreach (var same in metered.GroupBy(record => record.Name.Text).Where(same => !ServiceNames.IsRepair(same.Key)))
        {
            var others = Middle(byService[same.Key].Select(record => record[EveryKm].Number).OfType<double>().Where(km => km > 0));
            Give(same, EveryKm, others ?? UsualKm);
            (others is null ? usual : learnt).Add($"{same.Key} every {others ?? UsualKm:N0} km");
        }

        if (learnt.Count > 0)
        {
            sheets.Log.Assume($"Where no interval is given, that of the other rows is taken: {CellText.ListSome(learnt, 20)}. {Advice}");
        }

        if (usual.Count > 0) sheets.Log.Assume($"No interval is given, so these are assumed: {CellText.ListSome(usual, 20)}. {Advice}");
        LeaveOut(sheets, vehicles, open.FindAll(record => !record.HasTrigger));
    }

    /// <summary>The middle of the intervals that other vehicles have, or else of the gaps between the jobs done.</summary>
    private static (Column Column, double Every, string Words)? FromOthers(IEnumerable<ServiceRecord> records)
    {
        foreach (var (column, unit) in new[] { (EveryMonths, "months"), (EveryDays, "days") })
        {
            var given = records.Select(record => record[column].Number).OfType<double>().Where(every => every > 0);
            if (Middle(given) is { } every) return (column, every, $"{every} {unit}");
        }

        var gaps = records.SelectMany(record => record.DaysDone.Zip(record.DaysDone.Skip(1), (before, after) => after - before))
            .Concat(records.Select(record => record[Due].Number - record[LastDone].Number).OfType<double>());
        return Middle(gaps.Where(gap => gap is >= ShortestGap and <= CellReader.LongestPlan)) is { } days
            ? (EveryDays, Math.Round(days), $"{days:0} days")
            : null;
    }

    /// <summary>The median, or of an even number the lower of the two in the middle.</summary>
    public static double? Middle(IEnumerable<double> values) =>
        values.Order().ToList() is { Count: > 0 } sorted ? sorted[(sorted.Count - 1) / 2] : null;

    private static void Give(IEnumerable<ServiceRecord> records, Column column, double every)
    {
        foreach (var record in records) record[column] = record.Name.Derive(column, every);
    }

    private static void LeaveOut(Sheets sheets, IReadOnlyList<FleetVehicle> vehicles, List<ServiceRecord> records)
    {
        var leftOut = records.Where(record => record.Template is null).ToHashSet();
        foreach (var vehicle in vehicles) vehicle.Services.RemoveAll(leftOut.Contains);
        var jobs = leftOut.Where(record => record[LastDone].Column == JobDate).ToList();
        if (jobs.Count > 0)
        {
            var names = CellText.QuoteSome(jobs.Select(record => record.Name.Text).Distinct());
            sheets.Log.Assume($"These jobs of the history are taken not to recur, and are not planned: {names}. {Advice}");
        }

        var others = leftOut.Except(jobs).Select(record => $"{record.Vehicle}/{record.Name.Text}").ToList();
        if (others.Count == 0) return;
        sheets.Log.Warn($"nothing says when these are due, so they are not planned: {CellText.QuoteSome(others)}. "
            + "Give each a due date, a due reading or an interval.");
    }
}
