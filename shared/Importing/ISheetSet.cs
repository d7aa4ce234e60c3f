using System.Text.Json.Nodes;
using Replan.Scheduling;

namespace Replan.Importing;

/// <summary>One kind's spreadsheets.</summary>
internal interface ISheetSet
{
    string Kind { get; }

    /// <summary>The length of a period, unless the user names another.</summary>
    TimeUnit Unit { get; }

    /// <summary>In the order of the template's sheets.</summary>
    IReadOnlyList<Table> Tables { get; }

    /// <summary>
    /// The kind's single values, each a row of the Settings table, beside those that every kind
    /// has.
    /// </summary>
    IReadOnlyList<Column> Settings => [];

    /// <summary>The start that the tables' example rows assume.</summary>
    string ExampleStart => "2027-01-04";

    /// <summary>The template's setting for how long work may go unconfirmed.</summary>
    string ExampleConfirmWithin => Unit >= TimeUnit.Day ? "4" : "1 day";

    /// <summary>
    /// The readings of a grid as this kind's tables, given those that its headers' names alone
    /// allow.
    /// </summary>
    IEnumerable<TableMatch> Refine(
        Grid grid, IReadOnlyList<TableMatch> byName, HeaderNames names) => byName;

    /// <summary>
    /// Whether a header that is no column's name or synonym has a meaning for this kind.
    /// </summary>
    bool Understands(string header) => false;

    /// <summary>
    /// The kind's own fields of the problem document; kind, name, calendar, objectives and change
    /// cost are added afterwards. It is called even when cells have faults, so that all are found
    /// in one go: any cell may be empty, and ids may repeat. What the kind's document reader checks
    /// needs no check here, as its faults are traced to the cells.
    /// </summary>
    JsonObject Read(Sheets sheets);
}
