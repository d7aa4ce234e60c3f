namespace Replan.Cli;

internal static class SlotsCommand
{
    public static Command Create()
    {
        var command = new Command(
            "slots", "Rank the places where the work that the last reports add could go in a plan");
        var input = new InputFlags(command);
        var replan = new ReplanFlags(command);
        var count = new Option<int>("--count")
        {
            Description = "How many places",
            HelpName = "N",
            DefaultValueFactory = _ => 5,
        };
        var json = new Option<bool>("--json") { Description = "Print the places as JSON" };
        command.Add(count);
        command.Add(json);
        command.SetAction(async (given, cancel) =>
        {
            if (given.GetValue(count) is < 1 or > 1000)
            {
                throw new BadInputException("--count", "must be from 1 to 1000");
            }

            var scenario = replan.Apply(given, await input.ReadAsync(given, cancel));
            var baseline = replan.ReadBaseline(given, scenario)
                ?? throw new BadInputException(
                    "--from", "is missing; give the plan to find a place in");
            var slots = Planner.RankSlots(scenario, baseline, given.GetValue(count));
            if (given.GetValue(json)) Terminal.WriteJson(new { Slots = slots });
            else if (slots.Count == 0) Terminal.Say("No place was found.");
            else new PlanView(scenario.Problem.Calendar, slots.Count).ShowSlots(slots);
            return slots.Count > 0 ? Exit.Done : Exit.NoValidPlan;
        });
        return command;
    }
}
