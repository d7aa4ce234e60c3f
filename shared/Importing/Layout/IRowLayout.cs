namespace Replan.Importing;

/// <summary>
/// Reads a grid whose lines are not simply the rows of one table, such as a line for each vehicle
/// with columns for each service.
/// </summary>
internal interface IRowLayout
{
    /// <summary>What the user should know of how the grid was understood.</summary>
    IEnumerable<string> Notes { get; }

    /// <summary>The service that a column is about, where its header names one.</summary>
    string? SubjectOf(int column) => null;

    /// <summary>Adds the rows that the lines of data stand for.</summary>
    void AddRows(Sheets sheets, IReadOnlyList<GridRow> lines, IReadOnlyList<string?> headers);
}
