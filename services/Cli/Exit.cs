namespace Replan.Cli;

/// <summary>
/// Something went wrong that is not the input's fault, and that the message explains.
/// </summary>
internal sealed class CommandFailure(string message) : Exception(message);

/// <summary>The exit codes, and how each failure becomes one.</summary>
internal static class Exit
{
    public const int Done = 0;
    public const int Fault = 1;
    public const int BadInput = 2;
    public const int NoValidPlan = 3;

    public static async Task<int> RunAsync(RootCommand root, string[] args)
    {
        // A file called @work.json is a file, not a list of arguments.
        var parsed = root.Parse(args, new ParserConfiguration { ResponseFileTokenReplacer = null });
        if (parsed.Action is System.CommandLine.Invocation.ParseErrorAction)
        {
            foreach (var error in parsed.Errors) Terminal.Note($"replan: {error.Message}");
            var command = parsed.CommandResult.Command;
            var name = command == root ? "" : $"{command.Name} ";
            Terminal.Note($"See: replan {name}--help");
            return BadInput;
        }

        try
        {
            return await parsed.InvokeAsync(
                new()
                {
                    EnableDefaultExceptionHandler = false,
                    ProcessTerminationTimeout = TimeSpan.FromMinutes(1),
                });
        }
        catch (BadInputException bad)
        {
            foreach (var fault in bad.Faults) Terminal.Note($"{fault}");
            return BadInput;
        }
        catch (OperationCanceledException)
        {
            Terminal.Note("replan: stopped");
            return Fault;
        }
        catch (Exception error) when (error
            is CommandFailure or RoadServiceException or IOException or UnauthorizedAccessException)
        {
            Terminal.Note($"replan: {error.Message}");
            return Fault;
        }
        catch (Exception error)
        {
            await Console.Error.WriteLineAsync($"replan failed: {error}");
            return Fault;
        }
    }
}
