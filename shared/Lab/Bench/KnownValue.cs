using System.Globalization;
using CsvHelper;
using CsvHelper.Configuration;

namespace Replan.Lab;

/// <summary>What is published of a problem: one row of a table of best known values.</summary>
/// <param name="Objective">Null for the kind's default objective.</param>
public sealed record KnownValue(
    string Name, string? File, string? Objective, double? Bound, double? Best)
{
    /// <summary>
    /// Where fewer vehicles come first: how many the best known plan uses. <see cref="Best"/> is
    /// then its distance.
    /// </summary>
    public double? Vehicles { get; init; }

    /// <summary>
    /// Reads a CSV table, finding its columns by their headers and passing over any others.
    /// </summary>
    /// <exception cref="BadInputException">The table has faults; each names its line.</exception>
    public static IReadOnlyList<KnownValue> ReadTable(string text, string source)
    {
        var style = new CsvConfiguration(CultureInfo.InvariantCulture)
        {
            BadDataFound = null,
            TrimOptions = TrimOptions.Trim,
        };
        using var csv = new CsvParser(new StringReader(text), style);
        var headers = csv.Read() ? csv.Record ?? [] : [];
        var name = Column("problem", "name");
        var file = Column("file");
        var objective = Column("objective");
        var bound = Column("lower_bound", "bound");
        var best = Column("best_known");
        var vehicles = Column("vehicles");
        if (name < 0 || best < 0)
        {
            throw new BadInputException(
                $"{source}, line 1", "must have the headers problem (or name) and best_known");
        }

        var rows = new List<KnownValue>();
        var faults = new Faults();
        while (csv.Read())
        {
            var row = new KnownValue(
                Cell(name) ?? "", Cell(file), Cell(objective), Number(bound), Number(best));
            rows.Add(row with { Vehicles = Number(vehicles) });
        }

        faults.ThrowIfAny();
        return rows;

        int Column(params string[] names) =>
            Array.FindIndex(
                headers, header => names.Contains(header, StringComparer.OrdinalIgnoreCase));

        string? Cell(int column) =>
            column >= 0 && column < csv.Count && csv[column] is { Length: > 0 } cell ? cell : null;

        double? Number(int column)
        {
            if (Cell(column) is not { } cell) return null;
            if (double.TryParse(cell, NumberStyles.Float, null, out var number)
                && double.IsFinite(number))
            {
                return number;
            }

            faults.Add(
                $"{source}, line {csv.RawRow}, {headers[column]}",
                $"must be a number or empty, not \"{cell}\"");
            return null;
        }
    }

    /// <summary>
    /// The row for this objective whose file is the problem's, or else whose name is.
    /// </summary>
    internal static KnownValue? Find(
        IEnumerable<KnownValue> table, NamedProblem problem, Objective objective)
    {
        var usual = problem.Scenario.Kind.ObjectivesOf(problem.Scenario.Problem)[0].Name;
        var rows = table.Where(row => (row.Objective ?? usual) == objective.Name).ToList();
        var path = $"/{problem.File?.Replace('\\', '/')}";
        return rows.Find(
            row => row.File is not null && path.EndsWith($"/{row.File}", StringComparison.Ordinal))
            ?? rows.Find(row => row.Name.Equals(problem.Name, StringComparison.OrdinalIgnoreCase));
    }
}
