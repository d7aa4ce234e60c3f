namespace Replan.Cli;

/// <summary>
/// Which gateway to talk to: the flags, else the environment, else the one that <c>replan up</c>
/// runs on this machine.
/// </summary>
internal sealed class GatewayFlags
{
    private readonly Option<string> _url =
        new("--url") { Description = "The gateway; or set REPLAN_URL" };
    private readonly Option<string> _key =
        new("--key") { Description = "Your key; or set REPLAN_API_KEY" };
    private readonly Option<string> _data = new("--data")
    {
        Description = "The data folder of a `replan up`, to take both from",
        HelpName = "DIR",
    };
    private readonly Option<bool> _json =
        new("--json") { Description = "Print the gateway's answer as JSON" };

    public GatewayFlags(Command command)
    {
        foreach (var option in (Option[])[_url, _key, _data, _json]) command.Add(option);
    }

    public static Argument<Guid> ScheduleArgument() => new("SCHEDULE")
    {
        Description = "The schedule's id",
        CustomParser = given =>
        {
            if (!Guid.TryParse(given.Tokens[0].Value, out var id))
            {
                given.AddError(
                    $"\"{given.Tokens[0].Value}\" is not a schedule's id; `replan plan` "
                    + "lists them");
            }

            return id;
        },
    };

    public bool WantsJson(ParseResult given) => given.GetValue(_json);

    public GatewayClient Connect(ParseResult given)
    {
        var settings = new Settings();
        var local = new DataFolder(given.GetValue(_data));
        var text = given.GetValue(_url)
            ?? settings.Optional("URL")
            ?? local.Address
            ?? Settings.DefaultAddress(Service.Gateway);
        var address = Settings.WebAddress("--url", text);

        // The local key goes only to the local system.
        var isLocal = address.IsLoopback
            && local.Address is { } running
            && new Uri(running).Port == address.Port;
        var key = given.GetValue(_key)
            ?? settings.Optional("API_KEY")
            ?? (isLocal ? local.Key : null)
            ?? throw new BadInputException(
                "--key",
                "is missing; give it, set REPLAN_API_KEY, or start a local system with "
                + "`replan up`");
        return key.Trim().All(letter => letter is >= ' ' and <= '~')
            ? new GatewayClient(address, key.Trim())
            : throw new BadInputException("--key", "must be plain ASCII text");
    }
}
