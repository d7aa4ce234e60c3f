namespace Replan.Cli;

internal static class ReportCommand
{
    public static Command Create()
    {
        var schedule = GatewayFlags.ScheduleArgument();
        var report = new Argument<string>("REPORT")
        {
            Description =
                "A report or a list of them: JSON itself, a file, or - for standard input",
        };
        var whatIf = new Option<bool>("--what-if")
        {
            Description = "Only show what it would change and cost",
        };
        var slots = new Option<bool>("--slots")
        {
            Description = "Only rank the places where its new work could go",
        };
        var noWait = new Option<bool>("--no-wait") { Description = "Do not wait for the new plan" };
        var command = new Command("report", "Tell a schedule what happened, and show what moves")
        {
            schedule,
            report,
            whatIf,
            slots,
            noWait,
        };
        var gateway = new GatewayFlags(command);
        command.SetAction(async (given, cancel) =>
        {
            var id = given.GetValue(schedule);
            var text = given.GetRequiredValue(report);
            var isJson = gateway.WantsJson(given);
            var body = text.TrimStart() is ['{' or '[', ..]
                ? Json.Parse(text, "REPORT")
                : InputFlags.LoadJson(text);
            var route = "reports";
            if (given.GetValue(slots)) route = "slots";
            if (given.GetValue(whatIf)) route = "what-if";
            using var client = gateway.Connect(given);
            var answer = await client.PostAsync<JsonElement>(
                $"schedules/{id}/{route}", new StringContent(body.GetRawText()), cancel);
            if (isJson) Terminal.WriteJson(answer);
            if (route != "reports") return await ShowTrialAsync(client, id, answer, isJson, cancel);
            if (!isJson) Terminal.Say($"Recorded as version {answer.GetProperty("version")}.");
            return given.GetValue(noWait)
                ? Exit.Done
                : await PlanCommand.AwaitAsync(client, id, isJson, changesOnly: true, cancel);
        });
        return command;
    }

    private static async Task<int> ShowTrialAsync(
        GatewayClient client, Guid id, JsonElement answer, bool isSilent, CancellationToken cancel)
    {
        var trial = answer.Deserialize<Trial>(Json.Options)
            ?? throw new CommandFailure("the gateway's answer is empty");
        var code = trial.Status is SolveStatus.Infeasible or SolveStatus.Unknown
            || trial.Slots is []
            ? Exit.NoValidPlan
            : Exit.Done;
        if (isSilent) return code;
        var path = $"schedules/{id}?omit=problem,plan";
        var schedule = await client.GetAsync<RemoteSchedule>(path, cancel);
        var view = new PlanView(schedule.Calendar);
        view.List(trial.Reasons ?? []);
        if (trial.Added is { } added) Terminal.Say($"It would add: {PlanView.Figures(added)}");
        if (trial.Plan is { } plan) view.Show(plan, null, changesOnly: true);
        if (trial.Slots is { } places) view.ShowSlots(places);
        Terminal.Say("Nothing was stored.");
        return code;
    }

    private sealed record Trial(
        SolveStatus? Status,
        IReadOnlyDictionary<string, double>? Added,
        IReadOnlyList<string>? Reasons,
        Plan? Plan,
        IReadOnlyList<Slot>? Slots);
}
