using Replan.Scheduling;

namespace Replan.Importing;

/// <summary>Tables that are recognised and read together.</summary>
internal interface ITableSet
{
    string Kind { get; }

    /// <summary>What they describe, for a file that is none of them.</summary>
    string Subject => $"a {Kind} problem";

    /// <summary>The length of a period, unless the user names another.</summary>
    TimeUnit Unit { get; }

    /// <summary>In the order of the template's sheets.</summary>
    IReadOnlyList<Table> Tables { get; }

    /// <summary>
    /// The kind's single values, each a row of the Settings table, beside those that every kind
    /// has.
    /// </summary>
    IReadOnlyList<Column> Settings => [];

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
}
