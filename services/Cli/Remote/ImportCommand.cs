namespace Replan.Cli;

internal static class ImportCommand
{
    public static Command Create()
    {
        var command = new Command(
            "import", "Send a problem to a gateway, open a schedule on it and show its first plan");
        var input = new InputFlags(command);
        var solve = new SolveFlags(command);
        var gateway = new GatewayFlags(command);
        var name = new Option<string>("--name") { Description = "A name for it" };
        var approval = new Option<string>("--approval")
        {
            Description = "Whether each plan needs a planner's approval",
        };
        approval.AcceptOnlyFromAmong("auto", "manual");
        var into = new Option<Guid?>("--into")
        {
            Description = "Apply it to this running schedule, as the reports that it implies",
            HelpName = "SCHEDULE",
        };
        var preview = new Option<bool>("--preview")
        {
            Description = "With --into, only list those reports",
        };
        var noWait = new Option<bool>("--no-wait") { Description = "Do not wait for the plan" };
        foreach (var option in (Option[])[name, approval, into, preview, noWait])
        {
            command.Add(option);
        }

        command.SetAction(async (given, cancel) =>
        {
            if (given.GetValue(preview) && given.GetValue(into) is null)
            {
                throw new BadInputException("--preview", "needs --into");
            }

            var scenario = await input.ReadAsync(given, cancel);
            var options = solve.Read(given);
            _ = new SearchSettings(scenario, options);
            using var client = gateway.Connect(given);
            var query = given.GetValue(name) is { } title
                ? $"?name={Uri.EscapeDataString(title)}"
                : "";
            var instance = await client.PostAsync<RemoteId>(
                $"instances{query}", scenario.Problem, cancel);
            var isJson = gateway.WantsJson(given);
            if (given.GetValue(into) is { } running)
            {
                await UpdateAsync(
                    client, running, instance, given.GetValue(preview), isJson, cancel);
                return given.GetValue(preview) || given.GetValue(noWait)
                    ? Exit.Done
                    : await PlanCommand.AwaitAsync(
                        client, running, isJson, changesOnly: true, cancel);
            }

            var body = JsonSerializer.SerializeToNode(options, Json.Options)
                ?? throw new InvalidOperationException("Options are an object.");
            (body["instance"], body["approval"]) = (instance.Id, given.GetValue(approval));
            var schedule = await client.PostAsync<RemoteId>("schedules", body, cancel);
            if (isJson)
            {
                Terminal.WriteJson(
                    new { Instance = instance.Id, instance.Version, Schedule = schedule.Id });
            }
            else
            {
                Terminal.Say($"Schedule {schedule.Id}, on instance {instance.Id}");
            }

            return given.GetValue(noWait)
                ? Exit.Done
                : await PlanCommand.AwaitAsync(
                    client, schedule.Id, isJson, changesOnly: false, cancel);
        });
        return command;
    }

    private static async Task UpdateAsync(
        GatewayClient client,
        Guid schedule,
        RemoteId instance,
        bool isPreview,
        bool isJson,
        CancellationToken cancel)
    {
        var update = await client.PostAsync<Update>(
            $"schedules/{schedule}/updates",
            new { Instance = instance.Id, Preview = isPreview },
            cancel);
        if (isJson)
        {
            Terminal.WriteJson(update);
            return;
        }

        var caveat = isPreview ? "; none was sent" : "";
        Terminal.Say($"The export implies {update.Reports.Count} reports{caveat}.");
        new PlanView(null).List([.. update.Reports.Select(report => report.GetRawText())]);
    }

    private sealed record Update(long Version, IReadOnlyList<JsonElement> Reports);
}
