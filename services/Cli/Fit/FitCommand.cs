using Replan.Reliability;
using Replan.Scheduling.Kinds;

namespace Replan.Cli;

internal static class FitCommand
{
    public static Command Create()
    {
        var sources = new Argument<string[]>("SOURCE")
        {
            Description = "A table of lives, a service history, a problem document with "
                + "--reports, or a running schedule's id",
            Arity = ArgumentArity.OneOrMore,
        };
        var command = new Command(
            "fit", "Learn how long parts last and work takes, and which interval costs least")
        {
            sources,
        };
        var flags = new FitFlags(command);
        var reports = new ReplanFlags(command, takesPlan: false);
        var accept = new AcceptFlags(command);
        var gateway = new GatewayFlags(command);
        command.SetAction(async (given, cancel) =>
        {
            var paths = given.GetRequiredValue(sources);
            var options = flags.Options(given);
            var schedule = ScheduleNamedBy(paths);
            accept.Validate(given, schedule);
            var result = schedule is { } id
                ? await FetchAsync(id)
                : HistoryFit.Of(ReadFiles([.. paths.Select(InputFlags.Load)]), options);

            if (gateway.WantsJson(given)) Terminal.WriteJson(result);
            else FitView.Show(result);
            await accept.SendAsync(given, result, schedule, gateway, cancel);

            async Task<FitResult> FetchAsync(Guid id)
            {
                MustNotLimitSpan(options);
                if (reports.ReportPaths(given).Any())
                {
                    throw new BadInputException("--reports", "is for a problem document");
                }

                using var client = gateway.Connect(given);
                var path = $"schedules/{id}/fit?{QueryOf(options)}";
                return await client.GetAsync<FitResult>(path, cancel);
            }

            MaintenanceHistory ReadFiles(List<InputFile> files)
            {
                var isProblem = reports.ReportPaths(given).Any()
                    || files[0].Text.AsSpan().TrimStart() is ['{', ..];
                if (!isProblem) return HistoryImporter.Import(files, options, flags.Reading(given));

                MustNotLimitSpan(options);
                var opened = new Importer(AllKinds.Registry).Import(files, flags.Reading(given));
                return Replay(opened.Scenario, reports.Apply(given, opened.Scenario), options);
            }
        });
        return command;
    }

    private static Guid? ScheduleNamedBy(string[] paths) =>
        paths is [var only] && !File.Exists(only) && Guid.TryParse(only, out var id) ? id : null;

    private static void MustNotLimitSpan(FitOptions options)
    {
        if ((options.From ?? options.Until) is null) return;
        throw new BadInputException(
            options.From is null ? "--until" : "--from",
            "is for a service history; a schedule is read from its opening to now");
    }

    private static string QueryOf(FitOptions options)
    {
        var parameters = new Dictionary<string, object?>
        {
            ["by"] = options.By,
            ["pool"] = options.Pool,
            ["cost"] = options.Cost,
            ["failureCost"] = options.FailureCost,
        };
        var given = parameters.Where(it => it.Value is not null)
            .Select(it => $"{it.Key}={Uri.EscapeDataString($"{it.Value}")}");
        return string.Join('&', given);
    }

    private static MaintenanceHistory Replay(Scenario opened, Scenario current, FitOptions options)
    {
        if (opened.Kind is not IKindWithLives kind)
        {
            throw new BadInputException(
                "kind",
                $"a {opened.Kind.Name} problem has no parts with a life; to compare its durations, "
                + "give the id of its running schedule");
        }

        var recorder = kind.RecordLives(opened);
        var before = opened;
        foreach (var report in current.Reports)
        {
            var after = before.Replay(report.Document, report.Meaning);
            recorder.Add(before, after);
            before = after;
        }

        return recorder.History(current, options);
    }
}
