using System.Text;
using System.Xml.Linq;

namespace Replan.Lab;

/// <summary>
/// Pages are built as trees, never by joining strings, so that no name can become markup.
/// </summary>
internal static class Markup
{
    /// <summary>
    /// The empty text keeps an end tag, without which HTML would leave the element open.
    /// </summary>
    public static XElement Tag(string name, params object?[] content) =>
        new(name, "", content.Select(part => part is string text ? Printable(text) : part));

    public static XAttribute With(string name, object value) =>
        new(name, value is double number ? $"{number:0.#}" : value);

    public static XAttribute Class(string name) => With("class", name);

    public static XElement Table(TextTable table) => Tag(
        "div",
        Class("table"),
        Tag(
            "table",
            Tag("thead", Tag("tr", table.Columns.Select(column => Tag("th", column)))),
            Tag("tbody", table.Rows.Select(row => Tag("tr", row.Select(cell => Tag("td", cell)))))),
        table.Notes.Select(note => Tag("p", Class("note"), note)));

    private static string Printable(string text) =>
        string.Concat(text.EnumerateRunes().Select(rune => IsPrintable(rune) ? $"{rune}" : " "));

    private static bool IsPrintable(Rune rune) =>
        !Rune.IsControl(rune) && rune.Value is not (0xFFFE or 0xFFFF);
}
