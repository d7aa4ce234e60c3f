namespace Replan.Cli;

internal static class UpCommand
{
    public static Command Create()
    {
        var port = new Option<int>("--port")
        {
            Description = "The gateway's port; 0 takes a free one",
            HelpName = "N",
            DefaultValueFactory = _ => (int)Service.Gateway,
        };
        var data = new Option<string>("--data")
        {
            Description = "The folder of the database and the keys",
            HelpName = "DIR",
        };
        var rabbit = new Option<string>("--rabbitmq")
        {
            Description = "Use this broker in place of the in-memory bus",
            HelpName = "URL",
        };
        var postgres = new Option<string>("--postgres")
        {
            Description = "Use this database in place of a private one",
            HelpName = "CONN",
        };
        var command = new Command("up", "Run the whole system on this machine until Ctrl-C")
        {
            port,
            data,
            rabbit,
            postgres,
        };
        command.SetAction(async (given, stop) =>
        {
            var settings = new Dictionary<string, string>();
            if (given.GetValue(rabbit) is { } broker) settings["RABBITMQ"] = broker;
            if (given.GetValue(postgres) is { } database) settings["POSTGRES"] = database;
            var folder = new DataFolder(given.GetValue(data));
            try
            {
                await using var system = await LocalSystem.StartAsync(
                    new LocalOptions(folder, CheckPort(given.GetValue(port)), settings), stop);
                await ServeAsync(system, folder, stop);
            }
            catch (OperationCanceledException) when (stop.IsCancellationRequested)
            {
                // Being told to stop while starting is no fault.
            }

            return Exit.Done;
        });
        return command;
    }

    public static int CheckPort(int port) => port is >= 0 and <= ushort.MaxValue
        ? port
        : throw new BadInputException("--port", $"must be from 0 to {ushort.MaxValue}");

    /// <summary>
    /// Says how to get in, and waits to be stopped. A key that the user gave is not repeated, as
    /// the output may be a log.
    /// </summary>
    public static async Task ServeAsync(LocalSystem system, DataFolder data, CancellationToken stop)
    {
        var link = system.IsKeyOwn || !Console.IsOutputRedirected
            ? $"{system.Address}#key={Uri.EscapeDataString(system.Key)}"
            : $"{system.Address}";
        Terminal.Say($"Replan is running at {system.Address.GetLeftPart(UriPartial.Authority)}");
        Terminal.Say($"  Console:    {link}");
        Terminal.Say($"  Reference:  {system.Address}reference");
        Terminal.Say(
            $"  API key:    {(system.IsKeyOwn ? system.Key : "the one in REPLAN_API_KEY")}");
        Terminal.Say($"  Data:       {data.Path}");
        Terminal.Say("Ctrl-C stops it.");
        await Task.Delay(Timeout.Infinite, stop)
            .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
    }
}
