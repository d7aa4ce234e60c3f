using System.Text.Json.Nodes;

namespace Replan.Importing;

/// <summary>Another tool's file format.</summary>
internal interface ITextFormat
{
    /// <summary>The name that <c>--format</c> takes.</summary>
    string Name { get; }

    /// <summary>
    /// How sure the content makes it that the file is meant to be in this format, from 0 (not at
    /// all) to 1 (it parses). A damaged file should still score, so that it is refused with its
    /// line. It never throws.
    /// </summary>
    double Likeness(InputFile file);

    /// <summary>The problem document that the file stands for.</summary>
    /// <param name="notes">
    /// Takes what the user should know of the reading, such as what was ignored.
    /// </param>
    /// <exception cref="Scheduling.BadInputException">
    /// The file is damaged; each fault names its line.
    /// </exception>
    JsonObject Read(InputFile file, ImportOptions options, ICollection<string> notes);
}
