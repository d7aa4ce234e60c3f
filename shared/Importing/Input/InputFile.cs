using System.Text;
using Replan.Importing;

namespace Replan.Formats;

/// <summary>A file as it was given or uploaded.</summary>
/// <param name="name">For faults, and a hint at most: an upload may have no real name.</param>
public sealed class InputFile(string name, byte[] bytes)
{
    private DecodedText? _decoded;

    public string Name => name;

    public byte[] Bytes => bytes;

    /// <summary>The content as text, whatever its encoding.</summary>
    public string Text => Decoded.Text;

    internal DecodedText Decoded => _decoded ??= DecodedText.Of(bytes);

    public static InputFile Load(string path) =>
        new(Path.GetFileName(path), File.ReadAllBytes(path));

    public static InputFile FromText(string name, string text) =>
        new(name, Encoding.UTF8.GetBytes(text));
}
