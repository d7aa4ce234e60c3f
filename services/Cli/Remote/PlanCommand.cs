namespace Replan.Cli;

internal static class PlanCommand
{
    public static Command Create()
    {
        var schedule = GatewayFlags.ScheduleArgument();
        schedule.Arity = ArgumentArity.ZeroOrOne;
        var revision = new Option<int?>("--revision")
        {
            Description = "An earlier revision",
            HelpName = "N",
        };
        var approve = new Option<bool>("--approve")
        {
            Description = "Publish the proposed plan first",
        };
        var reject = new Option<bool>("--reject") { Description = "Reject the proposed plan" };
        var outputs = PlanFiles.Option();
        var command = new Command(
            "plan", "Show a schedule's published plan; without an id, list the schedules")
        {
            schedule,
            revision,
            approve,
            reject,
            outputs,
        };
        var gateway = new GatewayFlags(command);
        command.SetAction(async (given, cancel) =>
        {
            using var client = gateway.Connect(given);
            var id = given.GetValue(schedule);
            var number = given.GetValue(revision);
            var isJson = gateway.WantsJson(given);
            if (id == Guid.Empty) return await ListAsync(client, isJson, cancel);
            if (given.GetValue(reject))
            {
                if (given.GetValue(approve))
                {
                    throw new BadInputException(
                        "--reject", "cannot be given together with --approve");
                }

                await client.PostAsync<JsonElement>($"schedules/{id}/reject", new { }, cancel);
                Terminal.Note("The proposal is rejected.");
                return Exit.Done;
            }

            if (given.GetValue(approve))
            {
                var path = $"schedules/{id}/approve";
                number = (await client.PostAsync<Decided>(path, new { }, cancel)).Revision;
            }

            var query = number is null ? "" : $"revision={number}";
            foreach (var file in given.GetValue(outputs) ?? [])
            {
                PlanFiles.Check(file, []);
                var path = $"plans/{id}/export?format={PlanFiles.FormatOf(file)}&{query}";
                var export = await client.DownloadAsync(path, cancel);
                await File.WriteAllBytesAsync(file, export, cancel);
            }

            if (isJson)
            {
                Terminal.WriteJson(
                    await client.GetAsync<JsonElement>($"plans/{id}?{query}", cancel));
            }
            else
            {
                Show(
                    await client.GetAsync<RemoteRevision>($"plans/{id}?{query}", cancel),
                    changesOnly: false);
            }

            if (!isJson && given.GetValue(revision) is null)
            {
                var path = $"schedules/{id}?omit=problem,plan";
                ShowAlerts(await client.GetAsync<RemoteSchedule>(path, cancel), isSilent: false);
            }

            return Exit.Done;
        });
        return command;
    }

    /// <summary>Waits for the solve in flight, and shows how it ended.</summary>
    public static async Task<int> AwaitAsync(
        GatewayClient client, Guid id, bool isSilent, bool changesOnly, CancellationToken cancel)
    {
        var schedule = await client.SettleAsync(id, cancel);
        if (!isSilent && schedule.Status == "published")
        {
            var path = $"plans/{id}?revision={schedule.Revision}";
            Show(await client.GetAsync<RemoteRevision>(path, cancel), changesOnly);
        }
        else if (!isSilent)
        {
            Terminal.Say($"The schedule is {schedule.Status}.");
            new PlanView(null).List(schedule.Reasons);
            if (schedule.Status is "awaiting-approval" or "infeasible" or "unknown")
            {
                Terminal.Say($"To publish the proposed plan: replan plan {id} --approve");
            }
        }

        ShowAlerts(schedule, isSilent);
        return schedule.Status switch
        {
            "infeasible" or "unknown" => Exit.NoValidPlan,
            "failed" or "cancelled" => Exit.Fault,
            _ => Exit.Done,
        };
    }

    public static void Show(RemoteRevision revision, bool changesOnly, int mostRows = 25)
    {
        Terminal.Say(
            $"{revision.Name}: revision {revision.Revision}, based on version {revision.BasedOn}");
        var view = new PlanView(revision.Calendar, mostRows);
        view.Show(revision.Plan, revision.Bounds, changesOnly && revision.Revision > 1);
    }

    private static void ShowAlerts(RemoteSchedule schedule, bool isSilent)
    {
        foreach (var query in schedule.Queries) Terminal.Note($"query: {query}");
        if (!isSilent) new PlanView(schedule.Calendar).ShowAlerts(schedule.Alerts ?? []);
    }

    private static async Task<int> ListAsync(
        GatewayClient client, bool isJson, CancellationToken cancel)
    {
        var all = new List<JsonElement>();
        for (int? offset = 0; offset is not null;)
        {
            var page = await client.GetAsync<Page<JsonElement>>(
                $"schedules?offset={offset}&limit={Limits.PageSize}", cancel);
            all.AddRange(page.Items);
            offset = page.Next;
        }

        string[] fields = ["id", "name", "kind", "status", "revision"];
        if (isJson)
        {
            Terminal.WriteJson(new { Items = all });
        }
        else
        {
            Terminal.Table(["Schedule", "Name", "Kind", "Status", "Revision"],
                all.Select(
                    it => fields.Select(
                        name => it.TryGetProperty(name, out var value) ? $"{value}" : "")));
        }

        return Exit.Done;
    }

    private sealed record Decided(int? Revision);
}
