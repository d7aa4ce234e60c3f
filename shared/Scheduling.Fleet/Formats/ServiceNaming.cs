using System.Text.RegularExpressions;

namespace Replan.Scheduling.Fleet.Formats;

using Replan.Importing;
using static FleetColumns;
using static FleetTables;

/// <summary>
/// Gives the services that headers and histories name loosely the names that the fleet's lists give
/// them.
/// </summary>
internal sealed partial class ServiceNaming
{
    private readonly Sheets _sheets;
    private readonly List<string> _known;
    private readonly Dictionary<(string Written, bool IsHeader), string[]> _meant = [];

    // Without a list that names it, a job is called by the commonest of its spellings.
    private readonly Dictionary<string, string> _commonest;

    public ServiceNaming(Sheets sheets)
    {
        _sheets = sheets;
        var listed =
            sheets[Services].Where(row => !row[Service].IsLenient && row.Find(JobDate) is null);
        _known = [.. sheets[Classes].Concat(sheets[Workshops]).Concat(listed).By(Service)
            .Select(rows => rows.Key)];
        foreach (var header in sheets[Services].Where(row => row[Service].IsLenient).By(Service))
        {
            if (Meant(header.Key, isHeader: true) is [var name] && !_known.Contains(name))
            {
                _known.Add(name);
            }
        }

        _commonest = sheets[Services].Where(row => row.Find(JobDate) is not null).By(Service)
            .SelectMany(rows => Split(rows.Key).Select(name => (Name: name, Count: rows.Count())))
            .GroupBy(job => ServiceNames.Key(job.Name))
            .ToDictionary(same => same.Key, same => same.MaxBy(job => job.Count).Name);
    }

    /// <summary>
    /// A cell for each service that the row names. One line of a history may name several.
    /// </summary>
    public IEnumerable<Cell> Of(Row row)
    {
        var cell = row[Service];
        if (!cell.IsLenient && row.Find(JobDate) is null) return [cell];
        var names = Meant(cell.Text, cell.IsLenient);
        if (names is not [var only]) return names.Select(name => cell.Derive(Service, name));
        cell.Value = only;
        return [cell];
    }

    private string[] Meant(string written, bool isHeader)
    {
        if (_meant.TryGetValue((written, isHeader), out var known)) return known;
        string[] parts = isHeader
            || ServiceNames.Find(written, _known, mayBeShort: false) is not null
            ? [written]
            : Split(written);
        string[] meant = [.. parts.Select(part => Match(part, isHeader)).Distinct()];
        _meant[(written, isHeader)] = meant;
        return meant;
    }

    private string Match(string written, bool isHeader)
    {
        var listed = _sheets[Classes].By(Service).Select(rows => rows.Key).ToList();
        var onlyListed = written == ServiceNames.Unnamed && listed is [var only] ? only : null;
        var usualSpelling = isHeader
            ? written
            : _commonest.GetValueOrDefault(ServiceNames.Key(written), written);
        var name = ServiceNames.Find(written, _known, mayBeShort: isHeader) ?? onlyListed
            ?? usualSpelling;
        if (!name.Equals(written, StringComparison.OrdinalIgnoreCase))
        {
            _sheets.Note(
                $"{CellText.Quote(written)} was read as {CellText.Quote(name)}; another name keeps "
                + "them apart.");
        }

        return name;
    }

    /// <summary>
    /// "Oil change and tyre rotation" is two jobs, and "Oil and filter change" is one.
    /// </summary>
    public static string[] Split(string written)
    {
        var parts = written.Split(
            [',', ';', '|', '+', '\n'],
            StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries);
        return [.. parts.SelectMany(SplitAtAnd).DefaultIfEmpty(written)];
    }

    private static string[] SplitAtAnd(string part)
    {
        var jobs = And().Split(part);
        return ServiceNames.Key(part) != "oil" && jobs.All(IsWholeJob) ? jobs : [part];

        static bool IsWholeJob(string job) =>
            ServiceNames.IsWork(job)
                && (job.Contains(' ') || ServiceNames.UsualMonths(job) is not null);
    }

    [GeneratedRegex(@"(?i) (?:and|&|/) ")]
    private static partial Regex And();
}
