using System.Text.Json;
using System.Text.RegularExpressions;
using Microsoft.AspNetCore.Diagnostics;
using Replan.Scheduling;

namespace Replan.Hosting;

/// <summary>Gives each exception its status and its words, and logs the unexpected ones.</summary>
internal sealed partial class ProblemExceptionHandler(ILogger<ProblemExceptionHandler> log)
    : IExceptionHandler
{
    public async ValueTask<bool> TryHandleAsync(
        HttpContext httpContext, Exception exception, CancellationToken cancellationToken)
    {
        var hasCallerLeft = httpContext.RequestAborted.IsCancellationRequested;
        if (hasCallerLeft) return true;

        var problem = DescribeRefusal(exception, httpContext);
        if (problem is null)
        {
            Log(exception, httpContext);
            problem = DescribeFailure(exception);
        }

        await problem.WriteAsync(httpContext);
        return true;
    }

    /// <summary>Null when the exception is none that a request is refused with.</summary>
    private static FaultProblemDetails? DescribeRefusal(Exception error, HttpContext context) =>
        error switch
        {
            BadInputException bad => DescribeFaults(bad),
            Refusal refusal => refusal.ToProblem(),
            RefusedException refused =>
                FaultProblemDetails.About(refused.Field, StatusOf(refused.Reason), refused.Message),
            BadHttpRequestException bad => DescribeBadRequest(bad, context),
            _ => null,
        };

    private static int StatusOf(RefusalReason reason) => reason switch
    {
        RefusalReason.NotFound => StatusCodes.Status404NotFound,
        RefusalReason.DamagedHistory => StatusCodes.Status500InternalServerError,
        _ => StatusCodes.Status409Conflict,
    };

    private static FaultProblemDetails DescribeFaults(BadInputException bad)
    {
        var faults = bad.Faults;
        var status = bad.IsMalformed
            ? StatusCodes.Status400BadRequest
            : StatusCodes.Status422UnprocessableEntity;
        var others = faults.Count > 1 ? $" (and {faults.Count - 1} more)" : "";
        return new FaultProblemDetails(status, $"{faults[0]}{others}", faults);
    }

    private static FaultProblemDetails DescribeBadRequest(
        BadHttpRequestException bad, HttpContext context)
    {
        if (bad.StatusCode == StatusCodes.Status413PayloadTooLarge)
        {
            return new(bad.StatusCode, ProblemResponses.DescribeSizeLimit(context));
        }

        var unbound = UnboundParameter().Match(bad.Message);
        if (!unbound.Success) return new(bad.StatusCode, bad.Message);

        var name = JsonNamingPolicy.CamelCase.ConvertName(unbound.Groups["name"].Value);
        var value = unbound.Groups["value"];
        var why = value.Success ? $"\"{value}\" is not a value that it takes" : "is missing";
        return Refusal.BadParameter(name, why).ToProblem();
    }

    private static FaultProblemDetails DescribeFailure(Exception error) => Failures.IsPassing(error)
        ? new(503, "the database or another service does not answer; try again shortly")
        : new(500, "the service failed; its log has the cause");

    /// <summary>The framework names a parameter that it cannot bind only in its message.</summary>
    [GeneratedRegex("""[pP]arameter "\S+ (?<name>\w+)"(?: from "(?<value>.*)")?""")]
    private static partial Regex UnboundParameter();

    private void Log(Exception error, HttpContext context)
    {
        var route = context.Features.Get<IExceptionHandlerFeature>()?.Endpoint?.DisplayName;
        if (Failures.IsPassing(error))
        {
            // In an outage every request ends here, and their stack traces would fill the log.
            log.LogWarning("{Route} could not be served: {Error}", route, error.Message);
        }
        else
        {
            log.LogError(error, "{Route} failed", route);
        }
    }
}
