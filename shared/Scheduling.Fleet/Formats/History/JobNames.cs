using System.Text.RegularExpressions;

namespace Replan.Scheduling.Fleet.Formats;

using Replan.Importing;

/// <summary>
/// Takes "Brakes", "Brake replacement" and "Brake failure" for one service, and the last for its
/// failure.
/// </summary>
internal sealed partial class JobNames
{
    private readonly Dictionary<string, (string Service, bool SaysFailure)[]> _meant;

    public JobNames(Sheets sheets, IEnumerable<string> written)
    {
        var lines = written.CountBy(line => line).ToList();
        var commonest = lines
            .SelectMany(line => ServiceNaming.Split(line.Key), (line, job) => (job, line.Value))
            .GroupBy(it => KeyOf(it.job))
            .ToDictionary(
                same => same.Key,
                same => PartOf(same.OrderBy(it => SaysFailure(it.job))
                    .ThenByDescending(it => it.Value).First().job));
        _meant = lines.ToDictionary(
            line => line.Key, line => Array.ConvertAll(ServiceNaming.Split(line.Key), Match));

        (string, bool) Match(string job)
        {
            var service = commonest[KeyOf(job)];
            if (!service.Equals(job, StringComparison.OrdinalIgnoreCase))
            {
                sheets.Note($"{CellText.Quote(job)} was read as {CellText.Quote(service)}.");
            }

            return (service, SaysFailure(job));
        }
    }

    /// <summary>One line of a history may list several jobs.</summary>
    public IReadOnlyList<(string Service, bool SaysFailure)> JobsIn(string line) => _meant[line];

    private static bool SaysFailure(string job) => FailureWord().IsMatch(job);

    private static string KeyOf(string job) => ServiceNames.Key(PartOf(job));

    private static string PartOf(string job) =>
        FailureWord().Replace(job, "").Trim(' ', '-', ':', '(', ')') is { Length: > 0 } part
            ? part
            : job;

    [GeneratedRegex(@"(?i)\s*\b(fail(ed|ures?)|broken|breakdown|repair(ed|s)?|faulty?|leak(ing)?"
        + @"|emergency|unplanned|unscheduled|corrective)\b")]
    private static partial Regex FailureWord();
}
