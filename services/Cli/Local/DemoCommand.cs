namespace Replan.Cli;

/// <summary>
/// The main job from end to end, on a made-up fleet and through the public API alone.
/// </summary>
internal static class DemoCommand
{
    public static Command Create()
    {
        var keep = new Option<bool>("--keep")
        {
            Description = "Leave the system running afterwards",
        };
        var port = new Option<int>("--port")
        {
            Description = "The gateway's port; a free one by default",
            HelpName = "N",
        };
        var data = new Option<string>("--data")
        {
            Description = "Keep the data in this folder, not in a temporary one",
            HelpName = "DIR",
        };
        var command = new Command(
            "demo", "Plan 25 made-up vans, report a breakdown and a demand, and show what moved")
        {
            keep,
            port,
            data,
        };
        command.SetAction(async (given, stop) =>
        {
            var temporary = given.GetValue(data) is null
                ? Directory.CreateTempSubdirectory("replan-demo-")
                : null;
            if (temporary is not null && !OperatingSystem.IsWindows())
            {
                temporary.UnixFileMode |= UnixFileMode.OtherExecute;
            }

            var folder = new DataFolder(temporary?.FullName ?? given.GetValue(data));
            try
            {
                Terminal.Say("Starting the five services on a private PostgreSQL...");
                var gatewayPort = UpCommand.CheckPort(given.GetValue(port));
                var options = new LocalOptions(
                    folder, gatewayPort, new Dictionary<string, string>());
                await using var system = await LocalSystem.StartAsync(options, stop);
                using var client = new GatewayClient(system.Address, system.Key);
                await new DemoStory(client).TellAsync(stop);
                Terminal.Say();
                if (given.GetValue(keep)) await UpCommand.ServeAsync(system, folder, stop);
                else Terminal.Say("To look around in the console: replan demo --keep");
                return Exit.Done;
            }
            finally
            {
                temporary?.Delete(recursive: true);
            }
        });
        return command;
    }
}
