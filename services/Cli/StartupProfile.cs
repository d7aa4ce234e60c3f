using System.Runtime;

namespace Replan.Cli;

/// <summary>
/// Has the runtime compile on a spare core what the same command needed last time, which shortens
/// the start.
/// </summary>
internal static class StartupProfile
{
    public static void Begin(string[] arguments)
    {
        if (arguments is not [("solve" or "check" or "convert") and var command, ..]) return;

        // Where this folder cannot be written, the runtime keeps no record and nothing else
        // changes.
        ProfileOptimization.SetProfileRoot(AppContext.BaseDirectory);
        ProfileOptimization.StartProfile($"{command}.jitprofile");
    }
}
