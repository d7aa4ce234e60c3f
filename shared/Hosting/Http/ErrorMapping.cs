using System.Text.RegularExpressions;
using Microsoft.AspNetCore.Http.Features;
using Microsoft.AspNetCore.WebUtilities;
using Replan.Scheduling;

namespace Replan.Hosting;

/// <summary>An error as RFC 9457 problem details.</summary>
/// <param name="Errors">Every fault, with its place.</param>
public sealed record ApiError(string Type, string Title, int Status, string Detail, IReadOnlyList<Fault>? Errors);

/// <summary>Turns every failure, and every bare error status, into problem details.</summary>
internal sealed partial class ErrorMapping(RequestDelegate next, ILogger<ErrorMapping> log)
{
    public async Task InvokeAsync(HttpContext context)
    {
        try
        {
            await next(context);
            if (context.Response is { HasStarted: false, StatusCode: >= 400, ContentType: null } bare)
            {
                await Write(context, bare.StatusCode, Explain(context), null);
            }
        }
        catch (Exception) when (context.RequestAborted.IsCancellationRequested)
        {
            // Nobody is left to answer.
        }
        catch (Exception error) when (!context.Response.HasStarted)
        {
            var (status, detail, faults) = Map(error, context);
            await Write(context, status, detail, faults);
        }
    }

    private static string Explain(HttpContext context) => context.Response.StatusCode switch
    {
        404 => $"there is nothing at {context.Request.Path}",
        405 => $"{context.Request.Path} does not take {context.Request.Method}",
        413 => TooLarge(context),
        429 => "too many requests at once; try again shortly",
        502 or 503 or 504 => "a service does not answer; try again shortly",
        var status => ReasonPhrases.GetReasonPhrase(status),
    };

    private static string TooLarge(HttpContext context) =>
        $"the body is larger than this route's limit of "
        + $"{context.Features.Get<IHttpMaxRequestBodySizeFeature>()?.MaxRequestBodySize >> 20} MB";

    private static Task Write(HttpContext context, int status, string detail, IReadOnlyList<Fault>? faults)
    {
        var response = context.Response;
        response.StatusCode = status;
        if (status is 429 or 502 or 503) response.Headers.RetryAfter = "1";
        if (status is 401) response.Headers.TryAdd("WWW-Authenticate", "Bearer");
        var error = new ApiError("about:blank", ReasonPhrases.GetReasonPhrase(status), status, detail, faults);
        return response.WriteAsJsonAsync(error, Json.Options, "application/problem+json");
    }

    [GeneratedRegex("""[pP]arameter "\S+ (?<name>\w+)"(?: from "(?<value>.*)")?""")]
    private static partial Regex UnboundParameter();

    private (int Status, string Detail, IReadOnlyList<Fault>? Faults) Map(Exception error, HttpContext context)
    {
        switch (error)
        {
            case BadInputException { Faults: var faults } bad:
                return (bad.IsMalformed ? 400 : 422,
                    faults.Count == 1 ? $"{faults[0]}" : $"{faults[0]} (and {faults.Count - 1} more)", faults);
            case RefusedException refused:
                var refusedStatus = refused.Reason switch
                {
                    RefusalReason.NotFound => 404,
                    RefusalReason.DamagedHistory => 500,
                    _ => 409,
                };
                return Map(new Refusal(refusedStatus, refused.Message, refused.Field), context);
            case Refusal { Field: { } field } refusal:
                return (refusal.Status, $"{field}: {refusal.Message}", [new Fault(field, refusal.Message)]);
            case Refusal refusal:
                return (refusal.Status, refusal.Message, null);
            case BadHttpRequestException when UnboundParameter().Match(error.Message) is { Success: true, Groups: var found }:
                var why = found["value"].Success ? $"\"{found["value"]}\" is not a value that it takes" : "is missing";
                return Map(
                    Refusal.BadParameter(System.Text.Json.JsonNamingPolicy.CamelCase.ConvertName(found["name"].Value), why),
                    context);
            case BadHttpRequestException bad:
                return (bad.StatusCode, bad.StatusCode == 413 ? TooLarge(context) : bad.Message, null);
            case var _ when Failures.IsPassing(error):
                log.LogWarning("{Route} could not be served: {Error}", context.GetEndpoint()?.DisplayName, error.Message);
                return (503, "the database or another service does not answer; try again shortly", null);
            default:
                log.LogError(error, "{Route} failed", context.GetEndpoint()?.DisplayName);
                return (500, "the service failed; its log has the cause", null);
        }
    }
}
