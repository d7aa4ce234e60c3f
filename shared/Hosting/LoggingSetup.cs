using Replan.Scheduling;

namespace Replan.Hosting;

/// <summary>One line for each entry, on standard error.</summary>
internal static class LoggingSetup
{
    /// <summary>Their entries repeat what Replan says itself, once for each try or probe.</summary>
    private static readonly string[] Silenced =
        ["Polly", "Microsoft.Extensions.Diagnostics.HealthChecks"];

    /// <summary>
    /// Below Warning, these log addresses or SQL with its values. A feed's address is its secret,
    /// so they say more only where a <c>Logging</c> setting names them.
    /// </summary>
    private static readonly string[] SeeingSecrets =
        ["Microsoft.AspNetCore", "System.Net.Http", "Yarp", "Marten", "Npgsql"];

    /// <exception cref="BadInputException"><c>REPLAN_LOG_LEVEL</c> is no level.</exception>
    public static void AddLogging(this WebApplicationBuilder builder, Settings settings)
    {
        var given = LevelOf(settings);
        var level = given ?? LogLevel.Warning;
        var logging = builder.Logging.SetMinimumLevel(level);
        logging.AddSimpleConsole(console =>
        {
            console.SingleLine = true;
            console.TimestampFormat = "yyyy-MM-dd HH:mm:ss.fffZ ";
            console.UseUtcTimestamp = true;
        });
        logging.AddConsole(console => console.LogToStandardErrorThreshold = LogLevel.Trace);

        var atLeastWarning = level > LogLevel.Warning ? level : LogLevel.Warning;
        foreach (var library in SeeingSecrets) logging.AddFilter(library, atLeastWarning);
        foreach (var library in Silenced) logging.AddFilter(library, LogLevel.None);

        // A service that runs on its own says where it listens.
        if (given is null && !settings.IsHosted)
        {
            logging.AddFilter("Microsoft.Hosting.Lifetime", LogLevel.Information);
        }

        logging.AddConfiguration(settings.Configuration.GetSection("Logging"));
    }

    private static LogLevel? LevelOf(Settings settings)
    {
        if (settings.Optional("LOG_LEVEL") is not { } text) return null;
        var names = Enum.GetNames<LogLevel>();
        if (names.Contains(text, StringComparer.OrdinalIgnoreCase))
        {
            return Enum.Parse<LogLevel>(text, ignoreCase: true);
        }

        var choices = string.Join(", ", names).ToLowerInvariant();
        throw new BadInputException(
            "REPLAN_LOG_LEVEL", $"must be one of {choices}, not \"{text}\"");
    }
}
