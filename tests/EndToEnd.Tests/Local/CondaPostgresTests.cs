using System.Runtime.Versioning;
using Replan.Cli;

namespace Replan.EndToEnd.Tests;

/// <summary>A script stands in for the installer, so that nothing is downloaded.</summary>
[UnsupportedOSPlatform("windows")]
public sealed class CondaPostgresTests : IDisposable
{
    private readonly Scratch _scratch = new();

    private string Folder => _scratch.PathOf("fetched builds/postgres");

    [Fact]
    public async Task Systems_started_together_install_once_and_from_conda_forge_alone()
    {
        var installer = Installer("sleep 0.3");

        var found = await Task.WhenAll(Enumerable.Range(0, 3)
            .Select(_ => new CondaPostgres(Folder).InstallAsync(installer, 16)));

        Assert.All(found, binaries => Assert.Equal(Path.Combine(Folder, "bin"), binaries));
        Assert.Equal(
            $"create --yes --quiet --prefix {Folder} --override-channels --channel conda-forge "
            + "postgresql=16",
            Assert.Single(File.ReadLines(_scratch.PathOf("calls"))));
    }

    [Fact]
    public async Task A_broken_installation_is_explained_never_used_and_replaced()
    {
        var postgres = new CondaPostgres(Folder);
        var breaks = Installer("touch \"$5/half\"; echo the disk is full; exit 1");

        var failure = await Assert.ThrowsAsync<CommandFailure>(
            () => postgres.InstallAsync(breaks, 18));

        Assert.Contains("fetch PostgreSQL 18 with micromamba", failure.Message);
        Assert.Contains("the disk is full", failure.Message);
        Assert.Null(postgres.Binaries);
        Assert.Equal(await postgres.InstallAsync(Installer("true"), 18), postgres.Binaries);
        Assert.False(File.Exists(Path.Combine(Folder, "half")));
    }

    public void Dispose() => _scratch.Dispose();

    private string Installer(string ending)
    {
        var script = _scratch.Write(
            "micromamba",
            $"#!/bin/sh\necho \"$@\" >> '{_scratch.PathOf("calls")}'\nmkdir -p "
            + $"\"$5/bin\"\n{ending}\n");
        File.SetUnixFileMode(
            script, UnixFileMode.UserRead | UnixFileMode.UserWrite | UnixFileMode.UserExecute);
        return script;
    }
}
