using System.Reflection;
using System.Text.RegularExpressions;
using Replan.Hosting;
using Replan.Scheduling.Kinds;

namespace Replan.EndToEnd.Tests;

/// <summary>
/// Reads what the compiled assemblies really use, which a project's list of references only
/// permits.
/// </summary>
public sealed class ArchitectureTests
{
    private static readonly string[] Services =
        [.. Enum.GetNames<Service>().Select(name => $"Replan.{name}")];
    private static readonly string[] Kinds =
        [.. AllKinds.Registry.All.Select(kind => kind.GetType().Assembly.GetName().Name ?? "")];

    [Fact]
    public void No_service_uses_another_service_or_a_single_kind() =>
        Assert.All([.. Services, "Replan.Hosting", "Replan.Contracts", "Replan.Formats"], name =>
            Assert.Empty(UsedBy(name).Intersect([.. Services, .. Kinds])));

    [Fact]
    public void A_kind_knows_no_web_bus_database_or_other_kind() => Assert.All(
        [.. Kinds, "Replan.Scheduling", "Replan.Importing"],
        name =>
            Assert.All(UsedBy(name), used =>
                Assert.Matches(
                    @"^(System\.(?!Net|Data)|NodaTime$|Google\.|Replan\.(Importing|Scheduling(\.CpSat)?)$)",
                    used)));

    [Fact]
    public void No_service_names_a_table_of_another() =>
        Assert.All(Enum.GetNames<Service>(), service =>
        {
            var sources = Directory.EnumerateFiles(
                Path.Combine(Checkout.Root, "services", service),
                "*.cs",
                SearchOption.AllDirectories);
            var schemas = sources
                .SelectMany(file => Regex.Matches(File.ReadAllText(file), @"(\w+)\.mt_"))
                .Select(match => match.Groups[1].Value);
            Assert.All(schemas, schema => Assert.Equal(service, schema, ignoreCase: true));
        });

    [Fact]
    public void MassTransit_stays_on_its_last_free_version() =>
        Assert.Equal(8, typeof(MassTransit.IBus).Assembly.GetName().Version?.Major);

    private static IEnumerable<string> UsedBy(string assembly) =>
        Assembly.Load(assembly).GetReferencedAssemblies().Select(used => used.Name ?? "");
}
