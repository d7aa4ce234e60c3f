using Replan.Scheduling;

namespace Replan.Formats;

/// <summary>Reads the <c>Header=column</c> pairs of the command and the upload route.</summary>
public static class ColumnMap
{
    /// <exception cref="BadInputException">A pair has no equals sign.</exception>
    public static IReadOnlyDictionary<string, string>? Read(IReadOnlyList<string> pairs)
    {
        var columns = new Dictionary<string, string>();
        foreach (var pair in pairs)
        {
            // A header may hold an equals sign; a column's name never does.
            var split = pair.LastIndexOf('=');
            if (split < 1)
            {
                throw new BadInputException("--map", $"must read Header=column, not \"{pair}\"");
            }

            columns[pair[..split].Trim()] = pair[(split + 1)..].Trim();
        }

        return columns.Count > 0 ? columns : null;
    }
}
