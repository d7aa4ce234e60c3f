using Replan.Reliability;

namespace Replan.Cli;

/// <summary>Sends a fit's recommendations for one service to a schedule, as reports.</summary>
internal sealed class AcceptFlags
{
    private readonly Option<string> _service = new("--accept")
    {
        Description = "Report this service's recommended intervals and lives to the schedule",
        HelpName = "SERVICE",
    };
    private readonly Option<Guid?> _into = new("--into")
    {
        Description = "The schedule for --accept, where the fit is of files",
        HelpName = "SCHEDULE",
    };

    public AcceptFlags(Command command)
    {
        command.Add(_service);
        command.Add(_into);
    }

    /// <exception cref="BadInputException">One flag lacks the other.</exception>
    public void Validate(ParseResult given, Guid? fitted)
    {
        var accepts = given.GetValue(_service) is not null;
        if (accepts && (given.GetValue(_into) ?? fitted) is null)
        {
            throw new BadInputException("--into", "is missing; name the schedule for --accept");
        }

        if (!accepts && given.GetValue(_into) is not null)
        {
            throw new BadInputException("--accept", "is missing; name the service for --into");
        }
    }

    /// <summary>The reports of all classes are stored together, or none is.</summary>
    public async Task SendAsync(
        ParseResult given,
        FitResult result,
        Guid? fitted,
        GatewayFlags gateway,
        CancellationToken cancel)
    {
        if (given.GetValue(_service) is not { } service) return;
        var choices = ChoicesFor(service, result);
        var path = $"schedules/{given.GetValue(_into) ?? fitted}";
        using var client = gateway.Connect(given);
        var reports = new List<JsonElement>();
        foreach (var choice in choices)
        {
            var written = await client.PostAsync<Written>($"{path}/fit/reports", choice, cancel);
            reports.AddRange(written.Reports);
            Terminal.Notes(written.Notes);
        }

        var receipt = await client.PostAsync<Receipt>($"{path}/reports", reports, cancel);
        Terminal.Note($"Recorded {reports.Count} reports, up to version {receipt.Version}.");
    }

    /// <summary>A table of lives that names no service is taken to be of this one.</summary>
    private static List<FitChoice> ChoicesFor(string service, FitResult result)
    {
        var choices = new List<FitChoice>();
        foreach (var group in result.Groups)
        {
            var named = group.Service ?? service;
            if (!named.Equals(service, StringComparison.OrdinalIgnoreCase)) continue;
            if (group is not { Life: { } life, Recommendation: { } best }) continue;
            var unit = group.Unit
                ?? throw new BadInputException("--by", "is missing; say what the ages count");
            var interval = Figures.Round(best.Interval);
            choices.Add(new(service, unit, life.Shape, life.Scale, group.Class, interval));
        }

        if (choices.Count > 0) return choices;
        throw new BadInputException("--accept", $"no interval is recommended for \"{service}\"");
    }

    private sealed record Written(IReadOnlyList<JsonElement> Reports, IReadOnlyList<string> Notes);

    private sealed record Receipt(long Version);
}
