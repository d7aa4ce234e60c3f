using System.Text.RegularExpressions;

namespace Replan.EndToEnd.Tests;

public sealed partial class ManualTests
{
    [Fact]
    public void Every_link_between_pages_leads_to_a_file_and_a_heading()
    {
        var kinds = Directory.GetDirectories(Path.Combine(Checkout.Root, "shared"));
        string[] folders = [Checkout.Root, Path.Combine(Checkout.Root, "docs"), .. kinds];
        var links = (
            from folder in folders
            from page in Directory.GetFiles(folder, "*.md")
            from link in Link().Matches(File.ReadAllText(page))
            select (Page: page, Target: link.Groups[1].Value)).ToList();

        var broken = links.Where(link => !Leads(link.Page, link.Target))
            .Select(link => $"{Path.GetRelativePath(Checkout.Root, link.Page)}: {link.Target}")
            .ToList();

        Assert.NotEmpty(links);
        Assert.True(broken.Count == 0, string.Join('\n', broken));
    }

    private static bool Leads(string page, string target)
    {
        var parts = target.Split('#');
        var file = parts[0] == "" ? page : Path.Combine(Path.GetDirectoryName(page)!, parts[0]);
        if (!Path.Exists(file)) return false;
        return parts.Length == 1 || AnchorsOf(file).Contains(parts[1]);
    }

    private static IEnumerable<string> AnchorsOf(string page) =>
        from line in File.ReadLines(page)
        where line.StartsWith('#')
        let heading = Punctuation().Replace(line, "").Trim()
        select heading.ToLowerInvariant().Replace(' ', '-');

    /// <summary>A target with a colon is on another site.</summary>
    [GeneratedRegex(@"\]\(([^):\s]+)\)")]
    private static partial Regex Link();

    [GeneratedRegex(@"[^\w -]")]
    private static partial Regex Punctuation();
}
