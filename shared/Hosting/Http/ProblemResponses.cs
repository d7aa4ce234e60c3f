using Microsoft.AspNetCore.Http.Features;
using Microsoft.AspNetCore.Mvc;
using Microsoft.AspNetCore.WebUtilities;
using Replan.Scheduling;

namespace Replan.Hosting;

/// <summary>Problem details that list every fault with its place.</summary>
internal sealed class FaultProblemDetails : ProblemDetails
{
    public FaultProblemDetails(int status, string detail, IReadOnlyList<Fault>? faults = null)
    {
        Status = status;
        Detail = detail;
        Errors = faults;
        Type = ProblemResponses.NoParticularType;
        Title = ReasonPhrases.GetReasonPhrase(status);
    }

    public IReadOnlyList<Fault>? Errors { get; set; }

    /// <param name="field">The field or parameter at fault, where there is one.</param>
    public static FaultProblemDetails About(string? field, int status, string message) =>
        field is null
            ? new(status, message)
            : new(status, $"{field}: {message}", [new Fault(field, message)]);
}

/// <summary>
/// Has every failure, and every bare error status, answered with problem details.
/// </summary>
internal static class ProblemResponses
{
    public const string NoParticularType = "about:blank";

    public static IServiceCollection AddProblemResponses(this IServiceCollection services) =>
        services
            .AddExceptionHandler<ProblemExceptionHandler>()
            .AddProblemDetails(options => options.CustomizeProblemDetails =
                written => written.ProblemDetails.Extensions.Remove("traceId"));

    public static void UseProblemResponses(this WebApplication app)
    {
        app.UseExceptionHandler();
        app.UseStatusCodePages(bare =>
        {
            var context = bare.HttpContext;
            var problem = new FaultProblemDetails(context.Response.StatusCode, Explain(context));
            return problem.WriteAsync(context);
        });
    }

    public static Task WriteAsync(this FaultProblemDetails problem, HttpContext context)
    {
        var headers = context.Response.Headers;
        if (problem.Status is 429 or 502 or 503) headers.RetryAfter = "1";
        if (problem.Status is 401) headers.TryAdd("WWW-Authenticate", "Bearer");
        return TypedResults.Problem(problem).ExecuteAsync(context);
    }

    public static string DescribeSizeLimit(HttpContext context)
    {
        var bytes = context.Features.Get<IHttpMaxRequestBodySizeFeature>()?.MaxRequestBodySize;
        return $"the body is larger than this route's limit of {bytes >> 20} MB";
    }

    private static string Explain(HttpContext context) => context.Response.StatusCode switch
    {
        404 => $"there is nothing at {context.Request.Path}",
        405 => $"{context.Request.Path} does not take {context.Request.Method}",
        413 => DescribeSizeLimit(context),
        429 => "too many requests at once; try again shortly",
        502 or 503 or 504 => "a service does not answer; try again shortly",
        var status => ReasonPhrases.GetReasonPhrase(status),
    };
}
