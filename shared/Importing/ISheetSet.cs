using System.Text.Json.Nodes;
using Replan.Scheduling;

namespace Replan.Importing;

/// <summary>One kind's spreadsheets.</summary>
internal interface ISheetSet : ITableSet
{
    /// <summary>The start that the tables' example rows assume.</summary>
    string ExampleStart => "2027-01-04";

    /// <summary>The template's setting for how long work may go unconfirmed.</summary>
    string ExampleConfirmWithin => Unit >= TimeUnit.Day ? "4" : "1 day";

    /// <summary>
    /// The kind's own fields of the problem document; kind, name, calendar, objectives and change
    /// cost are added afterwards. It is called even when cells have faults, so that all are found
    /// in one go: any cell may be empty, and ids may repeat. What the kind's document reader checks
    /// needs no check here, as its faults are traced to the cells.
    /// </summary>
    JsonObject Read(Sheets sheets);
}
