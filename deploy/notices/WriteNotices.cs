// MSBuild compiles this task against .NET Standard 2.0, so newer library calls are not available.
using System;
using System.Collections.Generic;
using System.IO;
using System.Linq;
using System.Text;
using System.Text.RegularExpressions;
using System.Xml.Linq;
using Microsoft.Build.Framework;

/// <summary>
/// Lists each package with its licence and copyright, then gives the licences' texts and every
/// notice that a package carries. A licence with no text in <c>licences/</c> fails the build, so
/// none comes in unread.
/// </summary>
public sealed class WriteNotices : Microsoft.Build.Utilities.Task
{
    private static readonly Regex NoticeName =
        new Regex("^(licen[cs]e|notice|third-party-notices)", RegexOptions.IgnoreCase);

    private readonly StringBuilder _page = new StringBuilder();

    /// <summary>The packages' files that are copied beside the command.</summary>
    [Required]
    public ITaskItem[] Shipped { get; set; }

    [Required]
    public string Sources { get; set; }

    [Required]
    public string Destination { get; set; }

    public override bool Execute()
    {
        var packages = Shipped.Select(file => PackageFolderOf(file.ItemSpec))
            .Distinct()
            .Select(folder => new Package(folder))
            .OrderBy(package => package.Name, StringComparer.OrdinalIgnoreCase)
            .ToList();
        var licences = Directory.GetFiles(Path.Combine(Sources, "licences"))
            .OrderBy(file => file, StringComparer.Ordinal)
            .ToList();

        _page.Append(File.ReadAllText(Path.Combine(Sources, "preface.txt")));
        AddSection("Packages", string.Join("\n\n", packages.Select(package => Describe(package, licences))));
        foreach (var file in licences)
        {
            AddSection("Licence: " + Path.GetFileNameWithoutExtension(file), File.ReadAllText(file));
        }

        var notices = packages.SelectMany(package => package.Notices, (package, text) => new { package.Name, Text = text });
        foreach (var same in notices.GroupBy(notice => notice.Text, notice => notice.Name))
        {
            AddSection("Notice in " + string.Join(", ", same), same.Key);
        }

        if (Log.HasLoggedErrors) return false;
        Directory.CreateDirectory(Path.GetDirectoryName(Destination));
        File.WriteAllText(Destination, _page.ToString());
        return true;
    }

    private static string PackageFolderOf(string file)
    {
        var folder = Path.GetDirectoryName(file);
        return Directory.GetFiles(folder, "*.nuspec").Length > 0 ? folder : PackageFolderOf(folder);
    }

    /// <summary>Of a choice of licences, it takes the first that has a text here.</summary>
    private string Describe(Package package, List<string> licences)
    {
        var offered = package.Field("license") ?? "";
        var taken = Regex.Split(offered, " OR ").FirstOrDefault(licences.Select(Path.GetFileNameWithoutExtension).Contains);
        if (taken == null)
        {
            Log.LogError("{0} has the licence \"{1}\". If Replan may ship that, add its text to deploy/notices/licences.",
                package.Name, offered);
        }

        var holder = package.Field("copyright") ?? "Copyright " + package.Field("authors");
        var lines = new[] { package.Name + ": " + taken, holder, package.Field("projectUrl") };
        return string.Join("\n  ", lines.Where(line => line != null));
    }

    private void AddSection(string title, string text) =>
        _page.Append("\n\n" + title + "\n" + new string('=', 80) + "\n\n" + text.Trim('\n') + "\n");

    private sealed class Package
    {
        private readonly string _folder;
        private readonly XDocument _manifest;

        public Package(string folder)
        {
            _folder = folder;
            _manifest = XDocument.Load(Directory.GetFiles(folder, "*.nuspec")[0]);
        }

        public string Name => Field("id") + " " + Field("version");

        public IEnumerable<string> Notices => Directory.GetFiles(_folder, "*", SearchOption.AllDirectories)
            .Where(file => NoticeName.IsMatch(Path.GetFileName(file)))
            .OrderBy(file => file, StringComparer.Ordinal)
            .Select(file => File.ReadAllText(file).Replace("\r\n", "\n"));

        public string Field(string name) =>
            _manifest.Descendants().FirstOrDefault(element => element.Name.LocalName == name)?.Value.Trim();
    }
}
